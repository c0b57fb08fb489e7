package org.diameterjca.auth.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** An EAP Request or Response (RFC 3748 section 4.1). */
public final class EapPacket {
    public static final int REQUEST = 1;
    public static final int RESPONSE = 2;
    public static final int SUCCESS = 3;
    public static final int FAILURE = 4;

    public static final int IDENTITY = 1;
    public static final int NAK = 3;

    /** The octets before the data: Code, Identifier, Length and Type. */
    public static final int HEADER = 5;

    private final int code;
    private final int id;
    private final int type;
    private final byte[] data;

    public EapPacket(int code, int id, int type, byte[] data) {
        this.code = code;
        this.id = id & 0xff;
        this.type = type;
        this.data = data;
    }

    /** A Success or a Failure, which has no type and no data (section 4.2). */
    public static byte[] result(int code, int id) {
        return new byte[] {(byte) code, (byte) id, 0, HEADER - 1};
    }

    /** Octets past its Length are padding. */
    public static EapPacket parse(byte[] octets) throws MalformedException {
        int length = octets.length >= HEADER ? ByteBuffer.wrap(octets).getChar(2) : 0;
        if (length < HEADER || length > octets.length) {
            throw new MalformedException("an EAP packet has no type, or is shorter than its Length");
        }
        return new EapPacket(
                octets[0] & 0xff, octets[1], octets[HEADER - 1] & 0xff, Arrays.copyOfRange(octets, HEADER, length));
    }

    public int code() {
        return code;
    }

    public int id() {
        return id;
    }

    public int type() {
        return type;
    }

    /** It is not copied, and must not be changed. */
    public byte[] data() {
        return data;
    }

    public byte[] encode() {
        int length = HEADER + data.length;
        return ByteBuffer.allocate(length)
                .put((byte) code)
                .put((byte) id)
                .putChar((char) length)
                .put((byte) type)
                .put(data)
                .array();
    }
}
