package org.diameterjca.sample.users;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diameterjca.api.Dictionary;

/**
 * A value in which FreeRADIUS's {@code %{Attribute}} is replaced at each login. It knows {@code %{reply:Attribute}},
 * the indexes {@code [0]}, {@code [*]} and {@code [#]}, {@code %{%{Attribute}:-default}}, and the groups {@code %{1}}
 * of a regular expression. Anything else throws {@link IllegalArgumentException} when the file is read.
 */
final class Expansion {
    private static final int MAX_DEPTH = 16;
    private static final Pattern REFERENCE =
            Pattern.compile("(?i)(?:(request|reply):)?([\\w./+-]+(?::[0-9]{1,2})?)(?:\\[([*#]|[0-9]{1,3})])?");

    private final String text;
    private final Dictionary dictionary;
    private final UnaryOperator<String> quoting;
    private int at;

    private Expansion(String text, Dictionary dictionary, UnaryOperator<String> quoting) {
        this.text = text;
        this.dictionary = dictionary;
        this.quoting = quoting;
    }

    /** {@code quoting} is applied to all that comes from a request, so that it stays text in a regular expression. */
    static Function<Profile, String> of(Item item, Dictionary dictionary, UnaryOperator<String> quoting) {
        return new Expansion(item.value(), dictionary, quoting).readParts(0);
    }

    /** Reads to the end of the text, or of the default value that it is within. */
    private Function<Profile, String> readParts(int depth) {
        if (depth > MAX_DEPTH) {
            throw new IllegalArgumentException("expansions nest at most " + MAX_DEPTH + " deep");
        }
        List<Function<Profile, String>> parts = new ArrayList<>();
        while (at < text.length() && (depth == 0 || text.charAt(at) != '}')) {
            if (skip("%{")) {
                parts.add(readExpansion(depth));
            } else {
                String literal = readLiteral();
                parts.add(profile -> literal);
            }
        }
        return profile -> parts.stream().map(part -> part.apply(profile)).collect(Collectors.joining());
    }

    private String readLiteral() {
        if (skip("%%")) {
            return "%";
        }
        if (text.charAt(at) == '%') {
            throw new IllegalArgumentException("beside a %{...}, a percent sign is written %%");
        }
        int start = at++;
        while (at < text.length() && text.charAt(at) != '%' && text.charAt(at) != '}') {
            at++;
        }
        return text.substring(start, at);
    }

    private Function<Profile, String> readExpansion(int depth) {
        Function<Profile, String> first = depth < MAX_DEPTH && skip("%{") ? readExpansion(depth + 1) : readReference();
        Function<Profile, String> fallback = skip(":-") ? readParts(depth + 1) : profile -> "";
        if (!skip("}")) {
            throw unknown();
        }
        return profile -> {
            String value = first.apply(profile);
            return value.isEmpty() || value.equals(quoting.apply("")) ? fallback.apply(profile) : value;
        };
    }

    private Function<Profile, String> readReference() {
        Matcher reference = REFERENCE.matcher(text).region(at, text.length());
        if (!reference.lookingAt() || text.substring(reference.end()).matches("(?s):[^-].*")) {
            throw unknown();
        }
        at = reference.end();
        if (reference.group(2).matches("[0-9]{1,2}")) {
            int group = Integer.parseInt(reference.group(2));
            return profile -> quoting.apply(profile.captured(group));
        }
        AttributeName name = AttributeName.of(reference.group(2), dictionary);
        Function<Profile, List<byte[]>> values = "reply".equalsIgnoreCase(reference.group(1))
                ? profile -> profile.replyList.valuesOf(name)
                : RequestValues.of(name).compose(profile -> profile.request);
        String index = Objects.requireNonNullElse(reference.group(3), "0");
        return profile -> quoting.apply(
                select(values.apply(profile).stream().map(name::format).toList(), index));
    }

    private static String select(List<String> values, String index) {
        return switch (index) {
            case "*" -> String.join(",", values);
            case "#" -> Integer.toString(values.size());
            default -> values.stream().skip(Integer.parseInt(index)).findFirst().orElse("");
        };
    }

    private boolean skip(String expected) {
        boolean found = text.startsWith(expected, at);
        at += found ? expected.length() : 0;
        return found;
    }

    private static IllegalArgumentException unknown() {
        return new IllegalArgumentException(
                "only attributes are expanded, as in %{User-Name}; single quotes make it plain text");
    }
}
