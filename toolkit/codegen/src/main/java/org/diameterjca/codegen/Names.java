package org.diameterjca.codegen;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Java names for a dictionary's names. */
final class Names {
    private static final Pattern SEPARATOR = Pattern.compile("[^A-Za-z0-9]+");

    private Names() {}

    /** A Java name can't begin with a digit. "TGPP" is how other dictionaries spell 3GPP for that reason. */
    private static Stream<String> words(String name) {
        String plain = Normalizer.normalize(name, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceFirst("^[^A-Za-z0-9]+", "")
                .replaceFirst("^3(?=GPP)", "T")
                .replaceFirst("^(?![A-Za-z])", "N")
                // The letters of G-S-U are one word.
                .replaceAll("(?<=\\b[A-Z])-(?=[A-Z]\\b)", "");
        return SEPARATOR.splitAsStream(plain);
    }

    /** {@code NAS-IP-Address} gives {@code NAS_IP_ADDRESS}. */
    static String constant(String name) {
        return words(name).collect(Collectors.joining("_")).toUpperCase(Locale.ROOT);
    }

    /** {@code NAS-IP-Address} gives {@code NasIpAddress}. */
    static String type(String name) {
        return words(name)
                .map(word -> Character.toUpperCase(word.charAt(0))
                        + word.substring(1).toLowerCase(Locale.ROOT))
                .collect(Collectors.joining());
    }

    /** The class of an AVP's values. Its name must differ from that of the AVP's constant. */
    static String ownType(String name) {
        return type(name).matches(".*[a-z].*") ? type(name) : type(name) + "Avp";
    }

    /** {@code NasIpAddress} gives {@code nasIpAddress}. */
    static String method(String type) {
        return Character.toLowerCase(type.charAt(0)) + type.substring(1);
    }

    static String plural(String name) {
        if (name.endsWith("Data") || name.matches(".*[^aiosu]s")) {
            return name;
        }
        if (name.matches(".*[^aeiou]y")) {
            return name.substring(0, name.length() - 1) + "ies";
        }
        return name.endsWith("s") || name.endsWith("x") ? name + "es" : name + "s";
    }

    /** Takes the name, or else one with the suffix, and then with a number. */
    static String unique(Set<String> taken, String name, String suffix) {
        String candidate = name;
        for (int i = 1; !taken.add(candidate); i++) {
            candidate = name + suffix + (i == 1 ? "" : i);
        }
        return candidate;
    }

    /** A Java string literal. */
    static String literal(String text) {
        return text.chars()
                .mapToObj(c -> c == '"' || c == '\\'
                        ? "\\" + (char) c
                        : c < ' ' ? " " : c > '~' ? "\\u%04x".formatted(c) : Character.toString(c))
                .collect(Collectors.joining("", "\"", "\""));
    }

    /** A dictionary's text stays text: it can't end the comment, or hold a tag or a Unicode escape. */
    static String javadoc(String text) {
        return text.codePoints()
                .mapToObj(c ->
                        c < ' ' ? " " : c > '~' || "<>&@*\\{}".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c))
                .collect(Collectors.joining());
    }

    /** A description as a further sentence of a comment. */
    static String remark(String description) {
        return description.isBlank() ? "" : " " + javadoc(description);
    }

    static <T> String join(Collection<T> items, Function<T, String> source, String separator) {
        return items.stream().map(source).collect(Collectors.joining(separator));
    }
}
