package org.diameterjca.core.session;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.LongSupplier;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.transport.EventLoop;

/**
 * What the parts of the session layer share.
 *
 * @param loop for timers
 * @param background for work that may block, but runs no application's code
 * @param epochMillis the time, which no step of the system's clock disturbs
 */
public record SessionContext(
        NodeContext node, EventLoop loop, Executor background, LongSupplier epochMillis, RandomGenerator random) {
    static SessionContext of(NodeContext node, Executor background) {
        EventLoop loop = node.network().nextLoop();
        long startMillis = node.clock().millis();
        long startNanos = loop.nanoTime();
        return new SessionContext(
                node, loop, background, () -> startMillis + (loop.nanoTime() - startNanos) / 1_000_000, node.random());
    }

    public long now() {
        return epochMillis.getAsLong();
    }

    public NodeConfig config() {
        return node.config();
    }

    public CompletableFuture<Answer> send(Request request) {
        return node.send(request, config().get(Timers.REQUEST_TIMEOUT));
    }

    /** Runs the task in the background after the delay, unless the node has stopped. */
    public EventLoop.Timer later(Duration delay, Runnable task) {
        try {
            return loop.schedule(delay, () -> background.execute(task));
        } catch (RejectedExecutionException stopped) {
            return EventLoop.Timer.NONE;
        }
    }
}
