package org.diameterjca.api;

import java.util.List;
import java.util.Optional;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * A message breaks the protocol. From a send, it means that the request was not sent. It never quotes a secret, and
 * carries what the error answer needs (RFC 6733 section 7).
 */
public final class InvalidMessageException extends DiameterException {
    private static final long serialVersionUID = 1;

    private final int resultCode;
    private final String problem;
    private final transient @Nullable List<Avp> failedAvps;
    private transient @Nullable Message faultyMessage;

    /** A fault with its Result-Code, its text for Error-Message, and the members of Failed-AVP. */
    public InvalidMessageException(ResultCode resultCode, String problem, Avp... failedAvps) {
        this(resultCode, problem, problem, List.of(failedAvps));
    }

    private InvalidMessageException(ResultCode resultCode, String problem, String text, List<Avp> failedAvps) {
        super(text, null);
        this.resultCode = resultCode.code();
        this.problem = problem;
        this.failedAvps = failedAvps;
    }

    /** The code that an answer reports this fault with. */
    public ResultCode resultCode() {
        return ResultCode.of(resultCode);
    }

    /** The members of that answer's Failed-AVP. A member of a group comes inside that group. */
    public List<Avp> failedAvps() {
        return failedAvps == null ? List.of() : failedAvps;
    }

    /** The message; after a failed decoding, its header and the AVPs before the fault. */
    public Optional<Message> faultyMessage() {
        return Optional.ofNullable(faultyMessage);
    }

    /**
     * A copy that reports this {@link #faultyMessage}. A test double needs it to throw an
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
