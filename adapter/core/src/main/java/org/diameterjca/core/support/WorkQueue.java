package org.diameterjca.core.support;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The delivery queue of a handler: a bounded queue that sheds by priority, with long-running workers.
 *
 * <p>Waking a thread costs more than quick work does. So one worker is woken at a time, and it wakes the next if work
 * is left, which spreads work that blocks over all of them. While work is quick, one worker does it alone, and a second
 * checks each millisecond whether the first has stalled.
 */
public final class WorkQueue<T> {

    /** The most that is worth gathering for {@link #offerAll}. */
    public static final int BATCH = 64;

    private static final Log LOG = new Log("work");
    private static final long QUICK_NANOS = 25_000;
    private static final long WATCH_NANOS = 1_000_000;
    private static final long SPIN_NANOS = 100_000;
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** What one thread does. It is made, used and closed on that thread. */
    public interface Worker<T> {
        void process(T item);

        default void close() {}
    }

    private final WorkerThreads threads;
    private final int capacity;
    private final Supplier<Worker<T>> workers;

    private final ReentrantLock lock = new ReentrantLock();
    private final SheddingQueue<T> items = new SheddingQueue<>();
    private final Deque<WorkerLoop> idle = new ArrayDeque<>();
    private boolean waking;
    private boolean spinning;
    private boolean quick;
    private volatile boolean rushing;
    private boolean watching;
    private long taken;
    private boolean stopped;

    public WorkQueue(Executor host, int maxWorkers, int capacity, Supplier<Worker<T>> workers) {
        this.threads = new WorkerThreads(host, maxWorkers, () -> new WorkerLoop().run());
        this.capacity = capacity;
        this.workers = workers;
    }

    /** Starts the first worker, or throws what the executor throws. */
    public void start() {
        threads.add();
    }

    /** False if the queue is full or stopped. */
    public boolean offer(T item) {
        return offer(item, SheddingQueue.LOWEST_PRIORITY) == null;
    }

    /**
     * Returns what was shed, if anything. A full queue sheds its newest item of the lowest priority, which may be
     * this one. Priority goes from 0, the highest, to 15; it doesn't change the order of work.
     */
    public @Nullable T offer(T item, int priority) {
        lock.lock();
        try {
            T shed = add(item, priority);
            wakeOne();
            return shed;
        } finally {
            lock.unlock();
        }
    }

    /**
     * Likewise for many at the cost of one, adding to {@code shed}.
     *
     * @return whether a quick worker is waiting awake for the one item that there is
     */
    public boolean offerAll(List<T> batch, ToIntFunction<T> priority, List<T> shed) {
        lock.lock();
        try {
            for (T item : batch) {
                T refused = add(item, priority.applyAsInt(item));
                if (refused != null) {
                    shed.add(refused);
                }
            }
            wakeOne();
            return quick && spinning && items.size() == 1;
        } finally {
            lock.unlock();
        }
    }

    private @Nullable T add(T item, int priority) {
        if (stopped) {
            return item;
        }
        items.add(item, priority);
        return items.size() > capacity ? items.removeLeastImportant() : null;
    }

    /** True if more answers follow at once, so the flush can wait. */
    public boolean isRushing() {
        return rushing;
    }

    /** It takes no lock, and may be a moment behind. */
    public int size() {
        return items.size();
    }

    public int capacity() {
        return capacity;
    }

    /** How full it is, from 0 to 1. It takes no lock, and may be a moment behind. */
    public double fill() {
        return Math.min(1, (double) items.size() / capacity);
    }

    /** Takes out all that no worker has begun. */
    public List<T> drain() {
        lock.lock();
        try {
            List<T> waiting = new ArrayList<>();
            while (!items.isEmpty()) {
                waiting.add(items.remove());
            }
            return waiting;
        } finally {
            lock.unlock();
        }
    }

    /** Whether it refuses every item because {@link #stop} has been called, and not because it is full. */
    public boolean isStopped() {
        lock.lock();
        try {
            return stopped;
        } finally {
            lock.unlock();
        }
    }

