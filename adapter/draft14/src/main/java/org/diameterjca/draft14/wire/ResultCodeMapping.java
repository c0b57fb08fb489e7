package org.diameterjca.draft14.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import org.diameterjca.api.value.ResultCode;

/** The draft's result codes (section 5.2), to and from those of RFC 6733. */
public final class ResultCodeMapping {
    public static final int SUCCESS = 0;
    public static final int FAILURE = 1;
    public static final int POOR_REQUEST = 2;
    static final int UNKNOWN_SESSION = 4;
    static final int USER_UNKNOWN = 5;
    public static final int COMMAND_UNSUPPORTED = 6;
    public static final int TIMEOUT = 7;
    public static final int AVP_UNSUPPORTED = 8;
    public static final int REDIRECT = 9;
    static final int REALM_NOT_SERVED = 10;
    static final int UNSUPPORTED_TRANSFORM = 11;
    static final int AUTHENTICATION_REJECTED = 12;
    public static final int AUTHORIZATION_REJECTED = 13;
    static final int INVALID_AVP_VALUE = 14;
    static final int MISSING_AVP = 15;
    public static final int UNABLE_TO_DELIVER = 16;
    static final int TOO_BUSY = 18;

    private ResultCodeMapping() {}

    public static int toDraft(int code) {
        return switch (code) {
            case 1001 -> SUCCESS; // the command or the EAP packet says that more is to come
            case 3001, 3007, 5010 -> COMMAND_UNSUPPORTED;
            case 3002, 3005, 3011 -> UNABLE_TO_DELIVER;
            case 3003 -> REALM_NOT_SERVED;
            case 3004, 4002 -> TOO_BUSY;
            case 3006 -> REDIRECT;
            case 3008, 3009, 5007, 5008, 5009, 5011, 5013, 5015, 5016 -> POOR_REQUEST;
            case 4001 -> AUTHENTICATION_REJECTED;
            case 5001 -> AVP_UNSUPPORTED;
            case 5002 -> UNKNOWN_SESSION;
            case 3010, 5003, 5017 -> AUTHORIZATION_REJECTED;
            case 5004, 5014 -> INVALID_AVP_VALUE;
            case 5005 -> MISSING_AVP;
            case 5030 -> USER_UNKNOWN;
            default -> code / 1000 == 2 ? SUCCESS : FAILURE;
        };
    }

    public static ResultCode fromDraft(int result) {
        return switch (result) {
            case SUCCESS -> ResultCode.SUCCESS;
            case UNKNOWN_SESSION -> ResultCode.UNKNOWN_SESSION_ID;
            case USER_UNKNOWN, AUTHENTICATION_REJECTED -> ResultCode.AUTHENTICATION_REJECTED;
            case COMMAND_UNSUPPORTED -> ResultCode.COMMAND_UNSUPPORTED;
            case TIMEOUT, UNABLE_TO_DELIVER -> ResultCode.UNABLE_TO_DELIVER;
            case AVP_UNSUPPORTED -> ResultCode.AVP_UNSUPPORTED;
            case REDIRECT -> ResultCode.REDIRECT_INDICATION;
            case REALM_NOT_SERVED -> ResultCode.REALM_NOT_SERVED;
            case AUTHORIZATION_REJECTED -> ResultCode.AUTHORIZATION_REJECTED;
            case INVALID_AVP_VALUE -> ResultCode.INVALID_AVP_VALUE;
            case MISSING_AVP -> ResultCode.MISSING_AVP;
            case TOO_BUSY -> ResultCode.TOO_BUSY;
            default -> ResultCode.UNABLE_TO_COMPLY;
        };
    }

    /** The kinds of error for which section 5 wants a Message-Reject-Ind. */
    public static boolean needsReject(int result) {
        return switch (result) {
            case POOR_REQUEST, COMMAND_UNSUPPORTED, AVP_UNSUPPORTED, INVALID_AVP_VALUE, MISSING_AVP -> true;
            default -> false;
        };
    }

    public static DraftAvp avp(int result, String text) {
        byte[] octets = text.getBytes(UTF_8);
        return DraftAvp.of(
                DraftAvpCode.RESULT,
                ByteBuffer.allocate(4 + octets.length)
                        .putInt(result)
                        .put(octets)
                        .array());
    }
}
