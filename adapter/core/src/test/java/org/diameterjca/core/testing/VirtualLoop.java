package org.diameterjca.core.testing;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Random;
import java.util.TreeSet;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * A loop on the test's own thread. Time passes only when the test says so. Tasks run in a fixed order, but for those of
 * different {@linkplain #newSibling siblings}.
 */
public final class VirtualLoop implements EventLoop {
    private record Task(long due, long number, VirtualLoop loop, Runnable action) {}

    /** What a loop shares with its siblings. */
    private static final class Timeline {
        final NavigableSet<Task> tasks =
                new TreeSet<>(Comparator.comparingLong(Task::due).thenComparingLong(Task::number));

        @Nullable
        Random interleaving;

        @Nullable
        VirtualLoop running;

        long now;
        long lastNumber;
    }

    private final Timeline timeline;

    public VirtualLoop() {
        this(new Timeline());
    }

    private VirtualLoop(Timeline timeline) {
        this.timeline = timeline;
    }

    /** Another loop on the same clock. The generator decides which loop goes next when several have a task due. */
    public VirtualLoop newSibling(Random interleaving) {
        timeline.interleaving = interleaving;
        return new VirtualLoop(timeline);
    }

    /** With no siblings, the test's own code counts as running on the loop too. */
    @Override
    public boolean isCurrent() {
        return timeline.interleaving == null || timeline.running == this;
    }

    @Override
    public void execute(Runnable action) {
        schedule(Duration.ZERO, action);
    }

    @Override
    public long nanoTime() {
        return timeline.now;
    }

    @Override
    public Timer schedule(Duration delay, Runnable action) {
        Task task = new Task(timeline.now + Math.max(0, delay.toNanos()), ++timeline.lastNumber, this, action);
        timeline.tasks.add(task);
        return () -> timeline.tasks.remove(task);
    }

    /** Runs all that is due now. */
    public void settle() {
        advance(Duration.ZERO);
    }

    public void advance(Duration time) {
        long end = timeline.now + time.toNanos();
        while (!timeline.tasks.isEmpty() && timeline.tasks.first().due() <= end) {
            Task task = next();
            timeline.tasks.remove(task);
            timeline.now = task.due();
            timeline.running = task.loop();
            task.action().run();
        }
        timeline.running = null;
        timeline.now = end;
    }

    /** The oldest task of one of the loops that have a task due first. */
    private Task next() {
        Task first = timeline.tasks.first();
        if (timeline.interleaving == null) {
            return first;
        }
        Map<VirtualLoop, Task> oldest = new LinkedHashMap<>();
        for (Task task : timeline.tasks) {
            if (task.due() != first.due()) {
                break;
            }
            oldest.putIfAbsent(task.loop(), task);
        }
        return oldest.size() == 1
                ? first
                : List.copyOf(oldest.values()).get(timeline.interleaving.nextInt(oldest.size()));
    }

    public int plannedTasks() {
        return timeline.tasks.size();
    }
}
