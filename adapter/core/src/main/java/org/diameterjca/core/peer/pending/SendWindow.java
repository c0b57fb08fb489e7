package org.diameterjca.core.peer.pending;

import java.util.concurrent.atomic.AtomicLong;
import org.diameterjca.core.support.MemoryBudget;

/** The send window of one peer: a bound on its unanswered requests, in number and in octets. Any thread may use it. */
public final class SendWindow {
    /** At most half of what all windows share, so that one slow peer leaves room for the others. */
    private static final long MAX_OCTETS = Math.min(64 << 20, MemoryBudget.shareOfLargeMessages() / 2);

    /** The share is drawn on in whole steps, so that few requests touch it, and each peer has one step of its own. */
    private static final int STEP = 256 << 10;

    /** One number holds both: the count above this many bits, the octets below. */
    private static final int OCTET_BITS = 32;

    private final int size;
    private final MemoryBudget share;
    private final AtomicLong load = new AtomicLong();

    public SendWindow(int size, MemoryBudget share) {
        this.size = size;
        this.share = share;
    }

    public boolean hasRoom() {
        return hasRoom(load.get());
    }

    public int count() {
        return (int) (load.get() >>> OCTET_BITS);
    }

    boolean tryEnter(int octets) {
        for (long now = load.get(); hasRoom(now); now = load.get()) {
            int more = stepsBetween(now, now + octets);
            if (more > 0 && !share.tryTake(more)) {
                return false;
            }
            if (load.compareAndSet(now, now + (1L << OCTET_BITS) + octets)) {
                return true;
            }
            giveBack(more);
        }
        return false;
    }

    void leave(int octets) {
        long now = load.addAndGet(-(1L << OCTET_BITS) - octets);
        giveBack(stepsBetween(now, now + octets));
    }

    private void giveBack(int octets) {
        if (octets > 0) {
            share.giveBack(octets);
        }
    }

    /** In octets. */
    private static int stepsBetween(long lower, long higher) {
        return ((int) higher / STEP - (int) lower / STEP) * STEP;
    }

    private boolean hasRoom(long now) {
        return now >>> OCTET_BITS < size && (int) now < MAX_OCTETS;
    }
}
