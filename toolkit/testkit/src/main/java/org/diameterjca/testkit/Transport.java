package org.diameterjca.testkit;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.diameterjca.runtime.Environment;
import org.diameterjca.runtime.embedded.ThreadPerTaskExecutor;
import org.jspecify.annotations.Nullable;

/** How a test's peer reaches the node under test: in memory, or through real sockets. */
final class Transport {
    /** The longest real time that the kit waits for anything. */
    static final Duration PATIENCE = Duration.ofSeconds(20);

    private final @Nullable TestNode node;
    private final ThreadPerTaskExecutor threadPerTask = new ThreadPerTaskExecutor(true);

    /** Null stands for real sockets. */
    Transport(@Nullable TestNode node) {
        this.node = node;
    }

    Environment environment() {
        return node == null ? Environment.of(threadPerTask) : node.environment();
    }

    /** A {@link TestNode} closes its peers before it stops. */
    void closeWithNode(Runnable close) {
        if (node != null) {
            node.onClose(close);
        }
    }

    /** Waits for the result, and then for what it has set off in a {@link TestNode}. */
    <T> T await(CompletableFuture<T> result, Supplier<String> ifLate) {
        T value = get(result, ifLate);
        if (node != null) {
            node.settle();
        }
        return value;
    }

    /** Takes the next message, when there is one. */
    TestMessage take(BlockingQueue<TestMessage> messages, Supplier<String> ifLate) {
        try {
            TestMessage next = messages.poll(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
            if (next == null) {
                throw late(ifLate);
            }
            return await(CompletableFuture.completedFuture(next), ifLate);
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
    }

    static <T> T get(CompletableFuture<T> result, Supplier<String> ifLate) {
        try {
            return result.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            throw interrupted(e);
        } catch (TimeoutException e) {
            throw late(ifLate);
        } catch (ExecutionException e) {
            Throwable cause = Objects.requireNonNull(e.getCause());
            throw new AssertionError(cause.getMessage() + "\n" + ifLate.get(), cause);
        }
    }

    static AssertionError late(Supplier<String> what) {
        return new AssertionError("Waited for " + PATIENCE.toSeconds() + " seconds. " + what.get());
    }

    private static AssertionError interrupted(InterruptedException e) {
        Thread.currentThread().interrupt();
        return new AssertionError("The test was interrupted", e);
    }

    void joinThreads() {
        threadPerTask.join(PATIENCE);
    }
}
