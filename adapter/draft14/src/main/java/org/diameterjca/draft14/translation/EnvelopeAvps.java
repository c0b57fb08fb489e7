package org.diameterjca.draft14.translation;

import java.util.Optional;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Message;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.MessageRejectException;

/**
 * The vendor-specific AVPs in which each wire carries what only the other can say. A node that doesn't know them may
 * ignore them. docs/reference/draft14.md specifies them.
 */
public final class EnvelopeAvps {
    /** The enterprise number for documentation (RFC 5612). */
    public static final int VENDOR = 32_473;

    // On the draft's wire
    static final int RFC_HEADER = 1400;
    static final int RFC_AVP = 1401;
    public static final int PASSED_HOST = 1402;

    // In messages of RFC 6733
    static final int DRAFT_AVP = 1403;
    static final int TAGGED_SET = 1404;
    static final int HIDDEN_CODES = 1405;

    private EnvelopeAvps() {}

    static boolean isOne(int vendor, int code) {
        return vendor == VENDOR && code >= RFC_HEADER && code <= HIDDEN_CODES;
    }

    public static boolean is(DraftAvp avp, int code) {
        return avp.vendor() == VENDOR && avp.code() == code;
    }

    public static boolean is(Avp avp, int code) {
        return avp.vendorId() == VENDOR && avp.code() == code;
    }

    static DraftAvp header(Message message) {
        byte[] header = new byte[12];
        message.asByteBuffer().get(4, header, 0, 8).get(16, header, 8, 4);
        return DraftAvp.of(RFC_HEADER, VENDOR, 0, header);
    }

    /** A receiver that doesn't know the envelope must refuse it only if nobody here knows the content either. */
    static DraftAvp carry(Avp avp) {
        return DraftAvp.of(
                RFC_AVP,
                VENDOR,
                Rfc6733Messages.isUnknownAndMandatory(avp) ? DraftAvp.MANDATORY : 0,
                Rfc6733Messages.octets(avp));
    }

    static Avp carried(DraftAvp envelope) throws MessageRejectException {
        return Rfc6733Messages.parse(envelope.data())
                .filter(avps -> avps.size() == 1)
                .orElseThrow(() -> MessageRejectException.invalid(envelope, "holds no AVP of RFC 6733"))
                .get(0);
    }

    static Avp wrap(DraftAvp avp, boolean mandatory) {
        return Avp.of(DRAFT_AVP, VENDOR, mandatory, avp.octets());
    }

    static Optional<DraftAvp> unwrap(Avp avp) {
        return is(avp, DRAFT_AVP) ? DraftAvp.inside(avp.data()) : Optional.empty();
    }
}
