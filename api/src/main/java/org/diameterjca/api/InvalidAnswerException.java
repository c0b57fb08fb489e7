package org.diameterjca.api;

/** Thrown if an answer arrived but violates the protocol. The peer may have processed the request. */
public final class InvalidAnswerException extends DiameterException {
    private static final long serialVersionUID = 1;

    private final InvalidMessageException fault;

    /** Creates the exception for an answer with this validation error. */
    public InvalidAnswerException(InvalidMessageException fault) {
        super("The answer is invalid. " + fault.getMessage(), fault);
        this.fault = fault;
    }

    /** Returns the validation error, which includes as much of the answer as could be decoded. */
    public InvalidMessageException fault() {
        return fault;
    }
}
