package org.diameterjca.core.metrics;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import java.util.WeakHashMap;
import org.diameterjca.core.transport.Link;

/**
 * Frames messages as a pcap file (draft-ietf-opsawg-pcap). Whatever the transport was, each link becomes a TCP stream
 * between its real addresses, with this node on port 3868: Wireshark then decodes it with no setting.
 */
final class PcapFormat {

    private static final int MAGIC = 0xa1b2c3d4;
    private static final int LINKTYPE_RAW = 101;
    private static final int SNAP_LENGTH = 0xffff;
    private static final int RECORD_HEADER = 16;
    private static final int IPV4_HEADER = 20;
    private static final int IPV6_HEADER = 40;
    private static final int TCP_HEADER = 20;
    private static final int MAX_SEGMENT = 65_000;
    private static final byte TCP = 6;
    private static final byte HOP_LIMIT = 64;
    private static final short PUSH_AND_ACK = 0x5018;
    private static final int OWN_PORT = 3868;
    private static final int FIRST_PORT = 49_152;
    private static final int PORTS = 16_384;

    /** One side of a stream. */
    private static final class End {
        final byte[] address;
        final int port;
        int sequence = 1;

        End(byte[] address, int port) {
            this.address = address;
            this.port = port;
        }
    }

    private record Ends(End own, End peer) {}

    private final Map<Link, Ends> streams = new WeakHashMap<>();
    private int streamCount;

    static byte[] fileHeader() {
        return ByteBuffer.allocate(24)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(SNAP_LENGTH)
                .putInt(LINKTYPE_RAW)
                .array();
    }

    byte[] packets(Instant time, Link link, boolean sent, byte[] message) {
        Ends ends = streams.computeIfAbsent(link, this::endsOf);
        End from = sent ? ends.own() : ends.peer();
        End to = sent ? ends.peer() : ends.own();
        int headers = (from.address.length == 4 ? IPV4_HEADER : IPV6_HEADER) + TCP_HEADER;
        int segments = (message.length + MAX_SEGMENT - 1) / MAX_SEGMENT;
        ByteBuffer out = ByteBuffer.allocate(segments * (RECORD_HEADER + headers) + message.length);
        for (int at = 0; at < message.length; at += MAX_SEGMENT) {
            int length = Math.min(MAX_SEGMENT, message.length - at);
            out.putInt((int) time.getEpochSecond()).putInt(time.getNano() / 1000);
            out.putInt(headers + length).putInt(headers + length);
            putIpHeader(out, from, to, TCP_HEADER + length);
            out.putShort((short) from.port)
                    .putShort((short) to.port)
                    .putInt(from.sequence)
                    .putInt(to.sequence);
            out.putShort(PUSH_AND_ACK).putShort((short) 0xffff).putInt(0);
            out.put(message, at, length);
            from.sequence += length;
        }
        return out.array();
    }

    private Ends endsOf(Link link) {
        byte[] peer = link.remoteAddress().getAddress();
        byte[] own = link.localAddresses().stream()
                .map(InetAddress::getAddress)
                .filter(address -> address.length == peer.length)
                .findFirst()
                .orElse(new byte[peer.length]);
        return new Ends(new End(own, OWN_PORT), new End(peer, FIRST_PORT + streamCount++ % PORTS));
    }

    /** Checksums stay 0, as in a capture on a card that computes them. */
    private static void putIpHeader(ByteBuffer out, End from, End to, int payload) {
        if (from.address.length == 4) {
            out.putShort((short) 0x4500)
                    .putShort((short) (IPV4_HEADER + payload))
                    .putInt(0);
            out.put(HOP_LIMIT).put(TCP).putShort((short) 0);
        } else {
            out.putInt(0x6000_0000).putShort((short) payload).put(TCP).put(HOP_LIMIT);
        }
        out.put(from.address).put(to.address);
    }
}
