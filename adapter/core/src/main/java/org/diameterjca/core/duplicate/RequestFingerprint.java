package org.diameterjca.core.duplicate;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Request;

/**
 * A number for a request's command, end-to-end id and AVPs, Origin-Host among them. It is a polynomial modulo a prime,
 * taken at a secret point: two requests of n words, however chosen, collide with a chance of at most n in 2^61.
 */
record RequestFingerprint(long point, long square) {
    static final int NEIGHBOUR_BITS = 6;

    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;
    private static final int HEADER = 20;
    private static final int ORIGIN_HOST = 264;
    private static final int VENDOR_BIT = 0x80000000;

    // What agents add or change, so that two copies of a request differ in it.
    private static final int ROUTE_RECORD = 282;
    private static final int PROXY_INFO = 284;
    private static final int DESTINATION_HOST = 293;
    private static final int DRMP = 301;
    private static final int OC_SUPPORTED_FEATURES = 621;

    RequestFingerprint(long point) {
        this(point, times(point, point));
    }

    static RequestFingerprint secret(RandomGenerator random) {
        return new RequestFingerprint(random.nextLong() & PRIME);
    }

    long of(Request request) {
        long sum = add(add(add(1, request.commandCode()), (int) request.applicationId()), request.endToEndId());
        ByteBuffer octets = request.asByteBuffer();
        for (int at = HEADER; at < octets.limit(); ) {
            int end = endOf(octets, at);
            if ((octets.getInt(at + 4) & VENDOR_BIT) != 0 || !dependsOnPath(octets.getInt(at))) {
                sum = add(sum, octets, at, end);
            }
            at = end;
        }
        return sum;
    }

    /** The same for 64 requests in a row from one host, so that the memory which they touch lies together. */
    long ofNeighbours(Request request) {
        long sum = add(1, request.endToEndId() >>> NEIGHBOUR_BITS);
        ByteBuffer octets = request.asByteBuffer();
        int at = HEADER;
        while (at < octets.limit() && octets.getInt(at) != ORIGIN_HOST) {
            at = endOf(octets, at);
        }
        return at < octets.limit() ? add(sum, octets, at, endOf(octets, at)) : sum;
    }

    private static int endOf(ByteBuffer octets, int avp) {
        return avp + (((octets.getInt(avp + 4) & 0xffffff) + 3) & ~3);
    }

    private static boolean dependsOnPath(int code) {
        return code == ROUTE_RECORD
                || code == PROXY_INFO
                || code == DESTINATION_HOST
                || code == DRMP
                || code == OC_SUPPORTED_FEATURES;
    }

    /** Two words at a time, so that only every second product waits for the one before it. */
    private long add(long start, ByteBuffer octets, int from, int to) {
        long sum = start;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            long two = octets.getLong(at);
            sum = times(sum + (two >>> Integer.SIZE), square) + times(two & 0xffffffffL, point);
        }
        return at < to ? add(sum, octets.getInt(at)) : sum;
    }

    private long add(long sum, int word) {
        return times(sum + Integer.toUnsignedLong(word), point);
    }

    private static long times(long factor, long other) {
        long low = factor * other;
        long folded = (low & PRIME) + ((Math.multiplyHigh(factor, other) << (Long.SIZE - BITS)) | (low >>> BITS));
        return (folded & PRIME) + (folded >>> BITS);
    }
}
