package org.diameterjca.core.session.shared;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.cluster.ClusterRequestForwarder;
import org.diameterjca.core.cluster.FailureDetector;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.cluster.SharedLists;
import org.diameterjca.core.cluster.ValueFormat;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndQueue;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/**
 * This node's work as a member of a cluster: its heartbeat, its index, its share of session expiry, and reaching a NAS
 * through other members. A node that has a shared store to itself is a cluster of one.
 */
public final class ClusterMembership implements SessionCluster {
    private static final Log LOG = new Log("cluster");
    private static final String LISTENERS = "listeners";
    private static final int SWEEP_TASKS = 8;
    /** For the heartbeat, the poll, the journal and the scan. */
    private static final int UPKEEP_WORKERS = 4;

    private static final int QUEUE_SIZE = 65_536;

    private final KeyValueStore shared;
    private final SessionContext context;
    private final SessionContext upkeep;
    private final FailureDetector members;
    private final ChangeJournal journal;
    private final SharedSessionStore store;
    private final StoreScanner scanner;
    private final ClusterRequestForwarder forwarder;
    private final SessionEndQueue ends;
    private final SessionEndNotifier endNotifier;
    private final List<TaskExecutor> pools;
    private volatile boolean stopped;
    private volatile long availableSince = StoredSession.NEVER;
    private @Nullable Set<String> storedListeners;
    private String trouble = "";

    /** The upkeep has an executor of its own, so that a busy member doesn't seem dead. */
    private ClusterMembership(
            SessionContext own, KeyValueStore shared, Executor upkeepThreads, List<TaskExecutor> pools) {
        NodeContext node = own.node();
        MemberIndex index = new MemberIndex();
        this.shared = shared;
        this.pools = pools;
        this.members = new FailureDetector(shared, node.config().originHost(), own.epochMillis(), own.random());
        this.context = new SessionContext(node, own.loop(), own.background(), members::now, own.random());
        this.upkeep = new SessionContext(node, own.loop(), upkeepThreads, members::now, own.random());
        this.journal = new ChangeJournal(shared, members, index, upkeep);
        this.store = new SharedSessionStore(shared, members, index, journal, node.config());
        this.scanner = new StoreScanner(shared, members, index, journal, store);
        this.ends = new SessionEndQueue(context);
        this.endNotifier = new SessionEndNotifier(context, store, members, ends);
        this.forwarder = new ClusterRequestForwarder(
                shared,
                members,
                context::send,
                context.background(),
                context.config().get(Timers.REQUEST_TIMEOUT));
    }

