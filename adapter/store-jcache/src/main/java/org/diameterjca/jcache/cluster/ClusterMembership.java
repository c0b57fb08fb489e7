package org.diameterjca.jcache.cluster;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.transport.Network;
import org.diameterjca.jcache.grid.ClusterRequestForwarder;
import org.diameterjca.jcache.grid.FailureDetector;
import org.diameterjca.jcache.grid.Grid;
import org.diameterjca.jcache.grid.TimeLimitedGrid;
import org.jspecify.annotations.Nullable;

/**
 * This node's work as a member of a cluster: its heartbeat, its share of session expiry, and reaching a NAS through
 * other members.
 */
public final class ClusterMembership implements SessionCluster {
    private static final Log LOG = new Log("cluster");
    private static final int SWEEP_TASKS = 8;
    private static final int BEAT_WORKERS = 2;
    private static final int GRID_WORKERS = 48;
    private static final int QUEUE_SIZE = 65_536;

    private final SessionContext context;
    private final SessionContext upkeep;
    private final FailureDetector members;
    private final GridStore store;
    private final ClusterRequestForwarder forwarder;
    private final SessionEndNotifier endNotifier;
    private final List<Consumer<? super SessionEndEvent>> listeners = new CopyOnWriteArrayList<>();
    private final List<TaskExecutor> pools;
    private volatile boolean stopped;
    private String trouble = "";

    /** The beat has an executor of its own, so that a busy member doesn't seem dead. */
    private ClusterMembership(SessionContext own, Grid grid, Executor beats, List<TaskExecutor> pools) {
        NodeContext node = own.node();
        this.pools = pools;
        String id = Long.toString(own.random().nextLong() >>> 12, Character.MAX_RADIX);
        this.members = new FailureDetector(grid, id, node.config().originHost(), own.epochMillis());
        this.context = new SessionContext(node, own.loop(), own.background(), members::now, own.random());
        this.upkeep = new SessionContext(node, own.loop(), beats, members::now, own.random());
        this.store = new GridStore(grid, members, node.config(), own.random());
        this.endNotifier = new SessionEndNotifier(context, store, members, listeners);
        this.forwarder = new ClusterRequestForwarder(
                grid,
                members,
                context::send,
                context.background(),
                context.config().get(Timers.REQUEST_TIMEOUT));
    }

    /** For a grid whose calls may hang: each gets at most the timeout. */
    public static ClusterMembership of(SessionContext own, Grid grid, Duration timeout) {
        Network network = own.node().network();
        TaskExecutor beats = network.newExecutor(BEAT_WORKERS, QUEUE_SIZE);
        try {
            TaskExecutor calls = network.newExecutor(GRID_WORKERS, QUEUE_SIZE);
            return new ClusterMembership(
                    own, new TimeLimitedGrid(grid, calls::offer, timeout), beats.orOnCaller(), List.of(beats, calls));
        } catch (RejectedExecutionException e) {
            beats.stop(Duration.ZERO);
            throw e;
        }
    }

    /** For a grid that never blocks. */
    static ClusterMembership of(SessionContext own, Grid grid) {
        return new ClusterMembership(own, grid, own.background(), List.of());
    }

    @Override
    public SessionContext context() {
        return context;
    }

    @Override
    public SessionStore store() {
        return store;
    }

    @Override
    public EndNotifier endNotifier() {
        return endNotifier;
    }

    @Override
    public List<Consumer<? super SessionEndEvent>> listeners() {
        return listeners;
    }

    @Override
    public boolean hasMember(String host) {
        return members.hosts().contains(host);
    }

    @Override
    public void start(Consumer<StoredSession> onDue) {
        beat();
        upkeep.later(ClusterRequestForwarder.POLL_INTERVAL, this::poll);
        context.later(FailureDetector.BEAT, () -> sweep(onDue));
    }

    @Override
    public void stop() {
        stopped = true;
        forwarder.stop();
        try {
            members.leave();
        } catch (SessionStoreException e) {
            LOG.warning("The other members were not told that this one stops. " + e.getMessage());
        }
        pools.forEach(pool -> pool.stop(context.config().get(Timers.SHUTDOWN_TIMEOUT)));
    }

    private void beat() {
        try {
            members.beat(!listeners.isEmpty(), endNotifier.settled());
            report("");
        } catch (SessionStoreException e) {
            report(String.valueOf(e.getMessage()));
        } finally {
            repeat(upkeep, FailureDetector.BEAT, this::beat);
        }
    }

    /** The other tasks fail quietly, since the beat tells of an outage. */
    private synchronized void report(String now) {
        if (now.isEmpty() && !trouble.isEmpty()) {
            LOG.info("The grid is available again");
        } else if (!now.equals(trouble) && !stopped) {
            LOG.warning("Logins and STRs get 3004 until the grid is available. " + now);
        }
        trouble = now;
    }

    private void poll() {
        try {
            forwarder.poll();
        } catch (SessionStoreException e) {
            LOG.debug("No forwarded request was read. " + e.getMessage());
        } finally {
            repeat(upkeep, ClusterRequestForwarder.POLL_INTERVAL, this::poll);
        }
    }

    /** Each end waits for the grid several times, so they are spread over tasks. */
    private void sweep(Consumer<StoredSession> onDue) {
        CompletableFuture.supplyAsync(() -> store.due(context.now()), Runnable::run)
                .thenCompose(due -> spread(due, onDue).thenApply(done -> due.isEmpty()))
                .whenComplete((finished, failure) -> {
                    if (failure != null && !(Futures.cause(failure) instanceof SessionStoreException)) {
                        LOG.warning("The sweep failed", failure);
                    }
                    repeat(
                            context,
                            failure == null && !finished ? Duration.ZERO : FailureDetector.BEAT,
                            () -> sweep(onDue));
                });
    }

    private CompletableFuture<Void> spread(List<StoredSession> due, Consumer<StoredSession> onDue) {
        int tasks = Math.min(SWEEP_TASKS, due.size());
        return CompletableFuture.allOf(IntStream.range(0, tasks)
                .mapToObj(task -> due.subList(task * due.size() / tasks, (task + 1) * due.size() / tasks))
                .map(share -> CompletableFuture.runAsync(() -> share.forEach(onDue), context.background()))
                .toArray(CompletableFuture<?>[]::new));
    }

    private void repeat(SessionContext where, Duration delay, Runnable task) {
        if (!stopped) {
            where.later(delay, task);
        }
    }

    @Override
    public CompletableFuture<Answer> send(Request request, String likeliest) {
        List<String> others = new ArrayList<>(members.others());
        others.sort(Comparator.comparing(member -> !member.equals(likeliest)));
        return orThrough(others.iterator(), request, context.send(request));
    }

    @Override
    public String writerOf(String sessionId) {
        return store.writerOf(sessionId);
    }

    private CompletableFuture<Answer> orThrough(
            Iterator<String> others, Request request, CompletableFuture<Answer> attempt) {
        return attempt.exceptionallyComposeAsync(
                failure -> foundNoWay(Futures.cause(failure)) && others.hasNext() && !stopped
                        ? orThrough(others, request, forwarder.ask(others.next(), request))
                        : attempt,
                context.background());
    }

    private static boolean foundNoWay(@Nullable Throwable failure) {
        return failure instanceof NoRouteException
                || (failure instanceof ErrorAnswerException error
                        && error.answer()
                                .find(Avps.RESULT_CODE)
                                .filter(result -> result.equals(ResultCode.UNABLE_TO_DELIVER)
                                        || result.equals(ResultCode.REALM_NOT_SERVED))
                                .isPresent());
    }
}
