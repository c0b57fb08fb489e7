package org.diameterjca.runtime.activation;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.config.Spelling;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.runtime.dispatch.HandlerSelection;

/** Parses a bean's activation properties. Their names ignore letter case, as in Jakarta Connectors. */
public final class ActivationProperties {
    public static final Map<String, String> DEFAULTS = Map.of(
            "application",
            "",
            "command",
            "",
            "realm",
            "",
            "concurrency",
            "16",
            "queueSize",
            "4096",
            "batchSize",
            "128");

    private final Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<String> problems = new ArrayList<>();

    private ActivationProperties(Map<String, String> given) {
        values.putAll(DEFAULTS);
        given.forEach((name, value) -> {
            if (values.replace(name.strip(), value) == null) {
                problems.add(unknown(name));
            }
        });
    }

    /** Throws an {@link IllegalArgumentException} that names every wrong name and value. */
    public static HandlerSelection parse(Map<String, String> given) {
        return new ActivationProperties(given).selection();
    }

    private HandlerSelection selection() {
        HandlerSelection selection = new HandlerSelection(
                read("application", text -> ValueParsers.list(text, Application::parse), List.of()),
                read("command", text -> ValueParsers.list(text, ActivationProperties::commandCode), List.of()),
                read("realm", text -> ValueParsers.list(text, ValueParsers::name), List.of()),
                read("concurrency", text -> ValueParsers.integer(text, 1, 10_000), 1),
                read("queueSize", text -> ValueParsers.integer(text, 1, 10_000_000), 1),
                read("batchSize", text -> ValueParsers.integer(text, 1, 10_000), 1));
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException("Wrong activation properties. " + String.join("; ", problems));
        }
        return selection;
    }

    private <T> T read(String name, Function<String, T> parser, T standIn) {
        try {
            return parser.apply(values.getOrDefault(name, "").strip());
        } catch (IllegalArgumentException e) {
            problems.add(name + ": " + e.getMessage());
            return standIn;
        }
    }

    private static int commandCode(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return ValueParsers.integer(text, 0, 0xffffff);
        }
        return Dictionary.standard()
                .command(text)
                .orElseThrow(() ->
                        new IllegalArgumentException("'" + text + "' is neither a command code nor a name like AAR"))
                .code();
    }

    private static String unknown(String name) {
        return name + " is not an activation property"
                + nearest(name).map(right -> "; did you mean " + right + "?").orElse("");
    }

    private static Optional<String> nearest(String name) {
        return Spelling.nearest(name.strip(), DEFAULTS.keySet());
    }

    /** What is misspelt in the bean's annotation, a sentence each. Servers pass no unknown name to the adapter. */
    public static List<String> misspeltIn(Class<?> bean) {
        return declaredBy(bean).keySet().stream()
                .filter(name -> DEFAULTS.keySet().stream().noneMatch(name::equalsIgnoreCase))
                .map(ActivationProperties::unknown)
                .toList();
    }

    /**
     * The properties in the bean's {@code @MessageDriven}, if it has one. A name that is like none of the adapter's is
     * left out, because servers have properties of their own.
     */
    public static Map<String, String> declaredBy(Class<?> bean) {
        Map<String, String> declared = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Class<?> type = bean; type != null && declared.isEmpty(); type = type.getSuperclass()) {
            for (Annotation annotation : type.getAnnotations()) {
                if (annotation.annotationType().getName().equals("jakarta.ejb.MessageDriven")) {
                    for (Annotation property : element(annotation, "activationConfig", Annotation[].class)) {
                        declared.put(
                                element(property, "propertyName", String.class),
                                element(property, "propertyValue", String.class));
                    }
                }
            }
        }
        declared.keySet().removeIf(name -> nearest(name).isEmpty());
        return declared;
    }

    /** By reflection, because only some hosts have Jakarta EE's classes. */
    private static <T> T element(Annotation annotation, String name, Class<T> type) {
        try {
            return type.cast(annotation.annotationType().getMethod(name).invoke(annotation));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
