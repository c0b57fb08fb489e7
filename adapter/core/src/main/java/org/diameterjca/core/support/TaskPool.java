package org.diameterjca.core.support;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A bounded thread pool on the host's threads. The JDK's pools can't be one, since they make their own threads. */
public final class TaskPool implements TaskExecutor {
    private static final Log LOG = new Log("work");

    /** Spare workers end once they have not been needed for this long. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final int capacity;
    private final WorkerThreads workers;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private int idle;
    private long lastAllBusy = System.nanoTime();
    private boolean stopped;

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
        if (stopped || tasks.size() >= capacity) {
            return false;
        }
        tasks.add(task);
        notify();
        return true;
    }

    @Override
    public void stop(Duration patience) {
        stopAndDrain(patience).forEach(Runnable::run);
    }

    /** Like {@link #stop}, but returns the tasks that no worker has begun. */
    public List<Runnable> stopAndDrain(Duration patience) {
        synchronized (this) {
            stopped = true;
            notifyAll();
        }
        return workers.stop(patience, this::drain);
    }

    private synchronized List<Runnable> drain() {
        List<Runnable> left = List.copyOf(tasks);
        tasks.clear();
        return left;
    }

    private void work() {
        for (Runnable task = take(); task != null; task = take()) {
            if (needsSpare()) {
                workers.addSpare();
            }
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.warning("A worker failed, and goes on with the next item", e);
            }
        }
    }

    private synchronized boolean needsSpare() {
        if (idle == 0) {
            lastAllBusy = System.nanoTime();
        }
        return idle == 0 && !stopped;
    }

    /** Null when this worker should end. The last idle one stays, because only a worker starts another. */
    private synchronized @Nullable Runnable take() {
        while (tasks.isEmpty()) {
            if (stopped || (idle > 1 && System.nanoTime() - lastAllBusy > IDLE_NANOS)) {
                return null;
            }
            idle++;
            try {
                TimeUnit.NANOSECONDS.timedWait(this, IDLE_NANOS);
            } catch (InterruptedException e) {
                LOG.debug("An idle worker was interrupted; only stop() ends the last one");
            } finally {
                idle--;
            }
        }
        // An earlier task may have left the flag set. A stop empties the queue before it interrupts.
        Thread.interrupted();
        return tasks.remove();
    }
}
