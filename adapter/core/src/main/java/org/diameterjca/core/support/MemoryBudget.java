package org.diameterjca.core.support;

import java.util.concurrent.atomic.AtomicLong;

/** Octets that many holders share. A bound on their number alone would multiply to more than a heap has. */
public final class MemoryBudget {
    /** A message up to this size is not counted, so that usual traffic neither pays for a budget nor waits for it. */
    public static final int SMALL_MESSAGE = 4096;

    private static final long LARGEST_MESSAGE = 1 << 24;

    private final long capacity;
    private final AtomicLong taken = new AtomicLong();

    public MemoryBudget(long capacity) {
        this.capacity = capacity;
    }

    public static long heap() {
        return Runtime.getRuntime().maxMemory();
    }

    /** It is modest because a collector may round a large array up to twice its size. */
    public static long shareOfLargeMessages() {
        return Math.max(LARGEST_MESSAGE, heap() / 16);
    }

    /** For those who are not admitted yet. */
    public static MemoryBudget forFirstMessages() {
        return new MemoryBudget(heap() / 64);
    }

    public static MemoryBudget forLargeMessages() {
        return new MemoryBudget(shareOfLargeMessages());
    }

    /** Takes all of the octets or none. */
    public boolean tryTake(long octets) {
        if (taken.addAndGet(octets) > capacity && octets > 0) {
            giveBack(octets);
            return false;
        }
        return true;
    }

    public void giveBack(long octets) {
        taken.addAndGet(-octets);
    }
}
