package org.diameterjca.draft14.wire;

/** A "Bad Message" of section 5: it is counted, and not answered. */
public final class BadMessageException extends Exception {
    private static final long serialVersionUID = 1;

    public final DraftDropCause kind;

    public BadMessageException(DraftDropCause kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }
}
