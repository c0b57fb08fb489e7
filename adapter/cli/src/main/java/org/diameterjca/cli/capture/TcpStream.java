package org.diameterjca.cli.capture;

import java.nio.ByteBuffer;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One direction of a TCP connection: puts segments in order, and drops what is sent again. */
final class TcpStream implements Flows.Flow {
    private static final int SYN = 0x02;
    private static final int ACK = 0x10;
    private static final int MAX_WAITING = 16 << 20;

    private record Segment(Place place, ByteBuffer octets, int missing) {}

    private final Findings findings;
    private final Framer framer;

    /** By position: sequence numbers that count from {@link #origin} and don't wrap. */
    private final TreeMap<Long, Segment> waiting = new TreeMap<>();

    private @Nullable Place latest;
    private int origin;
    private long next;
    private long waitingOctets;
    private OptionalInt acknowledges = OptionalInt.empty();

    TcpStream(Findings findings, boolean expected) {
        this.findings = findings;
        this.framer = new Framer(findings, expected);
    }

    /** What this direction has confirmed of the other. */
    OptionalInt acknowledges() {
        return acknowledges;
    }

    void add(Place place, IpPacket packet, OptionalInt acknowledged) {
        ByteBuffer tcp = packet.payload();
        int flags = Octets.u8(tcp, 13);
        boolean opens = (flags & SYN) != 0;
        int sequence = tcp.getInt(4) + (opens ? 1 : 0);
        ByteBuffer data = Octets.from(tcp, (Octets.u8(tcp, 12) >> 4) * 4);
        acknowledges = (flags & ACK) != 0 ? OptionalInt.of(tcp.getInt(8)) : acknowledges;
        if (!opens && data.limit() + packet.missing() == 0) {
            return;
        }
        if (latest == null || (opens && sequence != origin)) {
            end();
            origin = sequence;
            next = 0;
            if (opens) {
                framer.atBoundary();
            }
        }
        latest = place;
        long position = position(sequence);
        if (position < 0 && data.limit() > 1 && framer.isDiameter()) { // one octet is a keep-alive
            findings.problem(place, "this segment lies before the first one that was captured, and is left out");
        }
        hold(position, new Segment(place, data, packet.missing()));
        drain(place);
        // What the receiver has confirmed is not sent again, so the capture has missed it.
        while (!waiting.isEmpty()
                && (waitingOctets > MAX_WAITING
                        || (acknowledged.isPresent() && position(acknowledged.getAsInt()) >= waiting.firstKey()))) {
            skipGap();
        }
    }

    private long position(int sequence) {
        return next + (sequence - (origin + (int) next));
    }

    private void hold(long position, Segment segment) {
        Segment other = waiting.get(position);
        if (other == null || other.octets().limit() < segment.octets().limit()) {
            waiting.put(position, segment);
            waitingOctets += weight(segment) - (other == null ? 0 : weight(other));
        }
    }

    private static long weight(Segment segment) {
        return 4L * Flows.OVERHEAD + segment.octets().limit();
    }

    /** A message belongs to the last of the frames that it waited for. */
    private void drain(Place since) {
        Place place = since;
        while (!waiting.isEmpty() && waiting.firstKey() <= next) {
            long position = waiting.firstKey();
            Segment segment = waiting.pollFirstEntry().getValue();
            waitingOctets -= weight(segment);
            place = segment.place().frame() > place.frame() ? segment.place() : place;
            long captured = position + segment.octets().limit();
            if (captured > next) {
                framer.add(place, Octets.from(segment.octets(), (int) (next - position)));
                next = captured;
            }
            if (captured + segment.missing() > next) {
                lose(place, captured + segment.missing(), "were cut off by the capture's snapshot length");
            }
        }
    }

    private void skipGap() {
        Place place = waiting.firstEntry().getValue().place();
        lose(place, waiting.firstKey(), "before this segment are not in the capture");
        drain(place);
    }

    private void lose(Place place, long upTo, String how) {
        framer.flush(place);
        if (framer.isDiameter()) {
            findings.problem(place, (upTo - next) + " octets " + how);
        }
        next = upTo;
    }

    @Override
    public long held() {
        return waitingOctets + framer.held();
    }

    @Override
    public void end() {
        while (!waiting.isEmpty()) {
            skipGap();
        }
        Place place = latest;
        if (place != null) {
            long left = framer.flush(place);
            if (left > 0 && framer.isDiameter()) {
                findings.problem(place, "the last " + left + " octets of the stream are not a complete message");
            }
        }
    }
}
