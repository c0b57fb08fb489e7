package org.diameterjca.radius.codec;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Finds the packets in the octets of a connection, by their Length (RFC 6613 section 2.6.4). One thread uses it. */
public final class PacketFramer {
    /** Code, Identifier and Length. */
    private static final int PREFIX = 4;

    private ByteBuffer partial = ByteBuffer.allocate(PREFIX);

    /**
     * Consumes input up to the end of one packet, and returns that if it is whole. After an exception the start of the
     * next packet is unknown.
     */
    public byte @Nullable [] next(ByteBuffer input) throws PacketDroppedException {
        take(input);
        if (partial.capacity() == PREFIX && !partial.hasRemaining()) {
            int length = partial.getChar(2);
            if (length < PacketCodec.HEADER || length > PacketCodec.MAX_LENGTH) {
                throw new PacketDroppedException(
                        RadiusDropCause.MALFORMED,
                        "its Length is " + length + ", not from " + PacketCodec.HEADER + " to "
                                + PacketCodec.MAX_LENGTH);
            }
            partial = ByteBuffer.allocate(length).put(partial.flip());
            take(input);
        }
        if (partial.hasRemaining()) {
            return null;
        }
        byte[] packet = partial.array();
        partial = ByteBuffer.allocate(PREFIX);
        return packet;
    }

    private void take(ByteBuffer input) {
        int count = Math.min(input.remaining(), partial.remaining());
        partial.put(input.slice(input.position(), count));
        input.position(input.position() + count);
    }
}
