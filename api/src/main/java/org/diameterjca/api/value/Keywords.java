package org.diameterjca.api.value;

import java.util.List;
import java.util.Locale;

/** Enum constants as the lower-case words of URIs and rules. */
final class Keywords {
    private Keywords() {}

    static String format(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace("_plus", "+");
    }

    static <E extends Enum<E>> E parse(Class<E> type, String word, String what) {
        List<E> constants = List.of(type.getEnumConstants());
        return constants.stream()
                .filter(constant -> format(constant).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalArgumentException("'" + word + "' is not a valid " + what + "; use one of "
                                + constants.stream().map(Keywords::format).toList()));
    }
}
