package org.diameterjca.stack.support;

import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Stands in the log for an exception whose message, or that of a cause, quotes control characters. */
@SuppressWarnings("serial")
final class PlainFailure extends Exception {
    private PlainFailure(Throwable original, UnaryOperator<String> clean, Set<Throwable> seen) {
        super(clean.apply(original.toString()));
        setStackTrace(original.getStackTrace());
        Throwable cause = original.getCause();
        if (cause != null && seen.add(cause)) {
            initCause(new PlainFailure(cause, clean, seen));
        }
        for (Throwable suppressed : original.getSuppressed()) {
            if (seen.add(suppressed)) {
                addSuppressed(new PlainFailure(suppressed, clean, seen));
            }
        }
    }

    /** The failure itself if cleaning changes none of its texts. */
    static Throwable of(Throwable failure, UnaryOperator<String> clean) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        seen.add(failure);
        PlainFailure plain = new PlainFailure(failure, clean, seen);
        return seen.stream()
                        .map(Throwable::toString)
                        .allMatch(text -> clean.apply(text).equals(text))
                ? failure
                : plain;
    }
}
