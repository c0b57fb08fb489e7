package org.diameterjca.radius.translation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.nasreq.RadiusAttributes;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeOccurrences;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Fragments;
import org.diameterjca.radius.codec.PacketCode;

/**
 * AVPs as attributes (RFC 4005 section 9, RFC 4072 section 6). What can't be carried throws {@link
 * InvalidMessageException}.
 */
public final class AvpsToAttributes {
    private static final long MAX_NUMBER = 0xffffffffL;
    private static final int MAX_TYPE = 255;
    private static final int MAX_CONTINUATION_OCTETS = 3;
    private static final long EXPANDED_EAP_TYPE = 254;
    private static final long MIN_INTERIM_SECONDS = 60;

    /**
     * They steer Diameter's routing and sessions, which end at the gateway, or the packet says the same in its own
     * way.
     */
    private static final BitSet ENDING_HERE = Stream.<AvpDefinition<?>>of(
                    Avps.SESSION_ID,
                    Avps.ORIGIN_HOST,
                    Avps.ORIGIN_REALM,
                    Avps.DESTINATION_HOST,
                    Avps.DESTINATION_REALM,
                    Avps.AUTH_APPLICATION_ID,
                    Avps.ACCT_APPLICATION_ID,
                    Avps.VENDOR_SPECIFIC_APPLICATION_ID,
                    Avps.AUTH_REQUEST_TYPE,
                    Avps.RESULT_CODE,
                    Avps.EXPERIMENTAL_RESULT,
                    Avps.ERROR_MESSAGE,
                    Avps.ERROR_REPORTING_HOST,
                    Avps.FAILED_AVP,
                    Avps.ROUTE_RECORD,
                    Avps.PROXY_INFO,
                    Avps.PROXY_STATE,
                    Avps.ORIGIN_STATE_ID,
                    Avps.ORIGIN_AAA_PROTOCOL,
                    Avps.AUTH_SESSION_STATE,
                    Avps.AUTH_GRACE_PERIOD,
                    Avps.AUTHORIZATION_LIFETIME,
                    Avps.SESSION_TIMEOUT,
                    Avps.MULTI_ROUND_TIME_OUT,
                    Avps.RE_AUTH_REQUEST_TYPE,
                    Avps.SESSION_BINDING,
                    Avps.SESSION_SERVER_FAILOVER,
                    Avps.ACCOUNTING_RECORD_TYPE,
                    Avps.ACCOUNTING_RECORD_NUMBER,
                    Avps.ACCOUNTING_SUB_SESSION_ID,
                    Avps.ACCOUNTING_REALTIME_REQUIRED,
                    Avps.DRMP,
                    Avps.OC_SUPPORTED_FEATURES,
                    Avps.OC_OLR)
            .mapToInt(definition -> (int) definition.code())
            .collect(BitSet::new, BitSet::set, BitSet::or);

    private final PacketCode code;
    private final Dictionary dictionary;
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<TunnelAttributes.Tagged> tunnels = new ArrayList<>();
    private final List<Attribute> microsoftFilters = new ArrayList<>();
    private final List<String> filterRules = new ArrayList<>();

    private AvpsToAttributes(PacketCode code, Dictionary dictionary) {
        this.dictionary = dictionary;
        this.code = code;
    }

    /** For a packet of this code, less what such a packet must not have. The caller may change the list. */
    public static List<Attribute> of(AvpContainer message, PacketCode code, Dictionary dictionary) {
        List<Attribute> attributes = withoutOriginals(message, code, dictionary);
        if (code.isAccess() || code == PacketCode.ACCOUNTING_REQUEST) {
            OriginalAttributes.restore(message, code, attributes, dictionary);
        }
        return attributes;
    }

    static List<Attribute> withoutOriginals(AvpContainer message, PacketCode code, Dictionary dictionary) {
        return new AvpsToAttributes(code, dictionary).translate(message);
    }

