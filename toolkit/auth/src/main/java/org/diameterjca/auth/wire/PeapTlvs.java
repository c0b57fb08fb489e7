package org.diameterjca.auth.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The TLVs that end PEAP's tunnel ([MS-PEAP] section 2.2.8). */
public final class PeapTlvs {
    /** The EAP type of the packet that carries them. */
    public static final int EAP_TYPE = 33;

    static final int CRYPTOBINDING = 12;
    static final int HEADER = 4;

    private static final int RESULT = 3;
    private static final int MANDATORY = 0x8000;
    private static final int TYPE_BITS = 0x3fff;
    private static final int SUCCESS = 1;
    private static final int FAILURE = 2;

    private final Map<Integer, byte[]> byType;

    private PeapTlvs(Map<Integer, byte[]> byType) {
        this.byType = byType;
    }

    public static byte[] result(boolean success) {
        return Octets.of(MANDATORY >> Byte.SIZE, RESULT, 0, 2, 0, success ? SUCCESS : FAILURE);
    }

    public static PeapTlvs parse(byte[] octets) throws MalformedException {
        Map<Integer, byte[]> byType = new HashMap<>();
        ByteBuffer in = ByteBuffer.wrap(octets);
        for (int at = 0; at < octets.length; ) {
            int end = at + HEADER + (octets.length - at < HEADER ? 0 : in.getChar(at + 2));
            if (end > octets.length) {
                throw new MalformedException("a TLV in the tunnel has a wrong length, at octet " + at);
            }
            int type = in.getChar(at) & TYPE_BITS;
            if (type != RESULT && type != CRYPTOBINDING && (in.getChar(at) & MANDATORY) != 0) {
                throw new MalformedException("the mandatory TLV " + type + " is not supported");
            }
            if (byType.put(type, Arrays.copyOfRange(octets, at, end)) != null) {
                throw new MalformedException("the TLV " + type + " occurs twice");
            }
            at = end;
        }
        return new PeapTlvs(byType);
    }

    public boolean isSuccess() {
        byte[] tlv = byType.get(RESULT);
        return tlv != null && Arrays.equals(Arrays.copyOfRange(tlv, HEADER, tlv.length), Octets.of(0, SUCCESS));
    }

    /** The Cryptobinding TLV, with its header. */
    public Optional<byte[]> cryptobinding() {
        return Optional.ofNullable(byType.get(CRYPTOBINDING));
    }
}
