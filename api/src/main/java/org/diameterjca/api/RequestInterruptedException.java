package org.diameterjca.api;

/** Thrown if the thread was interrupted while it waited for the answer. Its interrupt flag remains set. */
public final class RequestInterruptedException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Wraps the given interruption. */
    public RequestInterruptedException(InterruptedException cause) {
        super("Interrupted while waiting for an answer", cause);
    }
}
