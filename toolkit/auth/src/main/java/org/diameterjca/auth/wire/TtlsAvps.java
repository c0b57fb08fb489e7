package org.diameterjca.auth.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The AVPs in a TTLS tunnel (RFC 5281 section 10). They look like Diameter's, but the last may lack its padding. */
public final class TtlsAvps {
    /** The AVPs that the server knows. */
    public enum Name {
        USER_NAME(0, 1),
        USER_PASSWORD(0, 2),
        CHAP_PASSWORD(0, 3),
        CHAP_CHALLENGE(0, 60),
        EAP_MESSAGE(0, 79),
        MS_CHAP_RESPONSE(311, 1),
        MS_CHAP_CHALLENGE(311, 11),
        MS_CHAP2_RESPONSE(311, 25),
        MS_CHAP2_SUCCESS(311, 26);

        private final int vendor;
        private final int code;

        Name(int vendor, int code) {
            this.vendor = vendor;
            this.code = code;
        }
    }

    private static final int HEADER = 8;
    private static final int VENDOR_FLAG = 0x80000000;
    private static final int MANDATORY_FLAG = 0x40000000;
    private static final int LENGTH_BITS = 0xffffff;

    private TtlsAvps() {}

    /** The pieces of an EAP-Message are joined. Any other AVP may come only once. */
    public static Map<Name, byte[]> parse(byte[] octets) throws MalformedException {
        Map<Name, byte[]> avps = new EnumMap<>(Name.class);
        ByteBuffer in = ByteBuffer.wrap(octets);
        for (int at = 0; at < octets.length; ) {
            int word = octets.length - at < HEADER ? 0 : in.getInt(at + Integer.BYTES);
            int length = word & LENGTH_BITS;
            int header = (word & VENDOR_FLAG) == 0 ? HEADER : HEADER + Integer.BYTES;
            if (length < header || length > octets.length - at) {
                throw new MalformedException("an AVP in the tunnel has a wrong length, at octet " + at);
            }
            Name name = nameOf(header == HEADER ? 0 : in.getInt(at + HEADER), in.getInt(at));
            if (name == null && (word & MANDATORY_FLAG) != 0) {
                throw new MalformedException("the mandatory AVP " + Integer.toUnsignedString(in.getInt(at))
                        + " in the tunnel is not supported");
            }
            if (name != null && name != Name.EAP_MESSAGE && avps.containsKey(name)) {
                throw new MalformedException(name + " occurs twice in the tunnel");
            }
            if (name != null) {
                avps.merge(name, Arrays.copyOfRange(octets, at + header, at + length), Octets::concat);
            }
            at += padded(length);
        }
        return avps;
    }

    private static @Nullable Name nameOf(int vendor, int code) {
        return Stream.of(Name.values())
                .filter(name -> name.vendor == vendor && name.code == code)
                .findFirst()
                .orElse(null);
    }

    private static int padded(int length) {
        return (length + 3) & ~3;
    }

    /** One AVP, with the M bit. */
    public static byte[] encode(Name name, byte[] data) {
        int length = (name.vendor == 0 ? HEADER : HEADER + Integer.BYTES) + data.length;
        ByteBuffer out = ByteBuffer.allocate(padded(length))
                .putInt(name.code)
                .putInt(MANDATORY_FLAG | (name.vendor == 0 ? 0 : VENDOR_FLAG) | length);
        if (name.vendor != 0) {
            out.putInt(name.vendor);
        }
        return out.put(data).array();
    }
}
