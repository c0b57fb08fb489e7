package org.diameterjca.cli.capture;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One direction of an SCTP association: bundled and fragmented DATA (RFC 9260) and I-DATA (RFC 8260) chunks. */
final class SctpStream implements Flows.Flow {
    private static final int DATA = 0;
    private static final int INTERLEAVED_DATA = 64;
    private static final int ENDING = 1;
    private static final int BEGINNING = 2;
    private static final int UNORDERED = 4;
    private static final int DIAMETER_PAYLOAD = 46;
    private static final int REMEMBERED_CHUNKS = 1 << 16;

    private final Findings findings;
    private final Framer framer;
    private final Set<Integer> seen = new LinkedHashSet<>();
    private final Fragments bySequence = new Fragments();
    private final Map<List<Integer>, Fragments> byMessage = new HashMap<>();
    private long heldByMessage;
    private boolean labelled;
    private @Nullable Place lastFragment;

    SctpStream(Findings findings, boolean expected) {
        this.findings = findings;
        this.framer = new Framer(findings, expected);
    }

    /** The tag, not the addresses, tells associations apart: each end may have several. Made-up captures have none. */
    static String key(IpPacket packet, Place place) {
        int tag = packet.payload().getInt(4);
        return tag == 0 ? place.way() : "sctp " + packet.sourcePort() + " " + packet.destinationPort() + " " + tag;
    }

    void add(Place place, ByteBuffer packet) {
        int at = 12;
        while (at + 4 <= packet.limit() && Octets.u16(packet, at + 2) >= 4) {
            int length = Octets.u16(packet, at + 2);
            int type = Octets.u8(packet, at);
            int header = type == DATA ? 16 : 20;
            if ((type == DATA || type == INTERLEAVED_DATA) && length > header) {
                if (at + length <= packet.limit()) {
                    addChunk(place, packet.slice(at, length), header);
                } else {
                    report(place, "a chunk was cut off by the capture's snapshot length");
                }
            }
            at += Octets.padded(length);
        }
    }

    private void addChunk(Place place, ByteBuffer chunk, int header) {
        int sequence = chunk.getInt(4);
        if (!seen.add(sequence)) {
            return;
        }
        if (seen.size() > REMEMBERED_CHUNKS) {
            seen.remove(seen.iterator().next());
        }
        int flags = chunk.get(1);
        boolean first = (flags & BEGINNING) != 0;
        boolean last = (flags & ENDING) != 0;
        labelled |= first && chunk.getInt(header - 4) == DIAMETER_PAYLOAD;
        ByteBuffer data = Octets.from(chunk, header);
        byte[] whole;
        if (chunk.get(0) == DATA) {
            whole = bySequence.add(sequence, sequence + 1, first, last, data);
        } else {
            List<Integer> message = List.of(Octets.u16(chunk, 8), flags & UNORDERED, chunk.getInt(12));
            Fragments fragments = byMessage.computeIfAbsent(message, key -> new Fragments());
            int position = first ? 0 : chunk.getInt(16);
            heldByMessage -= fragments.held();
            whole = fragments.add(position, position + 1, first, last, data);
            heldByMessage += fragments.held();
            if (fragments.held() == 0) {
                byMessage.remove(message);
            }
        }
        if (whole == null) {
            lastFragment = place;
        } else {
            deliver(place, whole);
        }
    }

    private void deliver(Place place, byte[] whole) {
        framer.atBoundary();
        framer.add(place, ByteBuffer.wrap(whole));
        long left = framer.flush(place);
        if (left > 0) {
            report(place, left + " octets are not a complete message");
        }
    }

    private void report(Place place, String problem) {
        if (labelled || framer.isDiameter()) {
            findings.problem(place, problem);
        }
    }

    @Override
    public long held() {
        return bySequence.held() + 4 * heldByMessage + framer.held() + seen.size() * (long) Flows.OVERHEAD / 2;
    }

    @Override
    public void end() {
        if (lastFragment != null && bySequence.held() + heldByMessage > 0) {
            report(lastFragment, "fragments of a message are not in the capture");
        }
    }
}
