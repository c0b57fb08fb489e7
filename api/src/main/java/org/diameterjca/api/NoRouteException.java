package org.diameterjca.api;

/** Thrown if there is no route to a connected peer that can serve the request. The request was not sent. */
public final class NoRouteException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception with a message that names the cause. */
    public NoRouteException(String message) {
        super(message, null);
    }
}
