package org.diameterjca.runtime.dispatch;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** The answers that one bean's handlers have promised in a {@link CompletionStage}. */
final class DeferredAnswers {
    private static final Log LOG = new Log("delivery");

    private final int limit;

    private final Set<CompletableFuture<?>> open = ConcurrentHashMap.newKeySet();

    DeferredAnswers(int limit) {
        this.limit = limit;
    }

    boolean isFull() {
        return open.size() >= limit;
    }

    /** Calls {@code finish} once: with the stage's outcome, or with a timeout. */
    @SuppressWarnings("CollectionUndefinedEquality") // identity is meant
    void add(
            CompletionStage<?> stage,
            EventLoop loop,
            Duration timeout,
            BiConsumer<@Nullable Object, @Nullable Throwable> finish) {
        CompletableFuture<@Nullable Object> outcome = new CompletableFuture<>();
        EventLoop.Timer timer = loop.schedule(
                timeout,
                () -> outcome.completeExceptionally(new TimeoutException(
                        "The handler's CompletionStage did not complete within " + ValueParsers.format(timeout))));
        CompletableFuture<?> finished = outcome.whenComplete(finish);
        open.add(finished);
        finished.whenComplete((value, failure) -> {
            open.remove(finished);
            timer.cancel();
        });
        stage.whenComplete((value, failure) -> {
            if (failure == null) {
                outcome.complete(value);
            } else {
                outcome.completeExceptionally(failure);
            }
        });
    }

    void awaitAll(Duration patience) {
        try {
            CompletableFuture.allOf(open.toArray(new CompletableFuture<?>[0]))
                    .exceptionally(reportedAlready -> null)
                    .get(patience.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warning(open.size() + " asynchronous answers were incomplete when their bean stopped");
        }
    }
}
