package org.diameterjca.core.delivery;

/**
 * How many workers a queue should have awake. Waking a thread costs more than quick work does, so quick work gets one
 * worker, and one for each core once it has piled up. Work that blocks gets all. The queue's lock guards it.
 */
final class WorkerDemand {
    /** A request that takes longer is taken to block. */
    private static final long QUICK_NANOS = 25_000;

    /** So much quick work must be waiting for another worker to be worth its wake-up. */
    private static final long BACKLOG_NANOS = 200_000;

    private final int cores = Runtime.getRuntime().availableProcessors();

    /** A moving average. One long sample, as when a worker loses its core, can't make it pass for blocking. */
    private long nanosEach = 2 * QUICK_NANOS;

    private int callsInProgress;
    private int tick;
    private int callsOfThisTick;
    private int callsOfLastTick;

    boolean isQuick() {
        return nanosEach < QUICK_NANOS;
    }

    /** The calls in progress, but for those that have lasted a whole tick and so are taken to block. */
    int activeCalls() {
        return callsOfThisTick + callsOfLastTick;
    }

    boolean hasCallInProgress() {
        return callsInProgress > 0;
    }

    boolean wantsAnotherWorker(int ready) {
        return !isQuick() || activeCalls() < (ready * nanosEach > BACKLOG_NANOS ? cores : 1);
    }

    boolean allowsAnotherCall() {
        return !isQuick() || activeCalls() < cores;
    }

    /** Returns what {@link #onEnd} needs. */
    int onBegin() {
        callsInProgress++;
        callsOfThisTick++;
        return tick;
    }

    void onEnd(int begun, int requests, long nanos) {
        callsInProgress--;
        if (begun == tick) {
            callsOfThisTick--;
        } else if (begun == tick - 1) {
            callsOfLastTick--;
        }
        sample(requests == 1 ? nanos : nanos / requests);
    }

    void onTick() {
        if (callsOfLastTick > 0) {
            sample(Long.MAX_VALUE);
        }
        tick++;
        callsOfLastTick = callsOfThisTick;
        callsOfThisTick = 0;
    }

    private void sample(long nanos) {
        nanosEach += (Math.min(nanos, 4 * QUICK_NANOS) - nanosEach) / 16;
    }
}
