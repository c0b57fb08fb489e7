package org.diameterjca.core.support;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The threads of one queue, taken from the host. Asking a container for a thread may block, so whoever adds work never
 * does: each worker starts a spare one, ahead of need.
 */
public final class WorkerThreads {
    private static final Log LOG = new Log("work");

    private final Executor host;
    private final int maxWorkers;
    private final Runnable work;
    private final Set<Thread> running = new HashSet<>();
    private final CountDownLatch allEnded = new CountDownLatch(1);

    /** Those that run, and the one that is starting. */
    private volatile int count;

    private volatile boolean starting;

    public WorkerThreads(Executor host, int maxWorkers, Runnable work) {
        this.host = host;
        this.maxWorkers = maxWorkers;
        this.work = work;
    }

    /** Starts a worker unless one is starting or the limit is reached, and throws what the host throws. */
    public void add() {
        if (starting || count >= maxWorkers || !reserve()) {
            return;
        }
        try {
            host.execute(this::run);
        } catch (RuntimeException e) {
            starting = false;
            onEnded();
            throw e;
        }
    }

    /** For a worker that has left none idle. It goes on alone if the host has no thread. */
    public void addSpare() {
        try {
            add();
        } catch (RejectedExecutionException e) {
            LOG.warning("The server gave no thread for another worker: " + e.getMessage());
        }
    }

    private synchronized boolean reserve() {
        if (starting || count >= maxWorkers) {
            return false;
        }
        starting = true;
        count = count + 1;
        return true;
    }

    private void run() {
        synchronized (this) {
            starting = false;
            running.add(Thread.currentThread());
        }
        try {
            work.run();
        } finally {
            synchronized (this) {
                running.remove(Thread.currentThread());
                onEnded();
            }
        }
    }

    private synchronized void onEnded() {
        count = count - 1;
        if (count == 0) {
            allEnded.countDown();
        }
    }

    /** Waits for the workers to end. Then it takes what they have not begun, interrupts them and waits once more. */
    public <T> List<T> stop(Duration patience, Supplier<List<T>> drain) {
        await(patience.toNanos());
        List<T> left = drain.get();
        synchronized (this) {
            running.forEach(Thread::interrupt);
        }
        await(Math.min(patience.toNanos(), TimeUnit.SECONDS.toNanos(1)));
        return left;
    }

    private void await(long nanos) {
        try {
            if (count > 0 && !allEnded.await(nanos, TimeUnit.NANOSECONDS)) {
                LOG.debug(count + " workers are still busy");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
