package org.diameterjca.applications.creditcontrol;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.support.Futures;
import org.jspecify.annotations.Nullable;

/**
 * How a client's request has turned out, in the terms of RFC 8506 section 7.
 *
 * @param answer null if none has come, or if it has the E bit or is invalid
 */
record Reply(Kind kind, @Nullable Answer answer, @Nullable Throwable failure) {
    enum Kind {
        SUCCESS,
        /** END_USER_SERVICE_DENIED, USER_UNKNOWN or CREDIT_LIMIT_REACHED. */
        DENIED,
        NOT_APPLICABLE,
        FAILED_ANSWER,
        TEMPORARY_ERROR,
        FAILURE_TO_SEND
    }

    private static final List<ResultCode> TEMPORARY =
            List.of(ResultCode.TOO_BUSY, ResultCode.UNABLE_TO_DELIVER, ResultCode.LOOP_DETECTED);

    /** The tables leave 4012 to the failure handling, but section 9.1 says that it denies the service. */
    private static final List<ResultCode> DENIALS =
            List.of(ResultCode.END_USER_SERVICE_DENIED, ResultCode.USER_UNKNOWN, ResultCode.CREDIT_LIMIT_REACHED);

    static Reply of(@Nullable Answer answer, @Nullable Throwable failure) {
        Throwable cause = Futures.cause(failure);
        if (answer != null) {
            return new Reply(answer.isSuccess() ? Kind.SUCCESS : kindOfRefusal(answer), answer, null);
        }
        if (cause instanceof ErrorAnswerException error) {
            return new Reply(kindOfRefusal(error.answer()), null, cause);
        }
        boolean invalid = cause instanceof InvalidAnswerException || cause instanceof InvalidMessageException;
        return new Reply(invalid ? Kind.FAILED_ANSWER : Kind.FAILURE_TO_SEND, null, cause);
    }

    private static Kind kindOfRefusal(Answer answer) {
        if (TEMPORARY.stream().anyMatch(result -> ResultPolicy.has(answer, result))) {
            return Kind.TEMPORARY_ERROR;
        }
        if (DENIALS.stream().anyMatch(result -> ResultPolicy.has(answer, result))) {
            return Kind.DENIED;
        }
        return ResultPolicy.has(answer, ResultCode.CREDIT_CONTROL_NOT_APPLICABLE)
                ? Kind.NOT_APPLICABLE
                : Kind.FAILED_ANSWER;
    }

    boolean isUndelivered() {
        return kind == Kind.TEMPORARY_ERROR || kind == Kind.FAILURE_TO_SEND;
    }

    /** Whether the fault is the application's own, so that no failure handling may grant the service for it. */
    boolean isInvalidRequest() {
        return failure instanceof InvalidMessageException;
    }
}
