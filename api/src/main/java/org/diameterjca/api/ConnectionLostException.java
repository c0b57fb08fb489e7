package org.diameterjca.api;

/**
 * Thrown if the peer connection closed before the answer arrived, and failover to another peer was not possible. The
 * peer may have processed the request.
 */
public final class ConnectionLostException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with a message that names the cause. */
    public ConnectionLostException(String message) {
        super(message, null);
    }
}
