package org.diameterjca.core.support;

import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/** Runs tasks that may block. Adding a task never blocks, so an event loop may do it. */
public interface TaskExecutor extends Executor {
    /** False if the queue is full, or the executor has stopped. */
    boolean offer(Runnable task);

    /** Lets the workers finish for at most this long, and runs what is left on the caller's thread. */
    default void stop(Duration patience) {}

    @Override
    default void execute(Runnable task) {
        if (!offer(task)) {
            throw new RejectedExecutionException("its queue is full, or the node has stopped");
        }
    }

    /** For tasks that must not be lost: the caller runs one that is refused. */
    default Executor orOnCaller() {
        return task -> {
            if (!offer(task)) {
                task.run();
            }
        };
    }

    /** One that has no threads of its own. */
    static TaskExecutor on(Executor executor) {
        return task -> {
            executor.execute(task);
            return true;
        };
    }
}
