package org.diameterjca.jdbc;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.ClusterSettings;
import org.diameterjca.core.support.TaskExecutor;

/**
 * Group commit: one thread at a time takes all the calls that are waiting, and makes one call of them. Nothing waits to
 * fill a batch. Each caller waits a bounded time, since a driver may not.
 *
 * @param <T> one caller's part
 * @param <R> the result of a batch, which all its callers get
 */
final class CallBatcher<T, R> {
    private static final int MAX_BATCH = 1024;

    private record Call<T, R>(T part, CompletableFuture<R> result) {}

    private final Function<List<T>, R> operation;
    private final TaskExecutor threads;
    private final Duration timeout;
    private final Queue<Call<T, R>> waiting = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean running = new AtomicBoolean();

    CallBatcher(Function<List<T>, R> operation, TaskExecutor threads, Duration timeout) {
        this.operation = operation;
        this.threads = threads;
        this.timeout = timeout;
    }

    R call(T part) {
        Call<T, R> call = new Call<>(part, new CompletableFuture<>());
        waiting.add(call);
        if (running.compareAndSet(false, true) && !threads.offer(this::drain)) {
            running.set(false);
            waiting.remove(call);
            throw new SessionStoreException("The session database is overloaded, or the node is stopping", null);
        }
        try {
            return call.result().get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            waiting.remove(call);
            throw ClusterSettings.timedOut("The session database", timeout);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SessionStoreException("The wait for the session database was interrupted", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof SessionStoreException known
                    ? known
                    : new SessionStoreException("The session database failed: " + e.getCause(), e.getCause());
        }
    }

    private void drain() {
        do {
            List<Call<T, R>> batch = Stream.generate(waiting::poll)
                    .limit(MAX_BATCH)
                    .takeWhile(Objects::nonNull)
                    .toList();
            try {
                if (!batch.isEmpty()) {
                    R result = operation.apply(batch.stream().map(Call::part).toList());
                    batch.forEach(call -> call.result().complete(result));
                }
            } catch (RuntimeException | Error e) {
                batch.forEach(call -> call.result().completeExceptionally(e));
            } finally {
                running.set(false);
            }
        } while (!waiting.isEmpty() && running.compareAndSet(false, true));
    }
}
