package org.diameterjca.api;

/** Thrown if the session has ended or never existed. No request was sent. */
public final class UnknownSessionException extends DiameterException {
    private static final long serialVersionUID = 1;

    /** Creates the exception for this Session-Id. */
    public UnknownSessionException(String sessionId) {
        super("There is no open session " + Notation.quote(sessionId), null);
    }
}
