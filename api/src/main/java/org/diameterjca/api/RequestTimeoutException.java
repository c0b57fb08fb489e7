package org.diameterjca.api;

/** Thrown if no answer arrived before the timeout. The peer may still have processed the request. */
public final class RequestTimeoutException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with a message that names the cause. */
    public RequestTimeoutException(String message) {
        super(message, null);
    }
}
