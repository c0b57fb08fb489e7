package org.diameterjca.api;

import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Thrown if a message violates the protocol. If a send method throws it, the request was not sent. The exception
 * carries the Result-Code and Failed-AVP for an error answer (RFC 6733 section 7), and its text never quotes a password
 * or key.
 */
public final class InvalidMessageException extends DiameterException {
    private static final long serialVersionUID = 1;

    private final int resultCode;
    private final String problem;
    private final transient @Nullable List<Avp> failedAvps;
    private transient @Nullable Message faultyMessage;

    /** Creates the exception from a Result-Code, a text for Error-Message, and the members of Failed-AVP. */
    public InvalidMessageException(ResultCode resultCode, String problem, Avp... failedAvps) {
        this(resultCode, problem, problem, List.of(failedAvps));
    }

    private InvalidMessageException(ResultCode resultCode, String problem, String text, List<Avp> failedAvps) {
        super(text, null);
        this.resultCode = resultCode.code();
        this.problem = problem;
        this.failedAvps = failedAvps;
    }

    /** Returns the Result-Code with which an answer reports this error. */
    public ResultCode resultCode() {
        return ResultCode.of(resultCode);
    }

    /** Returns the members of the answer's Failed-AVP. An offending member of a group is wrapped in that group. */
    public List<Avp> failedAvps() {
        return failedAvps == null ? List.of() : failedAvps;
    }

    /** Returns the invalid message. If decoding failed, it has only the header and the AVPs before the error. */
    public Optional<Message> faultyMessage() {
        return Optional.ofNullable(faultyMessage);
    }

    /**
     * Returns a copy that reports this {@link #faultyMessage}. A test double needs it in order to throw an
     * {@link InvalidAnswerException} as the adapter does.
     */
    public InvalidMessageException withFaultyMessage(Message message) {
        InvalidMessageException copy =
                new InvalidMessageException(resultCode(), problem, String.valueOf(getMessage()), failedAvps());
        copy.setStackTrace(getStackTrace());
        return copy.in(message);
    }

    /** Only for a fault that no caller has seen yet. */
    InvalidMessageException in(Message message) {
        faultyMessage = message;
        return this;
    }

    /** The same fault seen from outside the group. The text names the outermost one. */
    InvalidMessageException within(Avp group) {
        String name = Dictionary.standard()
                .avp(group.code(), group.vendorId())
                .map(AvpDefinition::name)
                .orElseGet(() -> Printer.unknownName(group));
        return within(group, name);
    }

    InvalidMessageException within(Avp group, String name) {
        return new InvalidMessageException(
                resultCode(),
                problem,
                "In " + name + ": " + problem,
                List.of(group.withData(Wire.concatenate(0, failedAvps()))));
    }
}
