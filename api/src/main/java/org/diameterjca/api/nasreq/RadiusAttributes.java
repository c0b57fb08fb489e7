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
 * Gives access to the original RADIUS attributes of a message that passes through the RADIUS gateway.
 *
 * <p>The gateway repairs what Diameter would reject, such as a repeated attribute or a wrong length, so an AVP can
 * differ from the attribute that the NAS sent. The gateway then adds the original attributes in extra AVPs. These do
 * not have the M bit, so they pass through relays.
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
     * Returns the value of every occurrence of an attribute, exactly as it was sent and in order. A value may have any
     * length. If nothing was repaired, these are the data of the message's own AVPs. Do not use this to identify a
     * user: rely only on the User-Name AVP for that.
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

    /** Returns the attributes in the message's {@link #original} AVPs, each with its RADIUS type, vendor and value. */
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
     * Returns an AVP that makes the gateway send exactly this attribute. Add one for each occurrence of the attribute,
     * in addition to its ordinary AVP. The gateway ignores them if they contradict that AVP, or if they are passwords
     * or keys.
     *
     * @param attribute an AVP with the attribute's RADIUS type as its code, and the attribute's vendor and value
     */
    public static Avp original(Avp attribute) {
        return ORIGINAL.of(withHeader(attribute, attribute.data()));
    }

    /**
     * Returns an AVP that assigns a tag (RFC 2868 section 3) to a Tunneling group or a tunnel AVP. Add it to the
     * message directly before the AVP that it tags.
     *
     * @throws IllegalArgumentException unless the tag is from 0 to 31
     */
    public static Avp tag(int tag, Avp tagged) {
        if (tag < 0 || tag > MAX_TAG) {
            throw new IllegalArgumentException("a tag must be 0 to " + MAX_TAG + ", not " + tag);
        }
        return TAG.of(withHeader(tagged, new byte[] {(byte) tag}));
    }

    /** Returns the {@link #tag} of the AVP at this index, if it has one. */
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
     * Returns the Session-Id that is derived from the attributes alone, for a RADIUS accounting record without Class.
     * Such a record is given its login's Session-Id only while the gateway still knows that login, so a late
     * retransmission may get a different one. This id is the same for all copies of the record.
     */
    public static Optional<String> recordSessionId(AvpContainer record) {
        return record.find(RECORD_SESSION_ID);
    }

    /** Returns the AVP in which the gateway carries the {@link #recordSessionId(AvpContainer)}. */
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
