package org.diameterjca.core.cluster;

import java.util.function.LongSupplier;
import org.diameterjca.core.support.Log;

/** The time of the cluster's oldest member, so that a machine with a wrong clock ends no session early. */
final class ClusterClock {
    private static final Log LOG = new Log("cluster");

    /** A reading is up to a beat old. */
    private static final long USUAL_AGE_MILLIS = 500;

    private static final long TOLERANCE_MILLIS = 2000;

    /** One stray reading may only have been slow on its way. */
    private static final int STRAYS_TO_ACT = 3;

    private final LongSupplier ownMillis;
    private volatile long offset;
    private volatile boolean set;
    private int strays;

    ClusterClock(LongSupplier ownMillis) {
        this.ownMillis = ownMillis;
    }

    long now() {
        return ownMillis.getAsLong() + offset;
    }

    boolean isSet() {
        return set;
    }

    void lead() {
        set = true;
    }

    /** A reading that isn't known to be {@code fresh} may be that of a member long dead. */
    synchronized void follow(long reading, boolean fresh) {
        long ahead = reading + USUAL_AGE_MILLIS - now();
        if (Math.abs(ahead) > TOLERANCE_MILLIS) {
            if (!fresh || (set && ++strays < STRAYS_TO_ACT)) {
                return;
            }
            offset += ahead;
            LOG.warning(
                    "This member's clock is " + Math.abs(offset) / 1000 + " s " + (offset > 0 ? "behind" : "ahead of")
                            + " the oldest member's. Session timers use the oldest member's time");
        }
        strays = 0;
        set = true;
    }
}
