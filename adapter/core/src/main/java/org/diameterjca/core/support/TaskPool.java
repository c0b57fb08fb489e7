package org.diameterjca.core.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A bounded thread pool on the host's threads. The JDK's pools can't be one, since they make their own threads. */
public final class TaskPool implements TaskExecutor {
    private static final Log LOG = new Log("work");

    /** Spare workers end once they have not been needed for this long. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** Follows the last task. Each worker that takes it puts it back for the next. */
    private static final Runnable END = () -> {};

    private final WorkerThreads workers;
    private final int capacity;
    private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
    private final AtomicInteger idle = new AtomicInteger();
    private volatile long lastAllBusy = System.nanoTime();
    private volatile boolean stopped;

    private TaskPool(Executor host, int maxWorkers, int capacity) {
        this.capacity = capacity;
        this.workers = new WorkerThreads(host, maxWorkers, this::work);
    }

    /** Starts the first worker, or throws what the host throws. With one worker, tasks run in order. */
    public static TaskPool start(Executor host, int maxWorkers, int capacity) {
        TaskPool pool = new TaskPool(host, maxWorkers, capacity);
        pool.workers.add();
        return pool;
    }

    @Override
    public synchronized boolean offer(Runnable task) {
        return !stopped && tasks.size() < capacity && tasks.offer(task);
    }

    @Override
    public void stop(Duration patience) {
        stopAndDrain(patience).forEach(Runnable::run);
    }

    /** Like {@link #stop}, but returns the tasks that no worker has begun. */
    public List<Runnable> stopAndDrain(Duration patience) {
        synchronized (this) {
            stopped = true;
            tasks.add(END);
        }
        return workers.stop(patience, this::drain);
    }

    private List<Runnable> drain() {
        List<Runnable> left = new ArrayList<>();
        tasks.drainTo(left);
        left.removeIf(END::equals);
        tasks.add(END);
        return left;
    }

    private void work() {
        for (Runnable task = take(); !END.equals(task); task = take()) {
            if (idle.get() == 0 && !stopped) {
                lastAllBusy = System.nanoTime();
                workers.addSpare();
            }
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.warning("A worker failed, and goes on with the next item", e);
            }
        }
    }

    /** {@link #END} when this worker should end. Two idle ones stay, because only a worker starts another. */
    private Runnable take() {
        while (idle.get() < 2 || System.nanoTime() - lastAllBusy < IDLE_NANOS || !tasks.isEmpty()) {
            idle.incrementAndGet();
            try {
                Runnable task = tasks.poll(IDLE_NANOS, TimeUnit.NANOSECONDS);
                if (END.equals(task)) {
                    tasks.add(END);
                }
                if (task != null) {
                    return task;
                }
            } catch (InterruptedException e) {
                LOG.debug("An idle worker was interrupted; only stop() ends the last one");
            } finally {
                idle.decrementAndGet();
            }
        }
        return END;
    }
}
