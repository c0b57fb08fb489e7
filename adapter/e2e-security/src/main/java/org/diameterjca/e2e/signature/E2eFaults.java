package org.diameterjca.e2e.signature;

import org.diameterjca.api.Avp;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;

/** The faults of protected messages, by Result-Code. */
public final class E2eFaults {
    private E2eFaults() {}

    public static InvalidMessageException missing(String problem) {
        return new InvalidMessageException(ResultCode.MISSING_AVP, problem);
    }

    static InvalidMessageException invalid(String problem) {
        return new InvalidMessageException(ResultCode.INVALID_AVP_VALUE, problem);
    }

    public static InvalidMessageException untrusted(String problem) {
        return new InvalidMessageException(ResultCode.AUTHORIZATION_REJECTED, problem);
    }

    /** Failed-AVP has no data, which could be a secret. */
    static InvalidMessageException notAllowed(Avp avp, String problem) {
        return new InvalidMessageException(
                ResultCode.AVP_NOT_ALLOWED,
                problem,
                Avp.of(avp.code(), avp.vendorId(), avp.isMandatory(), new byte[0]));
    }
}
