package org.diameterjca.runtime;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.TaskPool;

/** Completes the stages that applications hold on the server's threads, so that their code never runs on a loop. */
public final class CallbackExecutor {
    private static final int THREADS = 16;

    private final TaskPool queue;
    private final Semaphore freePlaces;
    private final int capacity;

    /** Besides {@code capacity} results, it has room for an event or two of each client session. */
    CallbackExecutor(Executor threads, int capacity, int sessions) {
        this.capacity = capacity;
        this.freePlaces = new Semaphore(capacity);
        this.queue = TaskPool.start(threads, THREADS, (int) Math.min(Integer.MAX_VALUE, capacity + 2L * sessions));
    }

    /** Runs tasks with the class loader of the application that calls this. */
    public Executor forCaller() {
        ClassLoader application = Thread.currentThread().getContextClassLoader();
        return task -> {
            Runnable inApplication = () -> runWith(application, task);
            if (!queue.offer(inApplication)) {
                inApplication.run(); // the adapter has stopped, so this is no loop
            }
        };
    }

    /** For a future that never fails, and whose number something else bounds. */
    public <T> CompletionStage<T> offLoop(CompletableFuture<T> inner) {
        return inner.thenApplyAsync(value -> value, forCaller());
    }

    private static void runWith(ClassLoader application, Runnable task) {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        thread.setContextClassLoader(application);
        try {
            task.run();
        } finally {
            thread.setContextClassLoader(own);
        }
    }

    /** Starts the operation, unless too many results are outstanding or wait for their callbacks. */
    public <T> CompletionStage<T> around(Supplier<CompletableFuture<T>> operation) {
        if (!freePlaces.tryAcquire()) {
            return CompletableFuture.failedFuture(new OverloadException(
                    capacity + " asynchronous sends are unfinished, which is maxPendingRequests"));
        }
        CompletableFuture<T> inner;
        try {
            inner = operation.get();
        } catch (DiameterException e) {
            inner = CompletableFuture.failedFuture(e);
        } catch (RuntimeException e) {
            freePlaces.release();
            throw e;
        }
        CompletableFuture<T> outer = new CompletableFuture<>();
        inner.whenCompleteAsync(
                (value, failure) -> {
                    freePlaces.release();
                    if (failure == null) {
                        outer.complete(value);
                    } else {
                        outer.completeExceptionally(Futures.cause(failure));
                    }
                },
                forCaller());
        return outer;
    }

    void stop(Duration patience) {
        queue.stop(patience);
    }
}
