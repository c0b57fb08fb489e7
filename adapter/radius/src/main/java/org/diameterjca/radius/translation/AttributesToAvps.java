package org.diameterjca.radius.translation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ChapAuth;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.radius.RadiusText;
import org.diameterjca.api.value.AccountingAuthMethod;
import org.diameterjca.api.value.ChapAlgorithm;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeEncryption;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;

/** Attributes as AVPs (RFC 4005 section 9, RFC 4072 section 6). A wrong one throws {@link InvalidMessageException}. */
public final class AttributesToAvps {
    static final int MPPE_KEY = 32;
    static final long INVALID_EAP_PACKET = 202;
    static final long RADIUS_REQUEST = 1;

    /** The last second since 1970 that Diameter's Time can say, in the year 2104. */
    static final long LAST_TIME = 4_233_462_143L;

    private static final int CHAP_PASSWORD = 17;

    /** The AVPs that we know get the M bit. RADIUS lets a receiver ignore any other, so Diameter may too. */
    private static final BitSet KNOWN = new BitSet();

    private static final BitSet TEXT = new BitSet();

    static {
        IntStream.range(1, 256)
                .forEach(code -> definitionOf(code).ifPresent(known -> {
                    KNOWN.set(code);
                    TEXT.set(code, known.type().equals(AvpType.UTF8_STRING));
                }));
    }

    private final Packet packet;
    private final List<Avp> avps = new ArrayList<>();
    private final List<Attribute> tunnels = new ArrayList<>();
    private final byte[] masterKey;

    private AttributesToAvps(Packet packet) {
        this.packet = packet;
        this.masterKey = packet.has(AttributeType.EAP_MESSAGE) ? masterKey() : new byte[0];
    }

    /** The caller may change the list. */
    public static List<Avp> of(Packet packet) {
        try {
            return new AttributesToAvps(packet).translate();
        } catch (IllegalArgumentException wrongValue) {
            throw withoutForm(wrongValue);
        }
    }

    public static InvalidMessageException withoutForm(IllegalArgumentException wrongValue) {
        return new InvalidMessageException(
                ResultCode.INVALID_AVP_VALUE, "A value has no Diameter form: " + wrongValue.getMessage());
    }

    /** The AVP with the number of a standard attribute. */
    public static Avp sameAs(int type, byte[] value) {
        return Avp.of(type, 0, KNOWN.get(type), TEXT.get(type) ? escaped(value) : value);
    }

    /** As the attribute's AVP has it. */
    public static String textOf(Attribute attribute) {
        return new String(escaped(attribute.value), UTF_8);
    }

    /** RADIUS text may hold nulls (RFC 2869 section 5), and in practice any octets. Diameter's may not. */
    static byte[] escaped(byte[] text) {
        for (byte octet : text) {
            if (octet <= 0) {
                return RadiusText.of(text).getBytes(UTF_8);
            }
        }
        return text;
    }

    /** The reverse of {@link #sameAs}. */
    static byte[] valueOf(Avp avp) {
        byte[] data = avp.data();
        for (int i = 0; i < data.length && isText((int) avp.code()); i++) {
            if (data[i] < 0) {
                return RadiusText.unescaped(data);
            }
        }
        return data;
    }

    static boolean isText(int type) {
        return TEXT.get(type);
    }

    /** The AVP that Diameter itself defines with an attribute's number. */
    static Optional<AvpDefinition<?>> definitionOf(int type) {
        return Dictionary.standard()
                .avp(type, 0)
                .filter(known -> known.radiusAttribute().isEmpty());
    }

    /** Whether the attribute is a number that Diameter says in an AVP with another code. */
    static boolean isNumberWithoutAvp(int type) {
        return switch (type) {
            case AttributeType.TERMINATION_ACTION,
                    AttributeType.ACCT_STATUS_TYPE,
                    AttributeType.ACCT_INPUT_OCTETS,
                    AttributeType.ACCT_OUTPUT_OCTETS,
                    AttributeType.ACCT_INPUT_PACKETS,
                    AttributeType.ACCT_OUTPUT_PACKETS,
                    AttributeType.ACCT_TERMINATE_CAUSE,
                    AttributeType.ACCT_INPUT_GIGAWORDS,
                    AttributeType.ACCT_OUTPUT_GIGAWORDS -> true;
            default -> false;
        };
    }

    /** Whether Session-Timeout is the time until the user must authenticate again (RFC 4005 section 9.2). */
    static boolean grantsLifetime(Packet packet) {
        return packet.code() == PacketCode.ACCESS_ACCEPT
                && packet.number(AttributeType.SESSION_TIMEOUT, 0) != 0
                && packet.number(AttributeType.TERMINATION_ACTION, 0) == RADIUS_REQUEST;
    }

    private List<Avp> translate() {
        for (Attribute attribute : packet.attributes()) {
            if (attribute.vendor == 0) {
                addStandard(attribute);
            } else {
                addVendors(attribute);
            }
        }
        if (!tunnels.isEmpty()) {
            avps.addAll(TunnelAttributes.toAvps(tunnels));
        }
        addOctets(Avps.ACCOUNTING_INPUT_OCTETS, AttributeType.ACCT_INPUT_OCTETS, AttributeType.ACCT_INPUT_GIGAWORDS);
        addOctets(Avps.ACCOUNTING_OUTPUT_OCTETS, AttributeType.ACCT_OUTPUT_OCTETS, AttributeType.ACCT_OUTPUT_GIGAWORDS);
        if (packet.has(AttributeType.EAP_MESSAGE)) {
            avps.add((isReissue() ? Avps.EAP_REISSUED_PAYLOAD : Avps.EAP_PAYLOAD)
                    .of(packet.joined(AttributeType.EAP_MESSAGE)));
        }
        if (masterKey.length > 0) {
            avps.add(Avps.EAP_MASTER_SESSION_KEY.of(masterKey));
        }
        if (packet.has(AttributeType.NAS_FILTER_RULE)) {
            // RFC 4849 section 2
            Stream.of(new String(packet.joined(AttributeType.NAS_FILTER_RULE), UTF_8).split("\0", -1))
                    .filter(rule -> !rule.isEmpty())
                    .forEach(rule -> avps.add(Avp.of(Avps.NAS_FILTER_RULE.code(), 0, true, rule.getBytes(UTF_8))));
        }
        return avps;
    }

