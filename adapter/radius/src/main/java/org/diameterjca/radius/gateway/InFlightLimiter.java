package org.diameterjca.radius.gateway;

import java.util.concurrent.CompletableFuture;

/** A limit on the number of RADIUS requests in flight. */
public final class InFlightLimiter {
    private final int limit;
    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
    private int count;
    private boolean stopping;

    public InFlightLimiter(int limit) {
        this.limit = limit;
    }

    boolean begin() {
        if (stopping || count == limit) {
            return false;
        }
        count++;
        return true;
    }

    void end() {
        if (--count == 0 && stopping) {
            drained.complete(true);
        }
    }

    /** Lets no more begin. Completes when the last has ended. */
    public CompletableFuture<Boolean> stop() {
        stopping = true;
        if (count == 0) {
            drained.complete(true);
        }
        return drained;
    }
}
