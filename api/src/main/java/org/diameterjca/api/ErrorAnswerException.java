package org.diameterjca.api;

import org.diameterjca.api.value.ResultCode;

/**
 * Thrown if an agent or the server could not process the request, and so set the E bit in its answer (RFC 6733 section
 * 7.2). {@link DiameterConnection#record} also throws it if the server rejects the accounting record.
 */
public final class ErrorAnswerException extends DiameterException {
    private static final long serialVersionUID = 1;

    private final byte[] answer;

    /** Creates the exception. Its message quotes the answer's Origin-Host, Result-Code and Error-Message. */
    public ErrorAnswerException(Answer answer) {
        super(describe(answer), null);
        this.answer = answer.encode();
    }

    private static String describe(Answer answer) {
        return answer.find(Avps.ORIGIN_HOST).orElse("The peer") + " answered "
                + answer.find(Avps.RESULT_CODE).map(ResultCode::toString).orElse("with an error")
                + answer.find(Avps.ERROR_MESSAGE)
                        .map(text -> ": " + Notation.quote(text))
                        .orElse("");
    }

    /** Returns the answer. If it has the E bit, it follows the error grammar of RFC 6733 section 7.2. */
    public Answer answer() {
        return (Answer) Message.decode(answer);
    }
}
