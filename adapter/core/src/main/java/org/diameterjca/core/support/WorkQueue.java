package org.diameterjca.core.support;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded queue with long-running workers on the host's threads. The JDK's pools can't be one, since they make their
 * own threads. Adding an item never blocks, so an event loop may do it.
 */
public final class WorkQueue<T> {
    private static final Log LOG = new Log("work");

    /** Spare workers end once they have not been needed for this long. */
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** What one thread does. It is made, used and closed on that thread. */
    public interface Worker<T> {
        void process(T item);

        default void close() {}
    }

    private final Executor host;
    private final WorkerThreads threads;
    private final int capacity;
    private final Supplier<Worker<T>> workers;

    /** An empty one follows the last item. Each worker that takes it puts it back for the next. */
    private final BlockingQueue<Optional<T>> items = new LinkedBlockingQueue<>();

    private final AtomicInteger idle = new AtomicInteger();
    private final AtomicInteger unfinished = new AtomicInteger();
    private volatile long lastAllBusy = System.nanoTime();
    private volatile boolean stopped;

    /** With one worker, the items are processed in order. */
    public WorkQueue(Executor host, int maxWorkers, int capacity, Supplier<Worker<T>> workers) {
        this.threads = new WorkerThreads(host, maxWorkers, this::work);
        this.host = host;
        this.capacity = capacity;
        this.workers = workers;
    }

    /** Starts the first worker, or throws what the host throws. */
    public void start() {
        TrackingExecutor.register(host, () -> !stopped && unfinished.get() > 0);
        threads.add();
    }

    /** False if the queue is full or stopped. */
    public synchronized boolean offer(T item) {
        if (stopped || items.size() >= capacity) {
            return false;
        }
        unfinished.incrementAndGet();
        return items.add(Optional.of(item));
    }

    /** Lets the workers empty the queue for at most this long, then interrupts them. Returns what they didn't begin. */
    public List<T> stop(Duration patience) {
        synchronized (this) {
            stopped = true;
            items.add(Optional.empty());
        }
        return threads.stop(patience, () -> {
            List<Optional<T>> left = new ArrayList<>();
            items.drainTo(left);
            items.add(Optional.empty());
            return left.stream().flatMap(Optional::stream).toList();
        });
    }

    private void work() {
        Worker<T> worker = workers.get();
        for (T item = take(); item != null; item = take()) {
            if (idle.get() == 0 && !stopped) {
                lastAllBusy = System.nanoTime();
                threads.addSpare();
            }
            try {
                worker.process(item);
            } catch (RuntimeException | Error e) {
                LOG.warning("Unexpected error in a worker thread, which continues with the next task", e);
            }
            unfinished.decrementAndGet();
        }
        worker.close();
    }

    /** Null when this worker should end. Two idle ones stay, because only a worker starts another. */
    private @Nullable T take() {
        while (idle.get() < 2 || System.nanoTime() - lastAllBusy < IDLE_NANOS || !items.isEmpty()) {
            idle.incrementAndGet();
            try {
                Optional<T> next = items.poll(IDLE_NANOS, TimeUnit.NANOSECONDS);
                if (next != null) {
                    if (next.isEmpty()) {
                        items.add(next);
                    }
                    return next.orElse(null);
                }
            } catch (InterruptedException e) {
                LOG.debug("An idle worker was interrupted; only stop() ends the last one");
            } finally {
                idle.decrementAndGet();
            }
        }
        return null;
    }
}
