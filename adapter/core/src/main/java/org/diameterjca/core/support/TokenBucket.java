package org.diameterjca.core.support;

import java.util.concurrent.atomic.AtomicLong;

/** A limit on a rate, which allows a burst of one second's worth. Any thread may use it. */
public final class TokenBucket {
    private static final long SECOND = 1_000_000_000;

    private final long nanosEach;

    /** When the bucket will be full again. */
    private final AtomicLong fullAt;

    public TokenBucket(int perSecond, long now) {
        this.nanosEach = SECOND / perSecond;
        this.fullAt = new AtomicLong(now);
    }

    public boolean tryTake(long now) {
        while (true) {
            long before = fullAt.get();
            long next = (before - now > 0 ? before : now) + nanosEach;
            if (next - now > SECOND) {
                return false;
            }
            if (fullAt.compareAndSet(before, next)) {
                return true;
            }
        }
    }
}
