package org.diameterjca.core.transport;

import java.time.Duration;
import java.util.concurrent.Executor;

/** One thread's tasks and timers. Nothing that runs on it may block. A stopped loop throws on {@code execute}. */
public interface EventLoop extends Executor {
    /** A task that has yet to run. */
    interface Timer {
        Timer NONE = () -> {};

        void cancel();
    }

    /** Whether the caller is this loop's thread. */
    default boolean isCurrent() {
        return true;
    }

    /**
     * Runs the task within about a millisecond, or before another thread's next {@link #execute}: many then cost
     * one wake-up and one write.
     */
    default void executeSoon(Runnable task) {
        execute(task);
    }

    /** The same clock on all loops of a network. */
    long nanoTime();

    Timer schedule(Duration delay, Runnable task);
}
