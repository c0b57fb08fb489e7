package org.diameterjca.stack.session;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.grid.ClusterRequestForwarder;
import org.diameterjca.stack.grid.FailureDetector;
import org.diameterjca.stack.grid.Grid;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.support.Futures;
import org.diameterjca.stack.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * This node's work as a member of a cluster: its heartbeat, its share of session expiry, and reaching a NAS through
 * other members.
 */
final class ClusterMembership {
    private static final Log LOG = new Log("cluster");
    private static final int SWEEP_TASKS = 8;

    private final SessionContext context;
    private final SessionContext upkeep;
    private final FailureDetector members;
    private final GridStore store;
    private final ClusterRequestForwarder forwarder;
    private volatile boolean stopped;
    private String trouble = "";

    /** The beat has an executor of its own, so that a busy member doesn't seem dead. */
    ClusterMembership(SessionContext own, Grid grid, Executor beats) {
        Node node = own.node();
        String id = Long.toString(own.random().nextLong() >>> 12, Character.MAX_RADIX);
        this.members = new FailureDetector(grid, id, node.config().originHost(), own.epochMillis());
        this.context = new SessionContext(node, own.loop(), own.background(), members::now, own.random());
        this.upkeep = new SessionContext(node, own.loop(), beats, members::now, own.random());
        this.store = new GridStore(grid, members, node.config(), own.random());
        this.forwarder = new ClusterRequestForwarder(
                grid,
                members,
                context::send,
                context.background(),
                context.config().get(Timers.REQUEST_TIMEOUT));
    }

    /** With the cluster's time. */
    SessionContext context() {
        return context;
    }

    SessionStore store() {
        return store;
    }

    FailureDetector members() {
        return members;
    }

    /** Blocks for the first beat. {@code onDue} must change the session that it gets. */
    void start(SessionTable table, Consumer<StoredSession> onDue) {
        beat(table);
        upkeep.later(ClusterRequestForwarder.POLL_INTERVAL, this::poll);
        context.later(FailureDetector.BEAT, () -> sweep(onDue));
    }

    void stop() {
        stopped = true;
        forwarder.stop();
        try {
            members.leave();
        } catch (SessionStoreException e) {
            LOG.warning("The other members were not told that this one stops. " + e.getMessage());
        }
    }

    private void beat(SessionTable table) {
        try {
            members.beat(!table.listeners().isEmpty(), table.settledEnds());
            context.node().standInFor(members.hosts());
            report("");
        } catch (SessionStoreException e) {
            report(String.valueOf(e.getMessage()));
        } finally {
            repeat(upkeep, FailureDetector.BEAT, () -> beat(table));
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
            LOG.debug("No mail was read. " + e.getMessage());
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

    /** Sends a RAR or ASR. If it finds no way from here, the others try in turn, the likeliest first. */
    CompletableFuture<Answer> send(Request request, String likeliest) {
        List<String> others = new ArrayList<>(members.others());
        others.sort(Comparator.comparing(member -> !member.equals(likeliest)));
        return orThrough(others.iterator(), request, context.send(request));
    }

    String writerOf(String sessionId) {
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
