package org.diameterjca.auth.wire;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Cuts one side's TLS messages into the data of EAP packets, and joins the other's (RFC 5216 section 2.1.5). */
public final class TlsFragments {
    /** The flag of the server's first packet. The version in the low bits is 0, for PEAP and TTLS alike. */
    public static final byte START = 0x20;

    /** What a peer may send in one login, in all its messages. */
    public static final int MAX_RECEIVED = 32 * 1024;

    private static final int LENGTH_INCLUDED = 0x80;
    private static final int MORE = 0x40;
    private static final int VERSION = 0x07;

    private final ByteArrayOutputStream incoming = new ByteArrayOutputStream();
    private long announced = -1;
    private int received;
    private ByteBuffer outgoing = ByteBuffer.allocate(0);

    /** Whether the packet has no TLS data, and so acknowledges a fragment. */
    public static boolean isAcknowledgement(byte[] data) {
        return data.length > 0
                && (data[0] & MORE) == 0
                && data.length == ((data[0] & LENGTH_INCLUDED) == 0 ? 1 : 1 + Integer.BYTES);
    }

    /** Takes a packet's data. Returns the message if it is now whole; else the packet must be acknowledged. */
    public Optional<byte[]> receive(byte[] data) throws MalformedException {
        int flags = data.length == 0 ? LENGTH_INCLUDED : data[0];
        int start = (flags & LENGTH_INCLUDED) == 0 ? 1 : 1 + Integer.BYTES;
        if (data.length < start || ((flags & MORE) != 0 && data.length == start)) {
            throw new MalformedException("a TLS fragment is cut short");
        }
        if ((flags & VERSION) != 0) {
            throw new MalformedException("the client wants version " + (flags & VERSION) + " of the method, not 0");
        }
        if (start > 1 && incoming.size() == 0) {
            announced = Integer.toUnsignedLong(ByteBuffer.wrap(data).getInt(1));
        }
        received += data.length - start;
        if (received > MAX_RECEIVED || announced > MAX_RECEIVED) {
            throw new MalformedException("the client sends more than " + MAX_RECEIVED + " octets of TLS");
        }
        incoming.write(data, start, data.length - start);
        if ((flags & MORE) != 0) {
            return Optional.empty();
        }
        if (announced >= 0 && announced != incoming.size()) {
            throw new MalformedException("a TLS message is not as long as its first fragment said");
        }
        byte[] message = incoming.toByteArray();
        incoming.reset();
        announced = -1;
        return Optional.of(message);
    }

    public void send(byte[] message) {
        outgoing = ByteBuffer.wrap(message);
    }

    /** Whether fragments of the message are still to be sent. */
    public boolean isSending() {
        return outgoing.hasRemaining();
    }

    /** The data of the next packet, of at most this many octets. With nothing to send, it is an acknowledgement. */
    public byte[] nextFragment(int room) {
        boolean more = 1 + outgoing.remaining() > room;
        boolean first = more && outgoing.position() == 0;
        ByteBuffer data = ByteBuffer.allocate(Math.min(room, 1 + outgoing.remaining()));
        data.put((byte) ((more ? MORE : 0) | (first ? LENGTH_INCLUDED : 0)));
        if (first) {
            data.putInt(outgoing.remaining());
        }
        outgoing.get(data.array(), data.position(), data.remaining());
        return data.array();
    }
}
