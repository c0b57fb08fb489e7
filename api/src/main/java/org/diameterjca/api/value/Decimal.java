package org.diameterjca.api.value;

import java.util.regex.Pattern;

/** Bounded decimal numbers in URIs and rules. */
final class Decimal {
    private static final Pattern DIGITS = Pattern.compile("[0-9]{1,18}");

    private Decimal() {}

    static long parse(String text, long max, String what) {
        if (!DIGITS.matcher(text).matches() || Long.parseLong(text) > max) {
            throw new IllegalArgumentException("'" + text + "' is not a valid " + what + " (0 to " + max + ")");
        }
        return Long.parseLong(text);
    }
}
