package org.diameterjca.api;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The rules for the members of a Grouped AVP. The grammar is made at its first use, because groups may name each other.
 */
final class Members {
    static final Members ANY = new Members(() -> new Grammar(true), false);

    /** Whether unknown AVPs pass at any depth, even with the M bit. */
    final boolean lenient;

    private final Supplier<Grammar> source;
    private volatile @Nullable Grammar grammar;

    Members(Supplier<Grammar> source, boolean lenient) {
        this.source = source;
        this.lenient = lenient;
    }

    Members madeLenient() {
        return new Members(source, true);
    }

    Grammar grammar() {
        Grammar made = grammar;
        if (made == null) {
            made = source.get();
            grammar = made;
        }
        return made;
    }
}
