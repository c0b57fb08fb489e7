package org.diameterjca.api.value;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The value of the Result-Code AVP (RFC 6733 section 7.1). The constants have the RFC's names without the prefix
 * {@code DIAMETER_}. Each named value has a single instance, so it can be compared with {@code ==}.
 */
public final class ResultCode extends Enumerated {
    private static final Map<Integer, ResultCode> NAMED = new LinkedHashMap<>();

    /** 1001: authentication needs another round trip. The answer is a challenge. */
    public static final ResultCode MULTI_ROUND_AUTH = named(1001, "MULTI_ROUND_AUTH");
    /** 2001: the request was carried out. */
    public static final ResultCode SUCCESS = named(2001, "SUCCESS");
    /** 2002: the request succeeded, but more processing is needed to provide the service. */
    public static final ResultCode LIMITED_SUCCESS = named(2002, "LIMITED_SUCCESS");
    /** 3001: the command is unknown, or nothing handles it. */
    public static final ResultCode COMMAND_UNSUPPORTED = named(3001, "COMMAND_UNSUPPORTED");
    /** 3002: no host that could serve the request can be reached. */
    public static final ResultCode UNABLE_TO_DELIVER = named(3002, "UNABLE_TO_DELIVER");
    /** 3003: the Destination-Realm is unknown. */
    public static final ResultCode REALM_NOT_SERVED = named(3003, "REALM_NOT_SERVED");
    /** 3004: the node is too busy to serve the request. The client should try another peer. */
    public static final ResultCode TOO_BUSY = named(3004, "TOO_BUSY");
    /** 3005: the request has already passed through this agent. */
    public static final ResultCode LOOP_DETECTED = named(3005, "LOOP_DETECTED");
    /** 3006: the request should be sent to a Redirect-Host instead. */
    public static final ResultCode REDIRECT_INDICATION = named(3006, "REDIRECT_INDICATION");
    /** 3007: the node does not support the application. */
    public static final ResultCode APPLICATION_UNSUPPORTED = named(3007, "APPLICATION_UNSUPPORTED");
    /** 3008: the header flags are an invalid combination, or are inconsistent with the command. */
    public static final ResultCode INVALID_HDR_BITS = named(3008, "INVALID_HDR_BITS");
    /** 3009: an AVP's flags break its rules. */
    public static final ResultCode INVALID_AVP_BITS = named(3009, "INVALID_AVP_BITS");
    /** 3010: the CER came from an unknown peer, or one that is not allowed to connect. */
    public static final ResultCode UNKNOWN_PEER = named(3010, "UNKNOWN_PEER");
    /** 3011: the request should be sent to a Redirect-Realm instead (RFC 7075). */
    public static final ResultCode REALM_REDIRECT_INDICATION = named(3011, "REALM_REDIRECT_INDICATION");
    /** 4001: the user's credentials are wrong. */
    public static final ResultCode AUTHENTICATION_REJECTED = named(4001, "AUTHENTICATION_REJECTED");
    /** 4002: the accounting record was not stored, so the client must keep it. */
    public static final ResultCode OUT_OF_SPACE = named(4002, "OUT_OF_SPACE");
    /** 4003: the peer has lost the election between two connections. */
    public static final ResultCode ELECTION_LOST = named(4003, "ELECTION_LOST");
    /** 4010: credit control denies the service to this user (RFC 8506 section 9.1). */
    public static final ResultCode END_USER_SERVICE_DENIED = named(4010, "END_USER_SERVICE_DENIED");

    /** 4011: the service may be given, and needs no credit control. */
    public static final ResultCode CREDIT_CONTROL_NOT_APPLICABLE = named(4011, "CREDIT_CONTROL_NOT_APPLICABLE");

    /** 4012: the user's account can't cover the service. */
    public static final ResultCode CREDIT_LIMIT_REACHED = named(4012, "CREDIT_LIMIT_REACHED");

