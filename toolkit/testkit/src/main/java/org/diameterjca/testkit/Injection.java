package org.diameterjca.testkit;

import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Fills the fields that a container would, from the objects that a test provides. */
final class Injection {
    /** By name, because the kit does not depend on Jakarta EE. */
    private static final Set<String> MARKS =
            Set.of("jakarta.inject.Inject", "jakarta.ejb.EJB", "jakarta.annotation.Resource");

    private Injection() {}

    /** A field that has a value, or whose type nothing provided has, stays as it is. */
    static void fill(Object target, List<Object> provided) {
        for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (Stream.of(field.getAnnotations())
                        .anyMatch(mark -> MARKS.contains(mark.annotationType().getName()))) {
                    fill(
                            target,
                            field,
                            provided.stream()
                                    .filter(field.getType()::isInstance)
                                    .toList());
                }
            }
        }
    }

    private static void fill(Object target, Field field, List<Object> fitting) {
        try {
            field.setAccessible(true);
            if (fitting.isEmpty() || field.get(target) != null) {
                return;
            }
            if (fitting.size() > 1) {
                throw new IllegalArgumentException(fitting.size() + " provided objects match " + field);
            }
            field.set(target, fitting.get(0));
        } catch (IllegalAccessException | InaccessibleObjectException e) {
            throw new IllegalArgumentException(field + " can't be set: " + e.getMessage(), e);
        }
    }
}
