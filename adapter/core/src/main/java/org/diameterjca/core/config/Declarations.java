package org.diameterjca.core.config;

import java.lang.reflect.Field;
import java.util.List;
import java.util.stream.Stream;

/** Finds the public constants of the plugins' settings classes, so that no setting has to be listed a second time. */
final class Declarations {
    private Declarations() {}

    static <T> Stream<T> of(List<Plugin> plugins, Class<T> type) {
        return plugins.stream().flatMap(plugin -> plugin.settings().stream()).flatMap(settings -> in(settings, type));
    }

    static <T> Stream<T> in(Class<?> settings, Class<T> type) {
        return Stream.of(settings.getFields())
                .filter(field -> field.getType() == type)
                .map(field -> type.cast(valueOf(field)));
    }

    private static Object valueOf(Field constant) {
        try {
            return constant.get(null);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(constant + " must be in a public class", e);
        }
    }
}
