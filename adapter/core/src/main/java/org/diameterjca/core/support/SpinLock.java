package org.diameterjca.core.support;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * A lock for sections of a few instructions. It costs one atomic operation, half of what a monitor does, and releasing
 * it never has to wake a thread. It is not reentrant.
 */
public final class SpinLock {
    private static final int SPINS = 100;
    private static final int YIELDS = 100;
    private static final long NAP_NANOS = 50_000;

    private final AtomicBoolean held = new AtomicBoolean();

    @SuppressWarnings("ThreadPriorityCheck") // the holder may have lost its core to this very thread
    public void lock() {
        for (int attempts = 0; held.get() || !held.compareAndSet(false, true); attempts++) {
            if (attempts < SPINS) {
                Thread.onSpinWait();
            } else if (attempts < SPINS + YIELDS) {
                Thread.yield();
            } else {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    public void unlock() {
        held.setRelease(false);
    }
}
