package org.diameterjca.api.nasreq;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.AvpType;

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

    private static final int HEADER = 8;
    private static final int MAX_TAG = 31;
    private static final char ESCAPE = 0xfffd;
    private static final Pattern ESCAPED = Pattern.compile(ESCAPE + "([0-9A-F]{2})");
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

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
                    values.add(text ? unescaped(avp.data()) : avp.data());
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
     * Any octets as text that Diameter allows. A null, or an octet that is not UTF-8, becomes U+FFFD and two
     * hexadecimal digits. Different octets always give different text, so one user's name can't become another's.
     */
    public static String text(byte[] octets) {
        StringBuilder text = new StringBuilder();
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer rest = ByteBuffer.wrap(octets);
        CharBuffer valid = CharBuffer.allocate(octets.length);
        while (rest.hasRemaining()) {
            boolean malformed = decoder.decode(rest, valid.clear(), true).isError();
            // Text that looks like an escape has its U+FFFD escaped, so that it stays different from one.
            text.append(ESCAPED.matcher(valid.flip())
                    .replaceAll(escaped(0xef) + escaped(0xbf) + escaped(0xbd) + "$1")
                    .replace("\0", escaped(0)));
            if (malformed) {
                text.append(escaped(rest.get()));
            }
        }
        return text.toString();
    }

    /** The reverse of {@link #text}. Text that it can't have made is simply encoded as UTF-8. */
    public static byte[] octets(String text) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        Matcher escape = ESCAPED.matcher(text);
        int from = 0;
        while (escape.find()) {
            octets.writeBytes(text.substring(from, escape.start()).getBytes(UTF_8));
            octets.write(HexFormat.fromHexDigits(escape.group(1)));
            from = escape.end();
        }
        octets.writeBytes(text.substring(from).getBytes(UTF_8));
        return from == 0 || text(octets.toByteArray()).equals(text) ? octets.toByteArray() : text.getBytes(UTF_8);
    }

    private static byte[] unescaped(byte[] data) {
        String text = new String(data, UTF_8);
        return text.indexOf(ESCAPE) >= 0 && Arrays.equals(text.getBytes(UTF_8), data) ? octets(text) : data;
    }

    private static String escaped(int octet) {
        return ESCAPE + HEX.toHexDigits((byte) octet);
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
