package org.diameterjca.runtime;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.support.Futures;
import org.diameterjca.runtime.management.MBeanRegistration;

/** A running node with all that its host needs: sessions, the spool, JMX, and threads for applications' callbacks. */
public final class NodeRuntime implements AutoCloseable {
    /** What runs the node, which decides the parts that it has. */
    public enum Host {
        /** It has every part, and its handlers are deployed after the node has started. */
        CONTAINER,
        /** A program with no container. Its handlers are there from the start, and it is in no data grid. */
        EMBEDDED,
        /** A tool that only routes. It has JMX. */
        AGENT_TOOL,
        /** A tool that only sends. It may read a server's settings, and must leave that server's spool alone. */
        CLIENT_TOOL
    }

    private final Node node;
    private final Executor threads;
    private final CallbackExecutor callbacks;
    /** A handler that is there from the start may ask for it before it is. */
    private final CompletableFuture<AccountingClient> accountingClient = new CompletableFuture<>();

    /** How to stop each part, in the order in which they must. */
    private final List<Runnable> stops = new ArrayList<>();

    private NodeRuntime(NodeConfig config, Environment environment, Host host, List<HandlerBinding> bindings)
            throws IOException {
        this.threads = environment.threads();
        try {
            this.callbacks = new CallbackExecutor(
                    threads, config.get(PeerSettings.MAX_PENDING_REQUESTS), config.get(SessionSettings.MAX_SESSIONS));
            stops.add(() -> callbacks.stop(config.get(Timers.SHUTDOWN_TIMEOUT)));
            this.node = Node.create(
                    config,
                    environment.network().open(config, threads),
                    environment.clock(),
                    new SecureRandom(),
                    context -> host == Host.AGENT_TOOL || host == Host.CLIENT_TOOL
                            ? SessionLayer.none(context)
                            : SessionStores.open(context, host == Host.CONTAINER, environment.dataSource()));
            if (host == Host.CONTAINER) {
                node.handlers().awaitHandlers();
            }
            node.start(bindings, () -> environment.deployer().accept(this));
            stops.add(0, node::close);
            AccountingClient accounting = host == Host.CONTAINER || host == Host.EMBEDDED
                    ? AccountingClient.start(node)
                    : AccountingClient.withoutSpool(node);
            // After the node, so that the records which were in flight are spooled.
            stops.add(1, accounting::stop);
            accountingClient.complete(accounting);
            if (host != Host.CLIENT_TOOL) {
                stops.add(MBeanRegistration.register(node, threads)::close);
            }
        } catch (IOException | RuntimeException e) {
            accountingClient.completeExceptionally(new NoRouteException("The node has failed to start"));
            stops.forEach(Runnable::run);
            throw e;
        }
    }

    /** Every thread comes from {@code threads}. The bindings are there for the first connection. */
    public static NodeRuntime start(NodeConfig config, Executor threads, Host host, List<HandlerBinding> bindings)
            throws IOException {
        return start(config, Environment.of(threads), host, bindings);
    }

    public static NodeRuntime start(
            NodeConfig config, Environment environment, Host host, List<HandlerBinding> bindings) throws IOException {
        return new NodeRuntime(config, environment, host, bindings);
    }

    /** Likewise, and takes on the changes to the configuration's files. */
    public static NodeRuntime start(LiveConfig live, Executor threads, Host host, List<HandlerBinding> bindings)
            throws IOException {
        NodeRuntime runtime = start(live.initial(), threads, host, bindings);
        runtime.node.follow(live);
        return runtime;
    }

    public Node node() {
        return node;
    }

    public NodeConfig config() {
        return node.config();
    }

    /** The host's own. Asking it for a thread may block. */
    public Executor threads() {
        return threads;
    }

    public CallbackExecutor callbacks() {
        return callbacks;
    }

    public AccountingClient accountingClient() {
        return Futures.await(accountingClient);
    }

    /** Throws if the host keeps no sessions. */
    public AuthSessionMachine authSessions() {
        return node.sessions().machine(AuthSessionMachine.class).orElseThrow();
    }

    @Override
    public void close() {
        stops.forEach(Runnable::run);
    }
}
