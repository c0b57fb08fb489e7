package org.diameterjca.radius.gateway;

import java.net.InetAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** A limit on the number of RADIUS requests in flight. Any thread may use it. */
public final class InFlightLimiter {
    /** Beyond the limit there is room for this part of it again, for the senders that have little in flight. */
    private static final int RESERVE = 8;

    /** A sender with less than this part of the limit in flight may use the reserve. */
    private static final int LITTLE = 100;

    private final int limit;
    private final Map<InetAddress, Integer> bySender = new HashMap<>();
    private final CompletableFuture<Boolean> drained = new CompletableFuture<>();
    private int count;
    private boolean stopping;

    public InFlightLimiter(int limit) {
        this.limit = limit;
    }

    public synchronized boolean begin() {
        return tryBegin(limit);
    }

    /** So that one sender's flood keeps no other out. */
    synchronized boolean begin(InetAddress sender) {
        boolean begun = tryBegin(
                count >= limit && bySender.getOrDefault(sender, 0) < limit / LITTLE ? limit + limit / RESERVE : limit);
        if (begun) {
            bySender.merge(sender, 1, Integer::sum);
        }
        return begun;
    }

    private boolean tryBegin(int bound) {
        if (stopping || count >= bound) {
            return false;
        }
        count++;
        return true;
    }

    public synchronized void end() {
        if (--count == 0 && stopping) {
            drained.complete(true);
        }
    }

    synchronized void end(InetAddress sender) {
        bySender.computeIfPresent(sender, (same, held) -> held == 1 ? null : held - 1);
        end();
    }

    /** Lets no more begin. Completes when the last has ended. */
    public synchronized CompletableFuture<Boolean> stop() {
        stopping = true;
        if (count == 0) {
            drained.complete(true);
        }
        return drained;
    }
}
