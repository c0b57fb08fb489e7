package org.diameterjca.core.cluster;

import java.util.function.LongSupplier;

/**
 * Keeps a member that was paused from bringing ended sessions back. On a grid, such a member wakes up with its own old
 * copy of the data, which the grid merges later. So it serves no session until every member has scanned the merged
 * grid, and the others keep their ended sessions on the grid while a member may be in that state. Any thread may use
 * it.
 */
final class SplitBrainGuard {
    /** The longest pause that is guarded against. */
    static final long LONGEST_PAUSE_MILLIS = 15 * 60_000;
    /** The others may drop a member that is paused for this long. */
    private static final long PAUSE_MILLIS = 8000;
    /** After this long, a fenced member takes the others to have died during its pause. */
    private static final long LONGEST_FENCE_MILLIS = 5 * 60_000;

    private final LongSupplier ownMillis;
    private final boolean enabled;
    private volatile long lastTick;
    private volatile long fencedUntil;
    private volatile long keepEndsUntil;
    private boolean pauseIsNew;

    SplitBrainGuard(LongSupplier ownMillis, boolean enabled) {
        this.ownMillis = ownMillis;
        this.enabled = enabled;
        this.lastTick = ownMillis.getAsLong();
    }

    /** An event loop calls it each second, so only a pause of the whole process leaves a gap. */
    synchronized void tick() {
        long now = ownMillis.getAsLong();
        if (enabled && now - lastTick > PAUSE_MILLIS) {
            fencedUntil = now + LONGEST_FENCE_MILLIS;
            pauseIsNew = true;
        }
        lastTick = now;
    }

    /** True once after each pause. */
    synchronized boolean takePause() {
        tick();
        boolean paused = pauseIsNew;
        pauseIsNew = false;
        return paused;
    }

    boolean isFenced() {
        long now = ownMillis.getAsLong();
        return enabled && (now - lastTick > PAUSE_MILLIS || now < fencedUntil);
    }

    synchronized void unfence() {
        if (!pauseIsNew) {
            fencedUntil = 0;
        }
    }

    synchronized void keepEndsFor(long millis) {
        keepEndsUntil = Math.max(keepEndsUntil, ownMillis.getAsLong() + millis);
    }

    boolean keepsEnds() {
        return enabled && ownMillis.getAsLong() < keepEndsUntil;
    }
}
