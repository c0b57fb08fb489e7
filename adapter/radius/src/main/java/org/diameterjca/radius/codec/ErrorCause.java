package org.diameterjca.radius.codec;

import java.util.Locale;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;

/**
 * The values of Error-Cause, with the results that RFC 5176 section 4 gives them. The first row of a result is
 * its way back.
 */
public enum ErrorCause {
    REQUEST_INITIATED(507, 2001),
    RESIDUAL_CONTEXT_REMOVED(201, 2001),
    UNSUPPORTED_ATTRIBUTE(401, 5001),
    MISSING_ATTRIBUTE(402, 5005),
    NAS_IDENTIFICATION_MISMATCH(403, 3003),
    OTHER_PROXY_ERROR(505, 5012),
    INVALID_REQUEST(404, 5012),
    UNSUPPORTED_SERVICE(405, 3001),
    UNSUPPORTED_EXTENSION(406, 3007),
    INVALID_ATTRIBUTE_VALUE(407, 5004),
    ADMINISTRATIVELY_PROHIBITED(501, 5003),
    NOT_ROUTABLE(502, 3002),
    SESSION_NOT_FOUND(503, 5002),
    SESSION_NOT_REMOVABLE(504, 5003),
    RESOURCES_UNAVAILABLE(506, 5006),
    MULTIPLE_SESSIONS(508, 5012);

    private final int number;
    private final int result;

    ErrorCause(int number, int result) {
        this.number = number;
        this.result = result;
    }

    public static ResultCode resultOf(long number) {
        return Stream.of(values())
                .filter(cause -> cause.number == number)
                .findFirst()
                .map(cause -> ResultCode.of(cause.result))
                .orElse(ResultCode.UNABLE_TO_COMPLY);
    }

    /** The cause's name in words, to follow its number; or nothing if it is unknown. */
    public static String explain(long number) {
        return Stream.of(values())
                .filter(cause -> cause.number == number)
                .findFirst()
                .map(cause -> " (" + cause.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")")
                .orElse("");
    }

    public static ErrorCause of(Answer answer) {
        int code = answer.isSuccess()
                ? ResultCode.SUCCESS.code()
                : answer.find(Avps.RESULT_CODE).map(ResultCode::code).orElse(0);
        return Stream.of(values())
                .filter(cause -> cause.result == code)
                .findFirst()
                .orElse(OTHER_PROXY_ERROR);
    }

    public Attribute attribute() {
        return Attribute.of(AttributeType.ERROR_CAUSE, number);
    }
}