    /** Lets the workers empty the queue for at most this long, then interrupts them. Returns what they didn't begin. */
    public List<T> stop(Duration patience) {
        lock.lock();
        try {
            stopped = true;
            idle.forEach(runner -> runner.wakeUp.signal());
        } finally {
            lock.unlock();
        }
        return threads.stop(patience, this::drain);
    }

    private void wakeOne() {
        boolean coveredByQuickWorker = quick && watching && threads.count() > idle.size() && items.size() < 4 * BATCH;
        if (!items.isEmpty() && !waking && !idle.isEmpty() && !coveredByQuickWorker) {
            waking = true;
            WorkerLoop runner = idle.pop();
            runner.woken = true;
            runner.wakeUp.signal();
        }
    }

    private final class WorkerLoop {
        private final Condition wakeUp = lock.newCondition();
        private boolean woken;
        private boolean needsSpare;
        private boolean lastWaitWasShort;
        private long busySince;
        private long takenSince;

        void run() {
            Worker<T> worker = workers.get();
            for (T item = take(); item != null; item = take()) {
                if (needsSpare) {
                    threads.addSpare();
                }
                process(worker, item);
            }
            worker.close();
        }

        private void process(Worker<T> worker, T item) {
            try {
                worker.process(item);
            } catch (RuntimeException | Error e) {
                LOG.warning("A worker failed, and goes on with the next item", e);
            }
        }

        /** Null when this worker should end. */
        private @Nullable T take() {
            lock.lock();
            try {
                while (items.isEmpty()) {
                    // The last idle worker stays, because nothing but a worker starts another.
                    if (stopped || (!awaitWork() && !idle.isEmpty())) {
                        return null;
                    }
                }
                Thread.interrupted(); // left by an earlier item: stop() empties the queue before it interrupts
                T item = items.remove();
                taken++;
                takenSince++;
                rushing = quick && !items.isEmpty() && taken % (BATCH / 2) != 0;
                wakeOne();
                needsSpare = idle.isEmpty() && !waking;
                return item;
            } finally {
                lock.unlock();
            }
        }

        /**
         * Whether work has come. Going to sleep costs more than a short wait, so it spins if the last wait was short.
         */
        private boolean awaitWork() {
            long start = System.nanoTime();
            if (takenSince > 0) {
                quick = start - busySince < takenSince * QUICK_NANOS;
            }
            boolean work = (lastWaitWasShort && !waking && threads.count() - idle.size() == 1 && spin(start))
                    || (!stopped && sleep());
            busySince = System.nanoTime();
            takenSince = 0;
            lastWaitWasShort = busySince - start < 2 * SPIN_NANOS;
            return work || stopped;
        }

        @SuppressWarnings("ThreadPriorityCheck") // it must not keep a core from a thread that has work
        private boolean spin(long start) {
            waking = true;
            spinning = true;
            lock.unlock();
            try {
                while (items.size() == 0 && System.nanoTime() - start < SPIN_NANOS) {
                    Thread.yield();
                }
            } finally {
                lock.lock();
            }
            waking = false;
            spinning = false;
            return !items.isEmpty();
        }

        /** Whether work woke it. */
        @SuppressWarnings("WaitNotInLoop") // the loop is in take()
        private boolean sleep() {
            woken = false;
            try {
                if (quick && !watching && threads.count() - idle.size() > 1) {
                    idle.addLast(this);
                    superviseBusyWorker();
                } else {
                    idle.push(this);
                }
                if (!woken && !stopped && items.isEmpty()) {
                    wakeUp.awaitNanos(IDLE_NANOS);
                }
            } catch (InterruptedException e) {
                LOG.debug("An idle worker was interrupted; only stop() ends the last one");
            }
            if (woken) {
                waking = false;
            } else {
                idle.remove(this);
            }
            return woken || !items.isEmpty();
        }

        /**
         * Lasts while the work goes quickly. Meanwhile one busy worker is left to itself: this one steps in if it
         * blocks.
         */
        private void superviseBusyWorker() throws InterruptedException {
            watching = true;
            try {
                long seen;
                do {
                    seen = taken;
                    wakeUp.awaitNanos(WATCH_NANOS);
                } while (!woken && !stopped && taken - seen >= WATCH_NANOS / QUICK_NANOS / 2);
            } finally {
                watching = false;
            }
        }
    }
}
