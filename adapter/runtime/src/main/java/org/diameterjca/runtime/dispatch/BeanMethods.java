package org.diameterjca.runtime.dispatch;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds a bean's annotated methods. */
public final class BeanMethods {
    /** Throws an {@link IllegalArgumentException} whose message follows the method's name. */
    interface Reader<T> {
        T read(Method method, String name) throws ReflectiveOperationException;
    }

    private BeanMethods() {}

    /** What is wrong with any of them is added to {@code problems}. */
    static <T> List<T> annotated(
            Class<?> bean, Class<? extends Annotation> annotation, List<String> problems, Reader<T> reader) {
        List<T> results = new ArrayList<>();
        for (Method method : find(bean, annotation)) {
            String name = bean.getName() + "." + method.getName();
            try {
                int modifiers = method.getModifiers();
                if (!Modifier.isPublic(modifiers) || Modifier.isStatic(modifiers) || Modifier.isFinal(modifiers)) {
                    throw new IllegalArgumentException("must be public, and neither static nor final");
                }
                results.add(reader.read(bean.getMethod(method.getName(), method.getParameterTypes()), name));
            } catch (IllegalArgumentException | ReflectiveOperationException e) {
                problems.add(name + " " + e.getMessage());
            }
        }
        return results;
    }

    /** Also the inherited and the hidden ones; of an overridden one, the lowest. */
    private static Collection<Method> find(Class<?> bean, Class<? extends Annotation> annotation) {
        Map<String, Method> bySignature = new TreeMap<>();
        for (Class<?> type = bean; type != null; type = type.getSuperclass()) {
            for (Method method : type.getDeclaredMethods()) {
                if (method.isAnnotationPresent(annotation) && !method.isBridge()) {
                    bySignature.putIfAbsent(method.getName() + Arrays.toString(method.getParameterTypes()), method);
                }
            }
        }
        return bySignature.values();
    }
}
