package org.diameterjca.core.support;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Stands in the log for an exception whose message, or that of a cause, quotes control characters. */
@SuppressWarnings("serial")
final class SanitizedException extends Exception {
    private SanitizedException(Throwable original, UnaryOperator<String> clean, Set<Throwable> seen) {
        super(clean.apply(original.toString()));
        setStackTrace(original.getStackTrace());
        Throwable cause = original.getCause();
        if (cause != null && seen.add(cause)) {
            initCause(new SanitizedException(cause, clean, seen));
        }
        for (Throwable suppressed : original.getSuppressed()) {
            if (seen.add(suppressed)) {
                addSuppressed(new SanitizedException(suppressed, clean, seen));
            }
        }
    }

    /** The failure itself if cleaning changes none of its texts. */
    static Throwable of(Throwable failure, UnaryOperator<String> clean) {
        return isPlain(failure, clean, setOf(failure))
                ? failure
                : new SanitizedException(failure, clean, setOf(failure));
    }

    private static boolean isPlain(Throwable failure, UnaryOperator<String> clean, Set<Throwable> seen) {
        String text = failure.toString();
        return clean.apply(text).equals(text)
                && Stream.concat(Stream.ofNullable(failure.getCause()), Stream.of(failure.getSuppressed()))
                        .allMatch(inner -> !seen.add(inner) || isPlain(inner, clean, seen));
    }

    /** Causes may form a ring. */
    private static Set<Throwable> setOf(Throwable first) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        seen.add(first);
        return seen;
    }
}
