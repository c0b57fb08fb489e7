package org.diameterjca.core.peer.pending;

import java.time.Duration;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * An outbound request that has no answer yet. One peer holds it at a time, and releases it by exactly one call of an
 * {@code on} method, on that peer's loop.
 */
public abstract class PendingRequest {
    private final Duration timeout;
    private final long start;
    private EventLoop.Timer timer = EventLoop.Timer.NONE;
    private @Nullable SendWindow window;
    private int octets;

    protected PendingRequest(long now, Duration timeout) {
        this.timeout = timeout;
        this.start = now;
    }

    public abstract void onAnswer(Answer answer);

    public abstract void onFailure(DiameterException failure);

    /** It was not sent, and needs routing again. */
    public abstract void onReturned();

    /** It was sent, but the peer has failed (RFC 6733 section 5.5.4). */
    public abstract void onLost(String reason);

    /** Whether a peer other than the one that has it could send it at once. */
    public abstract boolean hasAlternative();

    /** At the deadline, runs {@code forget} and fails with "{@code what} within the timeout". */
    protected final void startTimer(EventLoop loop, String what, Runnable forget) {
        timer = loop.schedule(Duration.ofNanos(start + timeout.toNanos() - loop.nanoTime()), () -> {
            forget.run();
            release().onFailure(new RequestTimeoutException(what + " within " + ValueParsers.format(timeout)));
        });
    }

    /** Stops the timer, and frees the place in the peer's window. */
    public final PendingRequest release() {
        timer.cancel();
        timer = EventLoop.Timer.NONE;
        if (window != null) {
            window.leave(octets);
            window = null;
        }
        return this;
    }

    public final long startTime() {
        return start;
    }

    public final boolean enter(SendWindow next, int length) {
        if (!next.tryEnter(length)) {
            return false;
        }
        window = next;
        octets = length;
        return true;
    }
}
