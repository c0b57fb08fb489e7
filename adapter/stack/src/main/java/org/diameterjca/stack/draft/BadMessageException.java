package org.diameterjca.stack.draft;

/** A "Bad Message" of section 5: it is counted, and not answered. */
final class BadMessageException extends Exception {
    private static final long serialVersionUID = 1;

    final DraftDropCause kind;

    BadMessageException(DraftDropCause kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }
}
