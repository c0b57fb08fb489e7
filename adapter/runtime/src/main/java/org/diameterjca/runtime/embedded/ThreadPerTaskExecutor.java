package org.diameterjca.runtime.embedded;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Starts a thread for each task, with the class loader of the program that made this. */
public final class ThreadPerTaskExecutor implements Executor {
    private static final AtomicInteger NUMBERS = new AtomicInteger();

    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final @Nullable ClassLoader application = Thread.currentThread().getContextClassLoader();
    private final boolean daemon;

    public ThreadPerTaskExecutor(boolean daemon) {
        this.daemon = daemon;
    }

    @Override
    public void execute(Runnable task) {
        threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
        Thread thread = new Thread(task, "diameter-" + NUMBERS.incrementAndGet());
        thread.setDaemon(daemon);
        thread.setContextClassLoader(application);
        threads.add(thread);
        thread.start();
    }

    /** Whether none of the threads can go on without being woken. */
    public boolean areAllWaiting() {
        return threads.stream()
                .map(Thread::getState)
                .noneMatch(state ->
                        state == Thread.State.RUNNABLE || state == Thread.State.BLOCKED || state == Thread.State.NEW);
    }

    /** Waits at most this long for the threads to end. A handler may call it, so its own thread is left out. */
    public void join(Duration patience) {
        long end = System.nanoTime() + patience.toNanos();
        try {
            for (Thread thread : threads) {
                if (!thread.equals(Thread.currentThread())) {
                    TimeUnit.NANOSECONDS.timedJoin(thread, end - System.nanoTime());
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