    /** 5001: an AVP with the M bit is unknown. */
    public static final ResultCode AVP_UNSUPPORTED = named(5001, "AVP_UNSUPPORTED");
    /** 5002: the Session-Id is unknown. */
    public static final ResultCode UNKNOWN_SESSION_ID = named(5002, "UNKNOWN_SESSION_ID");
    /** 5003: the user, or the request's path, is not allowed. */
    public static final ResultCode AUTHORIZATION_REJECTED = named(5003, "AUTHORIZATION_REJECTED");
    /** 5004: an AVP's value is wrong. */
    public static final ResultCode INVALID_AVP_VALUE = named(5004, "INVALID_AVP_VALUE");
    /** 5005: a required AVP is missing. */
    public static final ResultCode MISSING_AVP = named(5005, "MISSING_AVP");
    /** 5006: the user has used up the allowed resources. */
    public static final ResultCode RESOURCES_EXCEEDED = named(5006, "RESOURCES_EXCEEDED");
    /** 5007: the request's AVPs contradict each other. */
    public static final ResultCode CONTRADICTING_AVPS = named(5007, "CONTRADICTING_AVPS");
    /** 5008: an AVP is present that must not be. */
    public static final ResultCode AVP_NOT_ALLOWED = named(5008, "AVP_NOT_ALLOWED");
    /** 5009: an AVP occurs more often than the grammar allows. */
    public static final ResultCode AVP_OCCURS_TOO_MANY_TIMES = named(5009, "AVP_OCCURS_TOO_MANY_TIMES");
    /** 5010: the peers have no application in common. */
    public static final ResultCode NO_COMMON_APPLICATION = named(5010, "NO_COMMON_APPLICATION");
    /** 5011: the header's version is unknown. */
    public static final ResultCode UNSUPPORTED_VERSION = named(5011, "UNSUPPORTED_VERSION");
    /** 5012: the request failed for a reason that has no code of its own. */
    public static final ResultCode UNABLE_TO_COMPLY = named(5012, "UNABLE_TO_COMPLY");
    /** 5013: a reserved bit of the header is set, or a bit is wrong. */
    public static final ResultCode INVALID_BIT_IN_HEADER = named(5013, "INVALID_BIT_IN_HEADER");
    /** 5014: an AVP's length is wrong. */
    public static final ResultCode INVALID_AVP_LENGTH = named(5014, "INVALID_AVP_LENGTH");
    /** 5015: the message's length is wrong. */
    public static final ResultCode INVALID_MESSAGE_LENGTH = named(5015, "INVALID_MESSAGE_LENGTH");
    /** 5016: an AVP's flags have a value that is not allowed. */
    public static final ResultCode INVALID_AVP_BIT_COMBO = named(5016, "INVALID_AVP_BIT_COMBO");
    /** 5017: the peers have no security mechanism in common. */
    public static final ResultCode NO_COMMON_SECURITY = named(5017, "NO_COMMON_SECURITY");

    /** 5030: credit control doesn't know the user (RFC 8506 section 9.2). */
    public static final ResultCode USER_UNKNOWN = named(5030, "USER_UNKNOWN");

    /** 5031: credit control can't rate the service. */
    public static final ResultCode RATING_FAILED = named(5031, "RATING_FAILED");

    private ResultCode(int code, String name) {
        super(code, name);
    }

    private static ResultCode named(int code, String name) {
        ResultCode result = new ResultCode(code, name);
        NAMED.put(code, result);
        return result;
    }

    /** Returns the Result-Code with this number, whether or not it has a name. */
    public static ResultCode of(int code) {
        ResultCode named = NAMED.get(code);
        return named != null ? named : new ResultCode(code, Integer.toUnsignedString(code));
    }

    /** Returns all named Result-Codes. */
    public static List<ResultCode> values() {
        return List.copyOf(NAMED.values());
    }

    /** Returns true for 1xxx: the client must take further action. */
    public boolean isInformational() {
        return code() / 1000 == 1;
    }

    /** Returns true for 2xxx: the request succeeded. */
    public boolean isSuccess() {
        return code() / 1000 == 2;
    }

    /** Returns true for 3xxx: the answer has the E bit, and another peer may be able to serve the request. */
    public boolean isProtocolError() {
        return code() / 1000 == 3;
    }

    /** Returns true for 4xxx: the same request may succeed later. */
    public boolean isTransientFailure() {
        return code() / 1000 == 4;
    }

    /** Returns true for 5xxx, or a class that RFC 6733 does not define: the request should not be retried. */
    public boolean isPermanentFailure() {
        return code() < 1000 || code() >= 5000;
    }
}
