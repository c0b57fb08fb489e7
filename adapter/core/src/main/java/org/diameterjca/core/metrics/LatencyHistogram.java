package org.diameterjca.core.metrics;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLongArray;

/** A histogram of about the last minute. One thread writes it, with no atomic operation; any may read it. */
final class LatencyHistogram {

    /** Each power of two has 16 buckets, so none is wider than a sixteenth of its values. */
    private static final int SUB_BITS = 4;

    /** Up to 18 minutes, in nanoseconds. */
    private static final int VALUE_BITS = 40;

    static final int BUCKETS = (VALUE_BITS - SUB_BITS + 1) << SUB_BITS;

    /** Four slices of 17 seconds, of which the newest is still filling. */
    private static final int SLICES = 4;

    private static final int SLICE_BITS = 34;

    private final AtomicLongArray counts = new AtomicLongArray(SLICES * BUCKETS);
    private final AtomicLongArray periods = new AtomicLongArray(SLICES);

    void add(long now, long nanos) {
        long period = now >> SLICE_BITS;
        int slice = (int) period & (SLICES - 1);
        if (periods.getPlain(slice) != period) {
            for (int i = 0; i < BUCKETS; i++) {
                counts.setPlain(slice * BUCKETS + i, 0);
            }
            periods.set(slice, period);
        }
        int at = slice * BUCKETS + bucketOf(Math.max(0, Math.min(nanos, (1L << VALUE_BITS) - 1)));
        counts.setOpaque(at, counts.getPlain(at) + 1);
    }

    void addTo(long[] sum, long now) {
        for (int slice = 0; slice < SLICES; slice++) {
            if ((now >> SLICE_BITS) - periods.get(slice) < SLICES) {
                for (int i = 0; i < BUCKETS; i++) {
                    sum[i] += counts.getOpaque(slice * BUCKETS + i);
                }
            }
        }
    }

    static Optional<Duration> percentile(long[] sum, double percentile) {
        if (!(percentile >= 0 && percentile <= 100)) {
            throw new IllegalArgumentException("A percentile is from 0 to 100, not " + percentile);
        }
        double left = Math.max(1, Math.ceil(Arrays.stream(sum).sum() * percentile / 100));
        for (int bucket = 0; bucket < BUCKETS; bucket++) {
            left -= sum[bucket];
            if (left <= 0) {
                return Optional.of(Duration.ofNanos(highestIn(bucket)));
            }
        }
        return Optional.empty();
    }

    private static int bucketOf(long nanos) {
        int shift = Math.max(0, Long.SIZE - 1 - SUB_BITS - Long.numberOfLeadingZeros(nanos));
        return (shift << SUB_BITS) + (int) (nanos >> shift);
    }

    private static long highestIn(int bucket) {
        int shift = Math.max(0, (bucket >> SUB_BITS) - 1);
        return ((bucket - (shift << SUB_BITS) + 1L) << shift) - 1;
    }
}
