package org.diameterjca.core.support;

import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;

/** A host that must know when the node has nothing left to do, as the test kit must before it moves its clock. */
public interface TrackingExecutor extends Executor {
    /** The supplier says whether one queue has work that waits or runs. */
    void track(BooleanSupplier hasWork);

    /** Does nothing with any other host. */
    static void register(Executor host, BooleanSupplier hasWork) {
        if (host instanceof TrackingExecutor tracking) {
            tracking.track(hasWork);
        }
    }
}
