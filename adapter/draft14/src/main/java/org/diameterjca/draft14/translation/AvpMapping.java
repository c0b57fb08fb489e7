package org.diameterjca.draft14.translation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.draft14.wire.DraftAvp;
import org.diameterjca.draft14.wire.DraftAvpCode;
import org.jspecify.annotations.Nullable;

/**
 * The mapping of the AVPs that have the same data in both wire formats. They keep their M and P bits, so their
 * signatures stay valid.
 */
final class AvpMapping {
    /** From the draft's code. */
    private static final Map<Integer, Integer> ABOVE_RADIUS =
            Map.of(263, 263, 400, 400, 401, 274, 402, 462, 480, 480, 485, 485);

    private static final Map<Integer, Integer> TO_DRAFT = ABOVE_RADIUS.entrySet().stream()
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getValue, Map.Entry::getKey));
    private static final int ACCOUNTING_INTERIM_INTERVAL = 482;
    private static final int ACCT_INTERIM_INTERVAL = 85;
    private static final int ACCT_STATUS_TYPE = 40;
    private static final int LAST_RADIUS_CODE = 255;

    /** RADIUS attributes that take another form in the RFCs. */
    private static final Set<Integer> RESHAPED = Set.of(
            DraftAvpCode.CHAP_PASSWORD,
            DraftAvpCode.PROXY_STATE,
            ACCT_STATUS_TYPE,
            DraftAvpCode.ACCT_INPUT_OCTETS,
            DraftAvpCode.ACCT_OUTPUT_OCTETS,
            DraftAvpCode.ACCT_INPUT_PACKETS,
            DraftAvpCode.ACCT_OUTPUT_PACKETS,
            DraftAvpCode.ACCT_TERMINATE_CAUSE,
            DraftAvpCode.ACCT_INPUT_GIGAWORDS,
            DraftAvpCode.ACCT_OUTPUT_GIGAWORDS);

    /** Starts a Session-Id that the draft allows, as Data, and RFC 6733 doesn't, as it is no text. */
    private static final String BINARY = "hex;";

    private AvpMapping() {}

    /** An AVP that we know gets the M bit that the RFCs demand, unless it is signed. */
    static @Nullable Avp fromDraft(DraftAvp avp) {
        Integer code = avp.is(ACCOUNTING_INTERIM_INTERVAL)
                ? Integer.valueOf(ACCT_INTERIM_INTERVAL)
                : counterpart(avp.vendor(), avp.code(), ABOVE_RADIUS);
        if (code == null) {
            return null;
        }
        boolean mandatory =
                avp.isMandatory() || (!avp.isProtected() && avp.vendor() == 0 && Rfc6733Messages.isKnown(code, 0));
        byte[] data = avp.is(DraftAvpCode.SESSION_ID) && !isText(avp.data())
                ? (BINARY + HexFormat.of().formatHex(avp.data())).getBytes(UTF_8)
                : avp.data();
        return Rfc6733Messages.avp(code, avp.vendor(), mandatory, avp.isProtected(), data);
    }

    static @Nullable DraftAvp toDraft(Avp avp) {
        Integer code = avp.is(Avps.ACCT_INTERIM_INTERVAL)
                ? Integer.valueOf(ACCOUNTING_INTERIM_INTERVAL)
                : counterpart((int) avp.vendorId(), (int) avp.code(), TO_DRAFT);
        if (code == null) {
            return null;
        }
        int flags = (avp.isMandatory() ? DraftAvp.MANDATORY : 0) | (avp.isProtected() ? DraftAvp.PROTECTED : 0);
        return DraftAvp.of(
                code, (int) avp.vendorId(), flags, avp.is(Avps.SESSION_ID) ? sessionId(avp.data()) : avp.data());
    }

    private static @Nullable Integer counterpart(int vendor, int code, Map<Integer, Integer> aboveRadius) {
        if (vendor != 0) {
            return EnvelopeAvps.isOne(vendor, code) ? null : code;
        }
        if (code >= 0 && code <= LAST_RADIUS_CODE) {
            return RESHAPED.contains(code) ? null : code;
        }
        return aboveRadius.get(code);
    }

    private static byte[] sessionId(byte[] data) {
        String text = new String(data, UTF_8);
        if (!text.startsWith(BINARY) || text.length() % 2 != 0 || !text.matches(BINARY + "[0-9a-f]+")) {
            return data;
        }
        byte[] binary = HexFormat.of().parseHex(text, BINARY.length(), text.length());
        return isText(binary) ? data : binary;
    }

    private static boolean isText(byte[] data) {
        String text = new String(data, UTF_8);
        return text.indexOf(0) < 0 && Arrays.equals(text.getBytes(UTF_8), data);
    }
}
