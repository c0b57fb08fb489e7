package org.diameterjca.core.delivery;

/**
 * One handler of a queue, and the size of its next batch. The size starts at 1, at most doubles from call to call, and
 * shrinks to what the handler gets done in its time. The queue's lock guards it.
 */
final class DeliveryTarget<H> {
    final H handler;

    /** Whether a batch may hold several requests of one session. */
    final boolean joinsSession;

    private final int maxBatch;
    private final long callNanos;
    private long singleCallNanos;
    private int batchLimit = 1;

    DeliveryTarget(H handler, int maxBatch, boolean joinsSession, long callNanos) {
        this.handler = handler;
        this.maxBatch = maxBatch;
        this.joinsSession = joinsSession;
        this.callNanos = callNanos;
    }

    int batchLimit() {
        return batchLimit;
    }

    /** A call that is slow even for one request, as with a slow commit, gains from larger batches and not smaller. */
    void onCall(int requests, long nanos) {
        if (maxBatch > 1) {
            singleCallNanos = requests == 1 ? nanos : singleCallNanos;
            long fitting = requests * Math.max(callNanos, 2 * singleCallNanos) / Math.max(1, nanos);
            batchLimit = (int) Math.max(1, Math.min(fitting, Math.min(2L * batchLimit, maxBatch)));
        }
    }
}