    private List<Attribute> translate(AvpContainer message) {
        List<Avp> avps = message.avps();
        for (int i = 0; i < avps.size(); i++) {
            Avp avp = avps.get(i);
            if (avp.vendorId() != 0) {
                addVendors(avp);
            } else if (avp.is(Avps.TUNNELING) || TunnelAttributes.isTagged(avp.code())) {
                tunnels.add(new TunnelAttributes.Tagged(avp, RadiusAttributes.tagAt(avps, i)));
            } else if (avp.code() >= ENDING_HERE.length() || !ENDING_HERE.get((int) avp.code())) {
                addStandard(avp);
            }
        }
        if (!tunnels.isEmpty()) {
            attributes.addAll(TunnelAttributes.toAttributes(tunnels));
        }
        attributes.addAll(microsoftFilters); // side by side (RFC 2548 section 2.7.3)
        if (!filterRules.isEmpty()) {
            addPieces(
                    AttributeType.NAS_FILTER_RULE,
                    String.join("\0", filterRules).getBytes(UTF_8),
                    false); // RFC 4849 section 2
        }
        addLifetime(message);
        attributes.removeIf(attribute -> AttributeOccurrences.forbid(code, attribute));
        return attributes;
    }

    private void addVendors(Avp avp) {
        if (avp.code() > dictionary.radius().formatOf(avp.vendorId()).maxType()
                && (int) avp.code() != AttributeType.UNDIVIDED) {
            leaveOut(avp);
            return;
        }
        Attribute attribute = Attribute.of(avp);
        // These can't be empty (RFC 2865 section 5.26, RFC 2548 section 2). Another vendor's member may be.
        boolean needsValue = attribute.type == AttributeType.UNDIVIDED || attribute.vendor == AttributeType.MICROSOFT;
        if (attribute.value.length > 0 || !needsValue) {
            (attribute.isMicrosoft(AttributeType.MS_FILTER) ? microsoftFilters : attributes).add(attribute);
        }
    }

    private void addStandard(Avp avp) {
        if (avp.is(Avps.EVENT_TIMESTAMP)) {
            addNumber(
                    AttributeType.EVENT_TIMESTAMP,
                    Avps.EVENT_TIMESTAMP.read(avp).getEpochSecond(),
                    avp);
        } else if (avp.is(Avps.ACCT_INTERIM_INTERVAL)) {
            addInterimInterval(avp);
        } else if (avp.is(Avps.REPLY_MESSAGE) || avp.is(Avps.CONNECT_INFO)) {
            addPieces((int) avp.code(), AttributesToAvps.valueOf(avp), true);
        } else if (avp.code() <= MAX_TYPE) {
            addSame(avp);
        } else if (avp.is(Avps.CHAP_AUTH)) {
            addChap(avp);
        } else if (avp.is(Avps.NAS_FILTER_RULE)) {
            filterRules.add(new String(avp.data(), UTF_8));
        } else if (!addEap(avp) && !addAccounting(avp)) {
            leaveOut(avp);
        }
    }

