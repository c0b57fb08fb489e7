package org.diameterjca.api;

/**
 * Thrown if a limit has been reached: too many requests are pending, a peer's overload report (RFC 7683) throttles this
 * request, or the connection pool or the accounting spool is full. The request was not sent.
 */
public final class OverloadException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with a message that names the cause. */
    public OverloadException(String message) {
        super(message, null);
    }
}
