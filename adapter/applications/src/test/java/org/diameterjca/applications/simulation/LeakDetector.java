package org.diameterjca.applications.simulation;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.diameterjca.core.Node;
import org.diameterjca.core.peer.pending.PendingRequest;
import org.diameterjca.core.pipeline.InboundTransaction;

/** Finds the requests that a node still holds, in whichever table. */
final class LeakDetector {
    private static final ClassValue<List<Field>> FIELDS = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>();
            for (Class<?> each = type; isOfTheStack(each); each = each.getSuperclass()) {
                Stream.of(each.getDeclaredFields())
                        .filter(field -> !Modifier.isStatic(field.getModifiers())
                                && !field.getType().isPrimitive()
                                && field.trySetAccessible())
                        .forEach(fields::add);
            }
            return fields;
        }
    };

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<String> found = new ArrayList<>();

    private LeakDetector() {}

    static List<String> in(Node node) {
        LeakDetector search = new LeakDetector();
        search.visit(node, "the node");
        return search.found;
    }

    private static boolean isOfTheStack(Class<?> type) {
        String name = type.getPackageName();
        return name.startsWith("org.diameterjca.")
                && !name.startsWith("org.diameterjca.api")
                && !name.endsWith(".testing")
                && !name.endsWith(".simulation");
    }

    private void visit(Object object, String place) {
        if (object == null || !seen.add(object)) {
            return;
        }
        if (object instanceof InboundTransaction || object instanceof PendingRequest) {
            found.add("request in " + place);
        } else if (object instanceof Map<?, ?> map) {
            map.forEach((key, value) -> {
                visit(key, place);
                visit(value, place);
            });
        } else if (object instanceof Collection<?> all) {
            all.forEach(each -> visit(each, place));
        } else if (object instanceof AtomicReference<?> reference) {
            visit(reference.get(), place);
        } else {
            for (Field field : FIELDS.get(object.getClass())) {
                try {
                    visit(field.get(object), field.getName());
                } catch (IllegalAccessException e) {
                    throw new IllegalStateException(e);
                }
            }
        }
    }
}