    private void addSame(Avp avp) {
        byte[] data = AttributesToAvps.valueOf(avp);
        if (avp.code() == AttributeType.MESSAGE_AUTHENTICATOR || avp.code() == AttributeType.VENDOR_SPECIFIC) {
            leaveOut(avp); // RFC 4005 section 9.4
        } else if (data.length > Attribute.MAX_VALUE && !Fragments.isLongExtended(avp.code())) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_LENGTH,
                    nameOf(avp) + " has " + data.length + " octets, over RADIUS's limit of " + Attribute.MAX_VALUE,
                    avp);
        } else if (data.length > 0 || avp.is(Avps.USER_PASSWORD)) { // RADIUS has no empty values (RFC 2865 section 5)
            attributes.add(Attribute.of((int) avp.code(), data));
        }
    }

    /** RFC 2869 section 5.16. Diameter's 0 asks for no interim records, which RADIUS says by leaving it out. */
    private void addInterimInterval(Avp avp) {
        long seconds = Avps.ACCT_INTERIM_INTERVAL.read(avp).toSeconds();
        if (seconds > 0) {
            attributes.add(Attribute.of((int) avp.code(), Math.max(MIN_INTERIM_SECONDS, seconds)));
        }
    }

    private void addChap(Avp avp) {
        ChapAuth chap = Avps.CHAP_AUTH.read(avp);
        byte[] response = chap.chapResponse().orElse(new byte[0]);
        if (!ChapAlgorithm.MD5.equals(chap.chapAlgorithm()) || chap.chapIdent().length != 1 || response.length != 16) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "RADIUS has CHAP only with MD5, an identifier of 1 octet and a response of 16",
                    avp);
        }
        attributes.add(
                Attribute.of(AttributeType.CHAP_PASSWORD, AttributeEncryption.concat(chap.chapIdent(), response)));
    }

    private boolean addEap(Avp avp) {
        if (avp.is(Avps.EAP_PAYLOAD) && avp.data().length == 0) {
            attributes.add(Attribute.of(AttributeType.EAP_MESSAGE, new byte[0])); // EAP-Start
        } else if (avp.is(Avps.EAP_PAYLOAD)) {
            addPieces(AttributeType.EAP_MESSAGE, avp.data(), false);
        } else if (avp.is(Avps.EAP_REISSUED_PAYLOAD)) {
            addPieces(AttributeType.EAP_MESSAGE, avp.data(), false);
            attributes.add(Attribute.of(AttributeType.ERROR_CAUSE, AttributesToAvps.INVALID_EAP_PACKET));
        } else if (avp.is(Avps.EAP_MASTER_SESSION_KEY)) {
            addKey(AttributeType.MS_MPPE_RECV_KEY, avp.data(), 0);
            addKey(AttributeType.MS_MPPE_SEND_KEY, avp.data(), AttributesToAvps.MPPE_KEY);
        } else if (!avp.is(Avps.ACCOUNTING_EAP_AUTH_METHOD)) {
            return false;
        } else if (code == PacketCode.ACCOUNTING_REQUEST) {
            long method = Avps.ACCOUNTING_EAP_AUTH_METHOD.read(avp);
            addMicrosoft(
                    AttributeType.MS_ACCT_EAP_TYPE, method >= 0 && method <= MAX_TYPE ? method : EXPANDED_EAP_TYPE);
        }
        return true;
    }

    private void addKey(int type, byte[] masterKey, int from) {
        if (masterKey.length > from) {
            attributes.add(new Attribute(
                    AttributeType.MICROSOFT,
                    type,
                    Arrays.copyOfRange(masterKey, from, Math.min(masterKey.length, from + AttributesToAvps.MPPE_KEY))));
        }
    }

    private boolean addAccounting(Avp avp) {
        if (avp.is(Avps.ACCOUNTING_INPUT_OCTETS)) {
            addOctets(
                    AttributeType.ACCT_INPUT_OCTETS,
                    AttributeType.ACCT_INPUT_GIGAWORDS,
                    Avps.ACCOUNTING_INPUT_OCTETS.read(avp));
        } else if (avp.is(Avps.ACCOUNTING_OUTPUT_OCTETS)) {
            addOctets(
                    AttributeType.ACCT_OUTPUT_OCTETS,
                    AttributeType.ACCT_OUTPUT_GIGAWORDS,
                    Avps.ACCOUNTING_OUTPUT_OCTETS.read(avp));
        } else if (avp.is(Avps.ACCOUNTING_INPUT_PACKETS)) {
            addNumber(AttributeType.ACCT_INPUT_PACKETS, Avps.ACCOUNTING_INPUT_PACKETS.read(avp), avp);
        } else if (avp.is(Avps.ACCOUNTING_OUTPUT_PACKETS)) {
            addNumber(AttributeType.ACCT_OUTPUT_PACKETS, Avps.ACCOUNTING_OUTPUT_PACKETS.read(avp), avp);
        } else if (avp.is(Avps.TERMINATION_CAUSE)) {
            addNumber(
                    AttributeType.ACCT_TERMINATE_CAUSE,
                    TerminationCauses.toRadius(Avps.TERMINATION_CAUSE.read(avp)),
                    avp);
        } else if (avp.is(Avps.ACCOUNTING_AUTH_METHOD)) {
            addMicrosoft(
                    AttributeType.MS_ACCT_AUTH_TYPE,
                    Avps.ACCOUNTING_AUTH_METHOD.read(avp).code());
        } else {
            return false;
        }
        return true;
    }

    private void addMicrosoft(int type, long number) {
        attributes.add(new Attribute(AttributeType.MICROSOFT, type, Attribute.of(type, number).value));
    }

    private void addOctets(int low, int high, long count) {
        attributes.add(Attribute.of(low, count));
        if (count >>> Integer.SIZE != 0) {
            attributes.add(Attribute.of(high, count >>> Integer.SIZE));
        }
    }

    private void addNumber(int type, long number, Avp avp) {
        if (number < 0 || number > MAX_NUMBER) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE, nameOf(avp) + " doesn't fit the 32 bits that RADIUS has for it", avp);
        }
        attributes.add(Attribute.of(type, number));
    }

    /** Text is parted between characters. */
    private void addPieces(int type, byte[] data, boolean text) {
        int from = 0;
        while (from < data.length) {
            int to = Math.min(data.length, from + Attribute.MAX_VALUE);
            while (text
                    && to < data.length
                    && to > from + Attribute.MAX_VALUE - MAX_CONTINUATION_OCTETS
                    && (data[to] & 0xc0) == 0x80) {
                to--;
            }
            attributes.add(Attribute.of(type, Arrays.copyOfRange(data, from, to)));
            from = to;
        }
    }

    /**
     * RFC 4005 section 9.1. Diameter's "unlimited" is a Session-Timeout of 0, or an Authorization-Lifetime of all
     * ones.
     */
    private void addLifetime(AvpContainer message) {
        long timeout = message.find(
                        code == PacketCode.ACCESS_CHALLENGE ? Avps.MULTI_ROUND_TIME_OUT : Avps.SESSION_TIMEOUT)
                .map(Duration::toSeconds)
                .orElse(0L);
        long lifetime = message.find(Avps.AUTHORIZATION_LIFETIME)
                .map(Duration::toSeconds)
                .orElse(MAX_NUMBER);
        if (code == PacketCode.ACCESS_ACCEPT && lifetime != MAX_NUMBER && (timeout == 0 || lifetime <= timeout)) {
            attributes.add(Attribute.of(AttributeType.SESSION_TIMEOUT, Math.max(1, lifetime)));
            attributes.add(Attribute.of(AttributeType.TERMINATION_ACTION, AttributesToAvps.RADIUS_REQUEST));
        } else if (timeout != 0) {
            attributes.add(Attribute.of(AttributeType.SESSION_TIMEOUT, timeout));
        }
    }

    /** Only an AVP without the M bit may be left out (RFC 4005 section 9.6.1). */
    static void leaveOut(Avp avp) {
        if (avp.isMandatory()) {
            throw new InvalidMessageException(
                    ResultCode.AVP_UNSUPPORTED, nameOf(avp) + " is mandatory, and has no RADIUS form", avp);
        }
    }

    static String nameOf(Avp avp) {
        return Dictionary.standard()
                .avp(avp.code(), avp.vendorId())
                .map(AvpDefinition::name)
                .orElse("AVP " + (avp.vendorId() == 0 ? "" : avp.vendorId() + ":") + avp.code());
    }
}
