package org.diameterjca.core.testing;

import java.time.Duration;
import java.util.Comparator;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.diameterjca.core.transport.EventLoop;

/** A loop on the test's own thread. Time passes only when the test says so, and tasks run in a fixed order. */
public final class VirtualLoop implements EventLoop {
    private record Task(long due, long number, Runnable action) {}

    private final NavigableSet<Task> tasks =
            new TreeSet<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::number));
    private long now;
    private long lastNumber;

    @Override
    public void execute(Runnable action) {
        schedule(Duration.ZERO, action);
    }

    @Override
    public long nanoTime() {
        return now;
    }

    @Override
    public Timer schedule(Duration delay, Runnable action) {
        Task task = new Task(now + Math.max(0, delay.toNanos()), ++lastNumber, action);
        tasks.add(task);
        return () -> tasks.remove(task);
    }

    /** Runs all that is due now. */
    public void settle() {
        advance(Duration.ZERO);
    }

    public void advance(Duration time) {
        long end = now + time.toNanos();
        while (!tasks.isEmpty() && tasks.first().due() <= end) {
            Task task = tasks.pollFirst();
            now = task.due();
            task.action().run();
        }
        now = end;
    }

    public int plannedTasks() {
        return tasks.size();
    }
}