    /** The function gets an executor with so many workers for the store's calls, and must bound each call's time. */
    public static ClusterMembership of(SessionContext own, int workers, Function<TaskExecutor, KeyValueStore> store) {
        Network network = own.node().network();
        TaskExecutor upkeep = network.newExecutor(UPKEEP_WORKERS, QUEUE_SIZE);
        try {
            TaskExecutor calls = network.newExecutor(workers, QUEUE_SIZE);
            return new ClusterMembership(own, store.apply(calls), upkeep.orOnCaller(), List.of(upkeep, calls));
        } catch (RejectedExecutionException e) {
            upkeep.stop(Duration.ZERO);
            throw e;
        }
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
    public SessionEndQueue ends() {
        return ends;
    }

    @Override
    public long availableSince() {
        return store.isAvailable() ? availableSince : StoredSession.NEVER;
    }

    @Override
    public boolean hasMember(String host) {
        return members.hosts().contains(host);
    }

    @Override
    public void start(Consumer<StoredSession> onDue) {
        // Until the stored one is known, peers must infer nothing from it (RFC 6733 section 8.16).
        long atStart = context.node().local().identifiers().replaceOriginStateId(0);
        tick();
        beat(atStart);
        scan();
        upkeep.later(ClusterRequestForwarder.POLL_INTERVAL, this::poll);
        context.later(FailureDetector.BEAT, () -> sweep(onDue));
    }

    @Override
    public void stop() {
        stopped = true;
        forwarder.stop();
        try {
            members.leave(report());
        } catch (SessionStoreException e) {
            LOG.warning("The other members were not told that this one stops. " + e.getMessage());
        }
        pools.forEach(pool -> pool.stop(context.config().get(Timers.SHUTDOWN_TIMEOUT)));
    }

    private void tick() {
        members.tick();
        if (!stopped) {
            context.loop().schedule(FailureDetector.BEAT, this::tick);
        }
    }

    private FailureDetector.Report report() {
        return new FailureDetector.Report(
                ends.hasListeners(), endNotifier.settled(), journal.position(), scanner.scannedView());
    }

    private void beat(long originStateIdAtStart) {
        try {
            if (storedListeners == null) {
                restoreOriginStateId(originStateIdAtStart);
            }
            shareListeners();
            members.beat(report());
            availableSince = Math.min(availableSince(), members.now());
            store.setOutage(null);
            logStoreState("");
            if (endNotifier.shouldHandOver()) {
                context.background().execute(ends::handOver);
            }
        } catch (SessionStoreException e) {
            store.setOutage(String.valueOf(e.getMessage()));
            logStoreState(String.valueOf(e.getMessage()));
        } finally {
            repeat(upkeep, FailureDetector.BEAT, () -> beat(originStateIdAtStart));
        }
    }

    /** The sessions outlive a restart, so their clients must not take it for a loss of state. */
    private void restoreOriginStateId(long atStart) {
        String key = "state/" + context.config().originHost();
        String value = shared.update(key, old -> old != null ? old : ValueFormat.write(List.of(atStart)));
        context.node()
                .local()
                .identifiers()
                .replaceOriginStateId(ValueFormat.read(key, Objects.requireNonNull(value), ValueFormat::number));
    }

    /** A member that starts then knows which beans must be notified of an end, before they are deployed. */
    private void shareListeners() {
        SharedLists lists = new SharedLists(shared);
        Set<String> stored = storedListeners != null ? storedListeners : Set.copyOf(lists.get(LISTENERS));
        if (storedListeners == null) {
            stored.forEach(ends::expect);
        }
        Set<String> names = ends.names();
        names.stream().filter(name -> !stored.contains(name)).forEach(name -> lists.add(LISTENERS, name));
        stored.stream().filter(name -> !names.contains(name)).forEach(name -> lists.remove(LISTENERS, Set.of(name)));
        storedListeners = names;
    }

    /** The other tasks fail quietly, since the heartbeat tells of an outage. */
    private synchronized void logStoreState(String now) {
        if (now.isEmpty() && !trouble.isEmpty()) {
            LOG.info("The session store is available again");
        } else if (!now.equals(trouble) && !stopped) {
            LOG.warning("Requests that need a session get 3004 until its store is available. " + now);
        }
        trouble = now;
    }

    private void scan() {
        boolean unfinished = false;
        try {
            unfinished = scanner.step();
        } finally {
            repeat(upkeep, unfinished ? Duration.ZERO : FailureDetector.BEAT, this::scan);
        }
    }

    private void poll() {
        try {
            journal.read();
            if (!members.journalPositions().isEmpty()) {
                forwarder.poll();
            } else {
                forwarder.failOverdue();
            }
        } catch (SessionStoreException e) {
            LOG.debug("The other members' changes could not be read. " + e.getMessage());
        } finally {
            repeat(upkeep, ClusterRequestForwarder.POLL_INTERVAL, this::poll);
        }
    }

    /** Each end waits for the store, so they are spread over tasks. */
    private void sweep(Consumer<StoredSession> onDue) {
        CompletableFuture.supplyAsync(() -> store.due(context.now()), Runnable::run)
                .thenCompose(due -> spread(endNotifier.forgetInBulk(due), onDue).thenApply(done -> due.isEmpty()))
                .whenComplete((finished, failure) -> {
                    if (failure != null && !(Futures.cause(failure) instanceof SessionStoreException)) {
                        LOG.warning("The periodic check of the cluster's sessions failed", failure);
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
