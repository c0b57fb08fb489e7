package org.diameterjca.stack.session;

import java.security.SecureRandom;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.accounting.AccountingClient;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.grid.ClusterConfig;
import org.diameterjca.stack.grid.Grid;
import org.diameterjca.stack.grid.GridProvider;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.routing.HandlerBinding;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** The session layer of a node: it stands between the node and the applications' handlers. */
public final class SessionLayer {
    private static final Log LOG = new Log("session");

    private final ServerSessions server;
    private final ClientSessions client;
    private final SessionThreads threads;

    /** For a test's own threads and clock. Records are kept by the {@code accountingClient}. A cluster has a grid. */
    public SessionLayer(
            Node node,
            Executor background,
            Clock clock,
            RandomGenerator random,
            AccountingClient accountingClient,
            @Nullable Grid grid) {
        this(node, SessionThreads.allOn(background, grid), clock, random, accountingClient);
    }

    private SessionLayer(
            Node node, SessionThreads threads, Clock clock, RandomGenerator random, AccountingClient accountingClient) {
        EventLoop loop = node.loop();
        long startMillis = clock.millis();
        long startNanos = loop.nanoTime();
        SessionContext context = new SessionContext(
                node,
                loop,
                threads.background(),
                () -> startMillis + (loop.nanoTime() - startNanos) / 1_000_000,
                random);
        NodeConfig config = node.config();
        Grid grid = threads.grid();
        if (grid == null) {
            this.server = new ServerSessions(
                    context,
                    new MemoryStore(
                            config.get(SessionSettings.MAX_SESSIONS),
                            config.get(SessionSettings.MAX_UNFINISHED_LOGINS)),
                    null);
        } else {
            ClusterMembership cluster = new ClusterMembership(context, grid, threads.beats());
            this.server = new ServerSessions(cluster.context(), cluster.store(), cluster);
        }
        this.client = new ClientSessions(context, accountingClient);
        this.threads = threads;
        server.start();
        node.monitor().showSessions(server::size);
        node.useFallbacks(fallbacks());
    }

    /** Throws if the node is to be in a cluster, and JCache is missing. */
    public static SessionLayer start(Node node, Executor threads, AccountingClient accountingClient) {
        ClusterConfig cluster = node.config().get(ClusterConfig.CLUSTER).orElse(null);
        return start(
                node,
                threads,
                accountingClient,
                cluster == null ? null : GridProvider.find().open(cluster));
    }

    /** With a grid, the node must have the settings of a cluster. */
    public static SessionLayer start(
            Node node, Executor threads, AccountingClient accountingClient, @Nullable Grid grid) {
        return new SessionLayer(
                node,
                SessionThreads.start(threads, node.config(), grid),
                Clock.systemUTC(),
                new SecureRandom(),
                accountingClient);
    }

    /** No handler need know STR, RAR and ASR. */
    private List<HandlerBinding> fallbacks() {
        Consumer<InboundTransaction> handler = transaction -> {
            if (!threads.requests().test(() -> deliver(transaction, session -> acknowledge(transaction, session)))) {
                transaction.refuse(ResultCode.TOO_BUSY, "Too many requests are waiting for the session store");
            }
        };
        return SessionCommands.APPLICATIONS.stream()
                .flatMap(id -> Stream.of(SessionCommands.TERMINATION, SessionCommands.RE_AUTH, SessionCommands.ABORT)
                        .map(code -> new HandlerBinding(
                                new Application(id, false, 0), code, null, "the session layer", handler)))
                .toList();
    }

    private static void acknowledge(InboundTransaction transaction, @Nullable Session session) {
        if (session == null) {
            ServerSessions.refuseUnknown(transaction);
        } else {
            transaction.answer(transaction.request().answer(ResultCode.SUCCESS).build(), "the session layer");
        }
    }

    public ServerSessions server() {
        return server;
    }

    public ClientSessions client() {
        return client;
    }

    /**
     * Does what the state machines say to a valid request, then calls the handler unless that has answered it. The
     * handler gets the session of a login or an STR, and null for any other. It blocks only if the store does.
     */
    public void deliver(InboundTransaction transaction, Consumer<@Nullable Session> handler) {
        try {
            dispatch(transaction, handler);
        } catch (SessionStoreException e) {
            LOG.warning("A request from " + transaction.sender().name() + " gets 3004. " + e.getMessage());
            transaction.refuse(ResultCode.TOO_BUSY, ServerSessions.STORE_UNAVAILABLE);
        }
    }

    private void dispatch(InboundTransaction transaction, Consumer<@Nullable Session> handler) {
        Request request = transaction.request();
        int code = request.commandCode();
        if (SessionCommands.isLogin(request)) {
            server.onLogin(transaction, handler);
        } else if (code == SessionCommands.ACCOUNTING
                && Dictionary.standard().command(request.applicationId(), code).isPresent()) {
            server.noteOriginState(request);
            handler.accept(null);
        } else if (!SessionCommands.APPLICATIONS.contains(request.applicationId())) {
            handler.accept(null);
        } else if (code == SessionCommands.TERMINATION) {
            server.onTermination(transaction, handler);
        } else if ((code != SessionCommands.RE_AUTH && code != SessionCommands.ABORT) || !client.offer(transaction)) {
            handler.accept(null);
        }
    }

    /** After the node has closed. */
    public void stop() {
        server.stop();
        threads.stop().run();
    }
}
