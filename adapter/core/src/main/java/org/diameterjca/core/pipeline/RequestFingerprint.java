package org.diameterjca.core.pipeline;

import java.util.random.RandomGenerator;
import org.diameterjca.api.Request;
import org.diameterjca.api.WireAccess;

/**
 * A number for a request's command, end-to-end id and AVPs, Origin-Host among them. It is a polynomial modulo a prime,
 * taken at a secret point: two requests of n words, however chosen, collide with a chance of at most n in 2^61.
 */
public record RequestFingerprint(long point, long square) {
    private static final int BITS = 61;
    private static final long PRIME = (1L << BITS) - 1;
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

    public static RequestFingerprint secret(RandomGenerator random) {
        return new RequestFingerprint(random.nextLong() & PRIME);
    }

    long ofHeader(Request request) {
        return add(add(add(1, request.commandCode()), (int) request.applicationId()), request.endToEndId());
    }

    /** Adds the AVP at that offset, unless agents add or change it. */
    long plusAvp(long sum, Request request, int offset) {
        int flagsAndLength = WireAccess.intAt(request, offset + Integer.BYTES);
        return (flagsAndLength & VENDOR_BIT) == 0 && dependsOnPath(WireAccess.intAt(request, offset))
                ? sum
                : add(sum, request, offset, offset + padded(flagsAndLength));
    }

    /** Of the data of the IETF AVP at that offset. It is never 0. */
    long ofData(Request request, int offset) {
        int end = offset + padded(WireAccess.intAt(request, offset + Integer.BYTES));
        return add(1, request, offset + Long.BYTES, end) | Long.MIN_VALUE;
    }

    long plus(long sum, int word) {
        return add(sum & PRIME, word);
    }

    private static int padded(int flagsAndLength) {
        return ((flagsAndLength & 0xffffff) + 3) & ~3;
    }

    private static boolean dependsOnPath(int code) {
        return code == ROUTE_RECORD
                || code == PROXY_INFO
                || code == DESTINATION_HOST
                || code == DRMP
                || code == OC_SUPPORTED_FEATURES;
    }

    /** Two words at a time, so that only every second product waits for the one before it. */
    private long add(long start, Request request, int from, int to) {
        long sum = start;
        int at = from;
        for (; at + Long.BYTES <= to; at += Long.BYTES) {
            long two = WireAccess.longAt(request, at);
            sum = times(sum + (two >>> Integer.SIZE), square) + times(two & 0xffffffffL, point);
        }
        return at < to ? add(sum, WireAccess.intAt(request, at)) : sum;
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
