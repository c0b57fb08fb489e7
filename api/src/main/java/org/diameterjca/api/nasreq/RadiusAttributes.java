package org.diameterjca.api.nasreq;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;
import org.diameterjca.api.radius.RadiusText;

/**
 * RADIUS attributes as they are on the wire, where their AVPs say something else. The RADIUS gateway repairs what
 * Diameter would refuse, such as a repeated attribute or a wrong length, and adds the originals in AVPs without the M
 * bit, which pass through relays.
 */
public final class RadiusAttributes {
    private static final long VENDOR = 32_473;

    /** Its data is the attribute's vendor and number, in four octets each, and then the value. */
    private static final AvpDefinition<byte[]> ORIGINAL =
            AvpDefinition.of("RADIUS-Attribute", 1501, AvpType.OCTET_STRING).vendor(VENDOR);

    /** Its data is the vendor and code of the AVP that follows, in four octets each, and then the tag. */
    private static final AvpDefinition<byte[]> TAG =
            AvpDefinition.of("RADIUS-Tag", 1502, AvpType.OCTET_STRING).vendor(VENDOR);

    private static final AvpDefinition<String> RECORD_SESSION_ID = AvpDefinition.of(
                    "RADIUS-Record-Session-Id", 1503, AvpType.UTF8_STRING)
            .vendor(VENDOR);

    private static final int HEADER = 8;
    private static final int MAX_TAG = 31;

    private RadiusAttributes() {}

    /**
     * The octets of every copy of an attribute as its sender wrote them, in order. A value may have any length. Where
     * nothing was repaired, these are the data of the message's AVPs. Identify a user by the User-Name AVP alone.
     */
    public static List<byte[]> values(AvpContainer message, AvpDefinition<?> attribute) {
        List<byte[]> values = new ArrayList<>();
        for (Avp original : originals(message)) {
            if (original.is(attribute)) {
                values.add(original.data());
            }
        }
        if (values.isEmpty() && message.has(attribute)) {
            boolean text = attribute.type().equals(AvpType.UTF8_STRING);
            for (Avp avp : message.avps()) {
                if (avp.is(attribute)) {
                    values.add(text ? RadiusText.unescaped(avp.data()) : avp.data());
                }
            }
        }
        return values;
    }

    /** The attributes in the message's {@link #original} AVPs, each with its RADIUS number, vendor and octets. */
    public static List<Avp> originals(AvpContainer message) {
        if (!message.has(ORIGINAL)) {
            return List.of();
        }
        return message.getAll(ORIGINAL).stream()
                .filter(data -> data.length >= HEADER)
                .map(data -> Avp.of(
                        numberAt(data, Integer.BYTES),
                        numberAt(data, 0),
                        false,
                        Arrays.copyOfRange(data, HEADER, data.length)))
                .toList();
    }

    /**
     * An AVP that makes the gateway send exactly this attribute. Add one for each copy of the attribute, beside its
     * ordinary AVP. The gateway ignores them if they contradict that AVP, or are passwords or keys.
     *
     * @param attribute has the attribute's RADIUS number, vendor and octets
     */
    public static Avp original(Avp attribute) {
        return ORIGINAL.of(withHeader(attribute, attribute.data()));
    }

    /**
     * An AVP that gives a tag (RFC 2868 section 3) to a Tunneling group or a tunnel's AVP. Add it directly before that.
     *
     * @throws IllegalArgumentException unless the tag is from 0 to 31
     */
    public static Avp tag(int tag, Avp tagged) {
        if (tag < 0 || tag > MAX_TAG) {
            throw new IllegalArgumentException("a tag is 0 to " + MAX_TAG + ", not " + tag);
        }
        return TAG.of(withHeader(tagged, new byte[] {(byte) tag}));
    }

    /** The {@link #tag} of the AVP at this index, if it has one. */
    public static OptionalInt tagAt(List<Avp> avps, int index) {
        if (index == 0 || !avps.get(index - 1).is(TAG)) {
            return OptionalInt.empty();
        }
        byte[] data = avps.get(index - 1).data();
        int tag = data.length > HEADER ? data[HEADER] & MAX_TAG : 0;
        return Arrays.equals(data, withHeader(avps.get(index), new byte[] {(byte) tag}))
                ? OptionalInt.of(tag)
                : OptionalInt.empty();
    }

    /**
     * The Session-Id that the attributes of a record without Class give by themselves. Such a record has its login's
     * Session-Id only while that is known, so a late repeat may have another. This one is the same for all copies.
     */
    public static Optional<String> recordSessionId(AvpContainer record) {
        return record.find(RECORD_SESSION_ID);
    }

    /** The AVP in which a gateway carries the {@link #recordSessionId(AvpContainer)}. */
    public static Avp recordSessionId(String id) {
        return RECORD_SESSION_ID.of(id);
    }

    private static byte[] withHeader(Avp named, byte[] value) {
        return ByteBuffer.allocate(HEADER + value.length)
                .putInt((int) named.vendorId())
                .putInt((int) named.code())
                .put(value)
                .array();
    }

    private static long numberAt(byte[] data, int offset) {
        return Integer.toUnsignedLong(ByteBuffer.wrap(data).getInt(offset));
    }
}
