package org.diameterjca.testkit;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * The one event loop of a {@link TestNode} and its peers. Its clock stands still until the test moves it. Timers of
 * under a second also run out in real time, because the node's own housekeeping depends on them.
 */
final class TestLoop implements EventLoop {
    private static final Log LOG = new Log("node");
    private static final Duration SHORT = Duration.ofSeconds(1);

    private record Planned(long due, long number, Runnable task) {}

    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final NavigableSet<Planned> timers =
            new ConcurrentSkipListSet<>(Comparator.comparingLong(Planned::due).thenComparingLong(Planned::number));
    private final AtomicLong numbers = new AtomicLong();
    private final ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(1, this::newThread);
    private volatile @Nullable Thread thread;
    private volatile long now;

    private Thread newThread(Runnable work) {
        Thread made = new Thread(work, "diameter-test-loop");
        made.setDaemon(true);
        thread = made;
        return made;
    }

    @Override
    public boolean isCurrent() {
        return Thread.currentThread().equals(thread);
    }

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public void execute(Runnable task) {
        tasks.add(task);
        executor.execute(this::runTasks);
    }

    @Override
    public EventLoop.Timer schedule(Duration delay, Runnable task) {
        Planned timer = new Planned(now + Math.max(0, delay.toNanos()), numbers.incrementAndGet(), task);
        timers.add(timer);
        if (delay.compareTo(SHORT) < 0) {
            executor.schedule(() -> fire(timer), delay.toNanos(), TimeUnit.NANOSECONDS);
        }
        return () -> timers.remove(timer);
    }

    private void fire(Planned timer) {
        if (timers.remove(timer)) {
            tasks.add(timer.task());
            runTasks();
        }
    }

    private void runTasks() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            try {
                task.run();
            } catch (RuntimeException | Error e) {
                LOG.warning("A task of the test node failed", e);
            }
        }
    }

    /** Runs the loop's tasks, and then asks the question on the loop. */
    CompletableFuture<Boolean> ask(BooleanSupplier question) {
        return CompletableFuture.supplyAsync(
                () -> {
                    runTasks();
                    return question.getAsBoolean();
                },
                executor);
    }

    boolean hasTasks() {
        return !tasks.isEmpty();
    }

    /** On the loop: moves the clock from timer to timer. It returns false if the condition has ended that early. */
    boolean advanceTo(long end, BooleanSupplier pauses) {
        while (!pauses.getAsBoolean() && !hasTasks()) {
            Planned next = timers.ceiling(new Planned(Long.MIN_VALUE, 0, () -> {}));
            if (next == null || next.due() > end) {
                now = end;
                return true;
            }
            now = Math.max(now, next.due());
            fire(next);
        }
        return false;
    }

    void stop() {
        executor.shutdownNow();
    }
}
