package org.diameterjca.stack.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.grid.ClusterConfig;
import org.diameterjca.stack.grid.Grid;
import org.diameterjca.stack.grid.TimeLimitedGrid;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.support.WorkQueue;
import org.jspecify.annotations.Nullable;

/**
 * Where the session layer's work runs.
 *
 * @param requests takes a request that has no bean, or returns false
 * @param beats for a cluster's upkeep
 * @param grid a cluster's, with its calls bounded in time
 */
record SessionThreads(
        Executor background,
        Predicate<Runnable> requests,
        Executor beats,
        @Nullable Grid grid,
        Runnable stop) {
    private static final int WORKERS = 8;
    private static final int QUEUE_SIZE = 65_536;
    private static final int REQUEST_WORKERS = 16;
    private static final int BEAT_WORKERS = 2;
    private static final int GRID_WORKERS = 48;

    static SessionThreads allOn(Executor executor, @Nullable Grid grid) {
        return new SessionThreads(executor, always(executor), executor, grid, () -> {});
    }

    static SessionThreads start(Executor threads, NodeConfig config, @Nullable Grid grid) {
        List<WorkQueue<Runnable>> queues = new ArrayList<>();
        Runnable stop = () -> queues.forEach(
                queue -> queue.stop(config.get(Timers.SHUTDOWN_TIMEOUT)).forEach(Runnable::run));
        BiFunction<Integer, Integer, WorkQueue<Runnable>> starter = (workers, size) -> {
            WorkQueue<Runnable> queue = new WorkQueue<>(threads, workers, size, () -> Runnable::run);
            queue.start();
            queues.add(queue);
            return queue;
        };
        if (grid == null) {
            Executor background = orOnCaller(starter.apply(WORKERS, QUEUE_SIZE));
            return new SessionThreads(background, always(background), background, null, stop);
        }
        try {
            // The caller may be a loop, which must not wait for the grid. So requests are refused when their queue is
            // full; the other tasks are timers and answers, which maxSessions and maxPendingRequests bound.
            WorkQueue<Runnable> requests = starter.apply(REQUEST_WORKERS, QUEUE_SIZE);
            Executor background = orOnCaller(starter.apply(WORKERS, Integer.MAX_VALUE));
            Executor beats = orOnCaller(starter.apply(BEAT_WORKERS, QUEUE_SIZE));
            WorkQueue<Runnable> calls = starter.apply(GRID_WORKERS, QUEUE_SIZE);
            Duration timeout = Objects.requireNonNull(
                            config.get(ClusterConfig.CLUSTER).orElse(null))
                    .timeout();
            return new SessionThreads(
                    background, requests::offer, beats, new TimeLimitedGrid(grid, calls::offer, timeout), stop);
        } catch (RejectedExecutionException e) {
            stop.run();
            throw e;
        }
    }

    private static Executor orOnCaller(WorkQueue<Runnable> queue) {
        return task -> {
            if (!queue.offer(task)) {
                task.run();
            }
        };
    }

    private static Predicate<Runnable> always(Executor executor) {
        return task -> {
            executor.execute(task);
            return true;
        };
    }
}
