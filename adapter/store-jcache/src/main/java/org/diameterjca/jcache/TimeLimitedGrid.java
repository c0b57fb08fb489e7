package org.diameterjca.jcache;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.ClusterSettings;
import org.diameterjca.core.cluster.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * JCache has no timeouts, so a call runs on another thread while its caller waits a bounded time, unless the grid can
 * start it without blocking. After a timeout calls fail at once, until the late one returns or as long again has
 * passed. So no queue builds up behind the grid.
 */
public final class TimeLimitedGrid implements KeyValueStore {
    private final KeyValueStore grid;
    private final Predicate<Runnable> threads;
    private final Duration timeout;
    private volatile @Nullable OverdueCall late;

    private record OverdueCall(Future<?> call, long refuseUntil) {}

    /** {@code threads} takes a task, or returns false. */
    public TimeLimitedGrid(KeyValueStore grid, Predicate<Runnable> threads, Duration timeout) {
        this.grid = grid;
        this.threads = threads;
        this.timeout = timeout;
    }

    @Override
    public @Nullable String get(String key) {
        return call(() -> Optional.ofNullable(grid.get(key))).orElse(null);
    }

    @Override
    public Map<String, String> getAll(Set<String> keys) {
        return keys.isEmpty() ? Map.of() : call(() -> grid.getAll(keys));
    }

    @Override
    public boolean replace(String key, @Nullable String expected, @Nullable String next) {
        checkNotOverdue();
        Future<Boolean> started = grid.startReplace(key, expected, next);
        return started != null ? await(started) : call(() -> grid.replace(key, expected, next));
    }

    /** All are started before the first is awaited, if the grid can do that. */
    @Override
    public Set<String> removeAll(Map<String, String> expected) {
        checkNotOverdue();
        Map<String, Future<Boolean>> removals = new HashMap<>();
        expected.forEach((key, value) -> {
            Future<Boolean> started = grid.startReplace(key, value, null);
            removals.put(key, started != null ? started : CompletableFuture.completedFuture(replace(key, value, null)));
        });
        removals.values().removeIf(removal -> !await(removal));
        return removals.keySet();
    }

    @Override
    public void put(String key, @Nullable String value) {
        call(() -> {
            grid.put(key, value);
            return true;
        });
    }

    @Override
    public Supplier<Map<String, String>> scan() {
        Supplier<Map<String, String>> pages = call(grid::scan);
        return () -> call(pages::get);
    }

    private void checkNotOverdue() {
        OverdueCall last = late;
        if (last != null && !last.call().isDone() && System.nanoTime() - last.refuseUntil() < 0) {
            throw tooSlow();
        }
    }

    private <T> T call(Callable<T> operation) {
        checkNotOverdue();
        long deadline = System.nanoTime() + timeout.toNanos();
        FutureTask<T> call = new FutureTask<>(() -> {
            if (System.nanoTime() - deadline > 0) {
                throw tooSlow(); // nobody waits for it any more
            }
            return operation.call();
        });
        if (!threads.test(call)) {
            throw new SessionStoreException("The data grid is overloaded, or the node is stopping", null);
        }
        return await(call);
    }

    private <T> T await(Future<T> call) {
        try {
            return call.get(timeout.toNanos(), TimeUnit.NANOSECONDS);
        } catch (TimeoutException e) {
            late = new OverdueCall(call, System.nanoTime() + timeout.toNanos());
            throw tooSlow();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SessionStoreException("The wait for the grid was interrupted", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof SessionStoreException known
                    ? known
                    : new SessionStoreException("The grid failed: " + e.getCause(), e.getCause());
        }
    }

    private SessionStoreException tooSlow() {
        return ClusterSettings.timedOut("The grid", timeout);
    }
}
