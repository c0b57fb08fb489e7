package org.diameterjca.core.peer;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;
import org.diameterjca.core.transport.EventLoop;

/**
 * The watchdog of RFC 3539 appendix A, for one connection. The rows of INITIAL and DOWN are {@link Peer}'s, which
 * dials again after Tc.
 */
final class Watchdog {
    private static final long JITTER_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final int ANSWERS_TO_REOPEN = 3;

    enum State {
        OKAY,
        SUSPECT,
        REOPEN,
        DOWN
    }

    interface Actions {
        void sendWatchdog();

        void failover();

        void failback();

        void closeConnection();
    }

    private final EventLoop loop;
    private final long initialNanos;
    private final RandomGenerator random;
    private final Actions actions;
    private State state = State.DOWN;
    private boolean pending;
    private int answers;

    // A message only moves the start; the timer finds out when it fires. That keeps timers off the hot path.
    private long start;
    private long interval;
    private long lastHeard;
    private EventLoop.Timer timer = EventLoop.Timer.NONE;

    Watchdog(EventLoop loop, Duration initial, RandomGenerator random, Actions actions) {
        this.loop = loop;
        this.initialNanos = initial.toNanos();
        this.random = random;
        this.actions = actions;
    }

    State state() {
        return state;
    }

    /** When the last message came, which spares others a look at the clock. */
    long lastHeard() {
        return lastHeard;
    }

    /** "Connection up", from DOWN if the last connection failed and else from INITIAL. */
    void start(boolean afterFailure) {
        state = afterFailure ? State.REOPEN : State.OKAY;
        if (afterFailure) {
            probe();
        }
        setWatchdog();
    }

    /** For a wire that has no watchdog messages. */
    void startIdle() {
        state = State.OKAY;
    }

    /** "Connection down". */
    void stop() {
        state = State.DOWN;
        timer.cancel();
    }

    void onReceive(boolean isWatchdogAnswer) {
        lastHeard = loop.nanoTime();
        boolean awaited = isWatchdogAnswer && pending;
        pending &= !isWatchdogAnswer;
        switch (state) {
            case OKAY -> start = lastHeard;
            case SUSPECT -> {
                start = lastHeard;
                becomeOkay();
            }
            case REOPEN -> {
                // The RFC throws other messages away here. We serve them, so that a returning NAS needn't wait.
                if (awaited && ++answers == ANSWERS_TO_REOPEN) {
                    becomeOkay();
                }
            }
            case DOWN -> {}
        }
    }

    /** Sends a DWR unless one is unanswered, and returns whether it has. Its answer has a whole interval to come. */
    boolean probe() {
        if (pending || state == State.DOWN) {
            return false;
        }
        pending = true;
        start = loop.nanoTime();
        actions.sendWatchdog();
        return true;
    }

    private void onTimer() {
        long left = start + interval - loop.nanoTime();
        if (left > 0) {
            timer = loop.schedule(Duration.ofNanos(left), this::onTimer);
            return;
        }
        setWatchdog();
        if (state == State.SUSPECT || (state == State.REOPEN && pending && answers < 0)) {
            stop();
            actions.closeConnection();
        } else if (!pending) {
            probe();
        } else if (state == State.OKAY) {
            state = State.SUSPECT;
            actions.failover();
        } else {
            answers = -1;
        }
    }

    private void becomeOkay() {
        state = State.OKAY;
        actions.failback();
    }

    private void setWatchdog() {
        start = loop.nanoTime();
        interval = initialNanos + random.nextLong(-JITTER_NANOS, JITTER_NANOS + 1);
        timer = loop.schedule(Duration.ofNanos(interval), this::onTimer);
    }
}
