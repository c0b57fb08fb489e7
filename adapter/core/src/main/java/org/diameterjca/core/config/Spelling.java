package org.diameterjca.core.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one stands for. */
public final class Spelling {
    private static final int MAX_TYPING_ERRORS = 3;

    private Spelling() {}

    /** The nearest of the names, in any letter case, if it is only a few typing errors away. */
    public static Optional<String> nearest(String wrong, Collection<String> names) {
        ToIntFunction<String> errors = name -> distance(name.toLowerCase(Locale.ROOT), wrong.toLowerCase(Locale.ROOT));
        return names.stream()
                .filter(name -> Math.abs(name.length() - wrong.length()) <= MAX_TYPING_ERRORS)
                .min(Comparator.comparingInt(errors).thenComparing(String.CASE_INSENSITIVE_ORDER))
                .filter(name -> errors.applyAsInt(name) <= MAX_TYPING_ERRORS);
    }

    /** Levenshtein's. */
    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 0; i < a.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
