package org.diameterjca.api;

import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.ResultCode;

/** Checks the constraints between AVPs that the RFCs state in prose, because a grammar cannot express them. */
final class CrossRules {
    private static final int EAP_SUCCESS = 3;
    private static final int EAP_FAILURE = 4;

    private CrossRules() {}

    static void check(Message message) {
        if (message.applicationId() != 0) {
            checkApplicationIds(message, message.applicationId());
            if (message.has(Avps.VENDOR_SPECIFIC_APPLICATION_ID)) {
                checkApplicationIds(message.get(Avps.VENDOR_SPECIFIC_APPLICATION_ID), message.applicationId());
            }
        }
        if (message.has(Avps.CHAP_AUTH)) {
            checkChap(message);
        }
        if (message instanceof Answer answer && answer.has(Avps.EAP_PAYLOAD)) {
            checkEapResult(answer);
        }
        Avp arap = message.first(Avps.ARAP_PASSWORD);
        if (arap != null && (message.has(Avps.USER_PASSWORD) || message.has(Avps.CHAP_AUTH))) {
            // RFC 7155 section 4.3.9
            throw new InvalidMessageException(
                    ResultCode.AVP_NOT_ALLOWED,
                    Avps.ARAP_PASSWORD + " can't be combined with User-Password or CHAP-Auth",
                    arap);
        }
    }

    /** RFC 6733 sections 6.8 and 6.9. */
    private static void checkApplicationIds(AvpContainer container, long applicationId) {
        checkApplicationId(container, Avps.AUTH_APPLICATION_ID, applicationId);
        checkApplicationId(container, Avps.ACCT_APPLICATION_ID, applicationId);
    }

    private static void checkApplicationId(AvpContainer container, AvpDefinition<Long> definition, long applicationId) {
        int at = container.offsetOf(definition.key());
        // The grammar has checked its length.
        if (at >= 0
                && Wire.getUnsigned(container.bytes, at + Wire.avpHeaderLength(container.bytes, at)) != applicationId) {
            Avp avp = new Avp(container.bytes, at);
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    definition + " is " + definition.read(avp) + ", but the header says " + applicationId,
                    avp);
        }
    }

    /** RFC 7155 sections 4.3.4 and 4.3.5. */
    private static void checkChap(Message message) {
        if (!message.has(Avps.CHAP_CHALLENGE)) {
            throw Faults.missing(Avps.CHAP_CHALLENGE, "is required with CHAP-Auth");
        }
        ChapAuth chap = message.get(Avps.CHAP_AUTH);
        if (ChapAlgorithm.MD5.equals(chap.chapAlgorithm()) && !chap.has(Avps.CHAP_RESPONSE)) {
            throw Faults.missing(Avps.CHAP_RESPONSE, "is missing").within(Faults.standIn(Avps.CHAP_AUTH));
        }
    }

    /** RFC 4072 section 2.8.2. */
    private static void checkEapResult(Answer answer) {
        Avp payload = answer.first(Avps.EAP_PAYLOAD);
        byte[] packet = payload == null ? new byte[0] : payload.data();
        if (payload != null
                && packet.length > 0
                && (packet[0] == EAP_SUCCESS || packet[0] == EAP_FAILURE)
                && answer.find(Avps.RESULT_CODE)
                        .filter(ResultCode.MULTI_ROUND_AUTH::equals)
                        .isPresent()) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "An EAP Success or Failure can't be sent with MULTI_ROUND_AUTH",
                    payload);
        }
    }

    /** RFC 6733 section 6.11. */
    static void checkOneApplicationId(Group vendorSpecific) {
        Avp auth = vendorSpecific.first(Avps.AUTH_APPLICATION_ID);
        Avp acct = vendorSpecific.first(Avps.ACCT_APPLICATION_ID);
        if (auth == null && acct == null) {
            throw new InvalidMessageException(
                    ResultCode.MISSING_AVP,
                    "Auth-Application-Id or Acct-Application-Id is missing",
                    Faults.standIn(Avps.AUTH_APPLICATION_ID),
                    Faults.standIn(Avps.ACCT_APPLICATION_ID));
        }
        if (auth != null && acct != null) {
            throw new InvalidMessageException(
                    ResultCode.AVP_OCCURS_TOO_MANY_TIMES,
                    "Auth-Application-Id and Acct-Application-Id are mutually exclusive",
                    auth,
                    acct);
        }
    }
}