    private void addStandard(Attribute attribute) {
        switch (attribute.type) {
            case AttributeType.CHAP_PASSWORD -> addChap(attribute.sized(CHAP_PASSWORD));
            case AttributeType.SESSION_TIMEOUT -> addTimeout(Duration.ofSeconds(attribute.number()));
            case AttributeType.EVENT_TIMESTAMP ->
                avps.add(Avps.EVENT_TIMESTAMP.of(Instant.ofEpochSecond(attribute.number())));
            case AttributeType.ACCT_INPUT_PACKETS -> avps.add(Avps.ACCOUNTING_INPUT_PACKETS.of(attribute.number()));
            case AttributeType.ACCT_OUTPUT_PACKETS -> avps.add(Avps.ACCOUNTING_OUTPUT_PACKETS.of(attribute.number()));
            case AttributeType.ACCT_TERMINATE_CAUSE ->
                avps.add(Avps.TERMINATION_CAUSE.of(TerminationCauses.toDiameter(attribute.number())));
            case AttributeType.PROXY_STATE,
                    AttributeType.TERMINATION_ACTION,
                    AttributeType.ACCT_STATUS_TYPE,
                    AttributeType.ACCT_INPUT_OCTETS,
                    AttributeType.ACCT_OUTPUT_OCTETS,
                    AttributeType.ACCT_INPUT_GIGAWORDS,
                    AttributeType.ACCT_OUTPUT_GIGAWORDS,
                    AttributeType.EAP_MESSAGE,
                    AttributeType.NAS_FILTER_RULE -> {
                // These count only together with others.
            }
            default -> {
                if (TunnelAttributes.isTagged(attribute.type)) {
                    tunnels.add(attribute);
                } else if (!attribute.is(AttributeType.ERROR_CAUSE) || !isReissue()) {
                    avps.add(sameAs(attribute.type, attribute.value));
                }
            }
        }
    }

    private void addVendors(Attribute attribute) {
        if (attribute.isMicrosoft(AttributeType.MS_ACCT_EAP_TYPE)) {
            avps.add(Avps.ACCOUNTING_EAP_AUTH_METHOD.of(attribute.number()));
        } else if (attribute.isMicrosoft(AttributeType.MS_ACCT_AUTH_TYPE)) {
            avps.add(Avps.ACCOUNTING_AUTH_METHOD.of(AccountingAuthMethod.of((int) attribute.number())));
        } else if (masterKey.length == 0
                || !(attribute.isMicrosoft(AttributeType.MS_MPPE_RECV_KEY)
                        || attribute.isMicrosoft(AttributeType.MS_MPPE_SEND_KEY))) {
            avps.add(attribute.asAvp());
        }
    }

    private void addChap(byte[] password) {
        avps.add(Avps.CHAP_AUTH.of(ChapAuth.builder()
                .chapAlgorithm(ChapAlgorithm.MD5)
                .chapIdent(Arrays.copyOf(password, 1))
                .chapResponse(Arrays.copyOfRange(password, 1, password.length))
                .build()));
    }

    /** RFC 4005 section 9.2. */
    private void addTimeout(Duration timeout) {
        if (packet.code() == PacketCode.ACCESS_CHALLENGE) {
            avps.add(Avps.MULTI_ROUND_TIME_OUT.of(timeout));
        } else if (grantsLifetime(packet)) {
            avps.add(Avps.AUTHORIZATION_LIFETIME.of(timeout));
            avps.add(Avps.RE_AUTH_REQUEST_TYPE.of(ReAuthRequestType.AUTHORIZE_AUTHENTICATE));
        } else {
            avps.add(Avps.SESSION_TIMEOUT.of(timeout));
        }
    }

    private void addOctets(AvpDefinition<Long> counter, int low, int high) {
        if (packet.has(low) || packet.has(high)) {
            avps.add(counter.of(packet.number(high, 0) << Integer.SIZE | packet.number(low, 0)));
        }
    }

    private boolean isReissue() {
        return packet.code() == PacketCode.ACCESS_CHALLENGE
                && packet.number(AttributeType.ERROR_CAUSE, 0) == INVALID_EAP_PACKET;
    }

    /** Empty unless it can be split into the same two keys again. Other keys stay the vendor's AVPs. */
    private byte[] masterKey() {
        byte[] receive = microsoft(AttributeType.MS_MPPE_RECV_KEY);
        byte[] send = microsoft(AttributeType.MS_MPPE_SEND_KEY);
        return receive.length == MPPE_KEY && send.length <= MPPE_KEY
                ? AttributeEncryption.concat(receive, send)
                : new byte[0];
    }

    private byte[] microsoft(int type) {
        return packet.attributes().stream()
                .filter(attribute -> attribute.isMicrosoft(type))
                .map(attribute -> attribute.value)
                .findFirst()
                .orElse(new byte[0]);
    }
}
