package org.diameterjca.core.session;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.session.store.MemoryStore;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TaskExecutor;
import org.jspecify.annotations.Nullable;

/**
 * The session stage of the pipeline. It owns the session table, and hands each request to its application's machine.
 */
public final class SessionLayer implements Stage {

    private static final Log LOG = new Log("session");
    private static final int BACKGROUND_WORKERS = 8;
    private static final int REQUEST_WORKERS = 16;
    private static final int QUEUE_SIZE = 65_536;

    private final SessionContext context;
    private final @Nullable SessionCluster cluster;
    private final SessionTable table;
    private final SessionExpiry expiry;
    private final List<SessionMachine> machines;
    private final TaskExecutor background;

    /** For the requests that have no handler, and so no worker. */
    private final TaskExecutor fallbackRequests;

    private SessionLayer(
            NodeContext node,
            List<SessionMachine.Factory> factories,
            TaskExecutor background,
            @Nullable Function<SessionContext, SessionCluster> joining) {
        NodeConfig config = node.config();
        SessionContext own = SessionContext.of(node, background.orOnCaller());
        this.background = background;
        this.cluster = joining == null ? null : joining.apply(own);
        this.context = cluster == null ? own : cluster.context();
        SessionStore store = cluster == null
                ? new MemoryStore(
                        config.get(SessionSettings.MAX_SESSIONS), config.get(SessionSettings.MAX_UNFINISHED_LOGINS))
                : cluster.store();
        this.table = new SessionTable(context, store, cluster);
        this.expiry = new SessionExpiry(context, store, this::onDue);
        this.machines = factories.stream()
                .map(factory -> factory.newSessionMachine(context, table))
                .toList();
        this.fallbackRequests = cluster == null
                ? TaskExecutor.on(Runnable::run)
                : node.network().newExecutor(REQUEST_WORKERS, QUEUE_SIZE);
        node.monitor().showSessions(store::size, table.ends()::size);
    }

    /** For a node that keeps no sessions, such as a relay. It takes no thread. */
    public static SessionLayer none(NodeContext node) {
        return new SessionLayer(node, List.of(), TaskExecutor.on(Runnable::run), null);
    }

    public static SessionLayer inMemory(NodeContext node) {
        return new SessionLayer(
                node, factoriesOf(node), node.network().newExecutor(BACKGROUND_WORKERS, QUEUE_SIZE), null);
    }

    /**
     * A loop must not wait for a cluster, so the background queue never overflows onto its caller. Its tasks are timers
     * and answers, which maxSessions and maxPendingRequests bound.
     */
    public static SessionLayer inCluster(NodeContext node, Function<SessionContext, SessionCluster> joining) {
        TaskExecutor background = node.network().newExecutor(BACKGROUND_WORKERS, Integer.MAX_VALUE);
        try {
            return new SessionLayer(node, factoriesOf(node), background, joining);
        } catch (RuntimeException e) {
            background.stop(Duration.ZERO);
            throw e;
        }
    }

    private static List<SessionMachine.Factory> factoriesOf(NodeContext node) {
        return node.config().plugins(SessionMachine.Factory.class);
    }

    /** In a cluster, it blocks until this member has joined or failed to. */
    public void start() {
        if (cluster != null) {
            cluster.start(this::onDue);
        } else if (!machines.isEmpty()) {
            expiry.start();
        }
    }

    /** After the node's connections have closed. */
    public void stop() {
        expiry.stop();
        Duration patience = context.config().get(Timers.SHUTDOWN_TIMEOUT);
        fallbackRequests.stop(patience);
        background.stop(patience);
        if (cluster != null) {
            cluster.stop();
        } else if (table.size() > 0 || table.ends().size() > 0) {
            LOG.warning("Stopping the node discards " + table.size() + " sessions and "
                    + table.ends().size()
                    + " undelivered session ends. With sessionDataSource set, they would be kept");
        }
    }

    public SessionTable table() {
        return table;
    }

    public <T extends SessionMachine> Optional<T> machine(Class<T> kind) {
        return machines.stream().filter(kind::isInstance).map(kind::cast).findFirst();
    }

    public boolean isClusterMember(String host) {
        return cluster != null && cluster.hasMember(host);
    }

    /** A peer has connected with this Origin-State-Id (RFC 6733 section 8.16). */
    public void onOriginState(String host, long originStateId) {
        if (!machines.isEmpty()) {
            table.clients().onConnected(host, originStateId);
        }
    }

    /** The machines' {@linkplain SessionMachine#fallbacks fallbacks}, off the loop if the store may block. */
    public List<HandlerBinding> fallbacks() {
        return machines.stream()
                .flatMap(machine -> machine.fallbacks().stream())
                .map(direct -> new HandlerBinding(
                        direct.application(), direct.commandCode(), null, direct.name(), false, transaction -> {
                            if (!fallbackRequests.offer(() -> direct.admission().accept(transaction))) {
                                transaction.refuse(
                                        ResultCode.TOO_BUSY, "Too many requests are waiting for the session store");
                            }
                        }))
                .toList();
    }

    @Override
    public boolean mayBlock() {
        return true;
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        SessionMachine machine = machineOf(transaction);
        try {
            return machine == null || machine.onRequest(transaction);
        } catch (SessionStoreException e) {
            LOG.warning("A request from " + transaction.source().name() + " gets 3004. " + e.getMessage());
            transaction.refuse(ResultCode.TOO_BUSY, SessionTable.STORE_UNAVAILABLE);
            return false;
        }
    }

    @Override
    public @Nullable Answer onAnswer(InboundTransaction transaction, Answer answer) {
        SessionMachine machine = machineOf(transaction);
        return machine == null ? answer : machine.onAnswer(transaction, answer);
    }

    /** A request in transit belongs to a session of another node's. */
    private @Nullable SessionMachine machineOf(InboundTransaction transaction) {
        for (int i = 0; i < machines.size() && transaction.isForThisNode(); i++) {
            if (machines.get(i).takes(transaction.request())) {
                return machines.get(i);
            }
        }
        return null;
    }

    private void onDue(StoredSession session) {
        if (table.alive(session) != null) {
            machines.forEach(machine -> machine.onTimer(session));
        }
    }
}
