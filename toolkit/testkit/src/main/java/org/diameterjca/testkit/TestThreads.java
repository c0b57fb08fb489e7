package org.diameterjca.testkit;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import org.diameterjca.core.support.TrackingExecutor;
import org.diameterjca.runtime.embedded.ThreadPerTaskExecutor;

/** The threads of a {@link TestNode}'s handlers. It knows which of the node's queues have work. */
final class TestThreads implements TrackingExecutor {
    final ThreadPerTaskExecutor threads = new ThreadPerTaskExecutor(true);
    private final List<BooleanSupplier> queues = new CopyOnWriteArrayList<>();

    @Override
    public void execute(Runnable task) {
        threads.execute(task);
    }

    @Override
    public void track(BooleanSupplier hasWork) {
        queues.add(hasWork);
    }

    int busyQueues() {
        int busy = 0;
        for (BooleanSupplier queue : queues) {
            busy += queue.getAsBoolean() ? 1 : 0;
        }
        return busy;
    }
}
