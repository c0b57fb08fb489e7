package org.diameterjca.e2e.signature;

import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.diameterjca.api.OverloadException;
import org.jspecify.annotations.Nullable;

/**
 * Runs public-key operations off the event loops. Each source has a bounded queue, and the queues are served in turn,
 * so a peer's flood delays only its own requests.
 */
public final class CryptoExecutor {
    public static final int MAX_PER_LANE = 1000;
    private static final int MAX_IN_ALL = 20_000;
    private static final long MAX_OCTETS_PER_LANE = 16 << 20;
    private static final long MAX_OCTETS_IN_ALL = 128 << 20;

    private record Task(int octets, Runnable work) {}

    private static final class Lane {
        final Queue<Task> tasks = new ArrayDeque<>();
        long octets;
    }

    private final Executor threads;
    private final int maxRunning;
    private final Queue<Runnable> urgent = new ArrayDeque<>();
    private final Map<String, Lane> lanes = new LinkedHashMap<>();
    private int waiting;
    private long waitingOctets;
    private int running;
    private boolean urgentHasTurn;

    public CryptoExecutor(Executor threads, int maxRunning) {
        this.threads = threads;
        this.maxRunning = maxRunning;
    }

    /** For a peer's new request. The result fails with an {@link OverloadException} if the lane is full. */
    public <T> CompletableFuture<T> offer(String source, int octets, Supplier<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        if (!enqueues(source, new Task(octets, () -> run(work, result)))) {
            return CompletableFuture.failedFuture(new OverloadException(
                    "Too many requests from " + source + " are waiting to be signed or verified"));
        }
        wake();
        return result;
    }

    /** For what is bounded elsewhere: answers, and this node's own requests. It gets every second turn. */
    public <T> CompletableFuture<T> submit(Supplier<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        synchronized (this) {
            urgent.add(() -> run(work, result));
        }
        wake();
        return result;
    }

    private static <T> void run(Supplier<T> work, CompletableFuture<T> result) {
        try {
            result.complete(work.get());
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            result.completeExceptionally(e);
        }
    }

    private synchronized boolean enqueues(String source, Task task) {
        if (waiting >= MAX_IN_ALL || waitingOctets >= MAX_OCTETS_IN_ALL) {
            return false;
        }
        Lane lane = lanes.computeIfAbsent(source, name -> new Lane());
        if (lane.tasks.size() >= MAX_PER_LANE || lane.octets >= MAX_OCTETS_PER_LANE) {
            return false;
        }
        lane.tasks.add(task);
        lane.octets += task.octets();
        waiting++;
        waitingOctets += task.octets();
        return true;
    }

    private void wake() {
        synchronized (this) {
            if (running == maxRunning) {
                return;
            }
            running++;
        }
        try {
            threads.execute(this::drain);
        } catch (RejectedExecutionException stopping) {
            drain(); // so that every request still gets its answer
        }
    }

    private void drain() {
        for (Runnable work = next(); work != null; work = next()) {
            work.run();
        }
    }

    private synchronized @Nullable Runnable next() {
        urgentHasTurn = !urgentHasTurn;
        if (!urgent.isEmpty() && (urgentHasTurn || lanes.isEmpty())) {
            return urgent.remove();
        }
        if (lanes.isEmpty()) {
            running--;
            return null;
        }
        String source = lanes.keySet().iterator().next();
        Lane lane = Objects.requireNonNull(lanes.remove(source));
        Task task = lane.tasks.remove();
        lane.octets -= task.octets();
        waiting--;
        waitingOctets -= task.octets();
        if (!lane.tasks.isEmpty()) {
            lanes.put(source, lane);
        }
        return task.work();
    }
}
