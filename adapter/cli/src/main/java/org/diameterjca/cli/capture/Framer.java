package org.diameterjca.cli.capture;

import java.nio.ByteBuffer;

/** Cuts a stream of octets into messages. Where it has lost their boundaries, it looks for the next sound one. */
final class Framer {
    private static final int HEADER = 20;
    private static final int AVP_HEADER = 8;

    /** Above the adapter's default limit, a length found by searching is more likely chance. */
    private static final int MAX_GUESSED_LENGTH = 1 << 20;

    private final Findings findings;
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private int start;
    private int end;
    private boolean isDiameter;
    private boolean inStep;
    private long skipped;

    /** Unless the stream is {@code expected} to be Diameter, nothing is reported before a message is found in it. */
    Framer(Findings findings, boolean expected) {
        this.findings = findings;
        this.isDiameter = expected;
    }

    boolean isDiameter() {
        return isDiameter;
    }

    long held() {
        return buffer.capacity();
    }

    /** The next octet begins a message, if this is Diameter at all. */
    void atBoundary() {
        inStep = isDiameter;
    }

    void add(Place place, ByteBuffer octets) {
        if (end + octets.limit() > buffer.capacity()) {
            int kept = end - start;
            buffer = ByteBuffer.allocate(2 * kept + octets.limit()).put(0, buffer, start, kept);
            start = 0;
            end = kept;
        }
        buffer.put(end, octets, 0, octets.limit());
        end += octets.limit();
        cut(place, false);
    }

    /** Nothing follows on from the octets so far. Returns how many of them were in no message. */
    long flush(Place place) {
        cut(place, true);
        long left = skipped + end - start;
        start = end;
        skipped = 0;
        inStep = false;
        return left;
    }

    private void cut(Place place, boolean last) {
        while (end - start >= HEADER) {
            int length = buffer.getInt(start) & 0xffffff;
            inStep &= buffer.get(start) == 1 && length >= HEADER;
            int unsound = inStep ? 0 : unsoundOctets(length, last);
            if (unsound > 0) {
                start += unsound;
                skipped += unsound;
            } else if (length > end - start) {
                return;
            } else {
                deliver(place, length);
            }
        }
    }

    /** How far to go on, or 0 if a message may begin here. */
    private int unsoundOctets(int length, boolean last) {
        if (buffer.get(start) != 1
                || length < HEADER + AVP_HEADER
                || length > MAX_GUESSED_LENGTH
                || length % 4 != 0
                || (buffer.get(start + 4) & 0x0f) != 0) {
            return 1;
        }
        boolean whole = length <= end - start;
        if (!whole && last) {
            return 1;
        }
        // Until all is here, only the first AVP is looked at: a walk for each segment would cost the square.
        int checkedUpTo = whole ? length : Math.min(HEADER + 1, end - start - AVP_HEADER + 1);
        int at = HEADER;
        while (at < checkedUpTo) {
            int flagsAndLength = at + AVP_HEADER > length ? 0 : buffer.getInt(start + at + 4);
            int avpLength = flagsAndLength & 0xffffff;
            if ((flagsAndLength & 0x1f000000) != 0 || avpLength < AVP_HEADER || at + avpLength > length) {
                return at == HEADER ? 1 : at;
            }
            at += Octets.padded(avpLength);
        }
        return 0;
    }

    private void deliver(Place place, int length) {
        if (skipped > 0) {
            findings.problem(place, skipped + " octets before this message are not a complete message");
        }
        skipped = 0;
        isDiameter = true;
        inStep = true;
        findings.message(place, Octets.copy(buffer.slice(start, length)));
        start += length;
    }
}
