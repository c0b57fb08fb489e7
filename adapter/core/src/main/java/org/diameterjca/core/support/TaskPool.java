package org.diameterjca.core.support;

import java.time.Duration;
import java.util.concurrent.Executor;

/** A {@link WorkQueue} of tasks. */
public record TaskPool(WorkQueue<Runnable> queue) implements TaskExecutor {
    /** Starts the first worker, or throws what the host throws. */
    public static TaskPool start(Executor host, int maxWorkers, int capacity) {
        WorkQueue<Runnable> queue = new WorkQueue<>(host, maxWorkers, capacity, () -> Runnable::run);
        queue.start();
        return new TaskPool(queue);
    }

    @Override
    public boolean offer(Runnable task) {
        return queue.offer(task);
    }

    @Override
    public void stop(Duration patience) {
        queue.stop(patience).forEach(Runnable::run);
    }
}
