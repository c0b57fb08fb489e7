package org.diameterjca.core;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.delivery.DeliveryLimits;
import org.diameterjca.core.delivery.DeliveryQueue;
import org.diameterjca.core.delivery.LoadShedding;
import org.diameterjca.core.duplicate.DuplicateDetector;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.extension.TranslationAgent;
import org.diameterjca.core.local.IdentifierGenerator;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.overload.DoicReportingNode;
import org.diameterjca.core.peer.CapabilitiesExtension;
import org.diameterjca.core.peer.PeerAdmin;
import org.diameterjca.core.peer.PeerContext;
import org.diameterjca.core.peer.PeerListener;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.peer.WireDialect;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.RequestFingerprint;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.routing.inbound.HandlerRegistry;
import org.diameterjca.core.routing.inbound.InboundRouter;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.core.routing.inbound.RequestForwarder;
import org.diameterjca.core.routing.outbound.OutboundChain;
import org.diameterjca.core.routing.outbound.OutboundStage;
import org.diameterjca.core.routing.outbound.RequestOriginator;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.Network;

/** A Diameter node: the core's parts, wired to each other and to the configuration's plugins. Any thread may use it. */
public final class Node implements NodeContext, AutoCloseable {
    private static final Log LOG = new Log("node");

    private final NodeConfig configAtStart;
    private final LocalNode local;
    private final Network network;
    private final Clock clock;
    private final RandomGenerator random;
    private final List<Extension> extensions = new ArrayList<>();
    private final List<TranslationAgent> gateways;
    private final Listeners listeners;
    private final Router router;
    private final RequestOriginator originator;
    private final RequestForwarder forwarder;
    private final HandlerRegistry handlers;
    private final DoicReportingNode overloadReports;
    private final DuplicateDetector duplicates;
    private final SessionLayer sessions;
    private final InboundPipeline pipeline;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Node(
            NodeConfig config,
            Network network,
            Clock clock,
            RandomGenerator random,
            Function<NodeContext, SessionLayer> sessionLayer)
            throws IOException {
        EventLoop loop = network.nextLoop();
        this.configAtStart = config;
        this.network = network;
        this.clock = clock;
        this.random = random;
        this.local = new LocalNode(
                config,
                new IdentifierGenerator(config.originHost(), clock.instant(), loop::nanoTime, random),
                new NodeMonitor(clock, config),
                random);
        for (Extension.Factory factory : config.plugins(Extension.Factory.class)) {
            Optional.ofNullable(factory.newExtension(this)).ifPresent(extensions::add);
        }
        this.gateways = extensions(TranslationAgent.class);
        List<WireDialect> dialects = extensions(WireDialect.class);
        this.listeners = new Listeners(network, dialects, gateways);
        PeerContext peers = new PeerContext(
                local, network, new PeerEvents(), random, dialects, extensions(CapabilitiesExtension.class));
        this.router = new Router(local, network, new PeerTable(peers, listeners.usablePeers(config)));
        this.handlers = new HandlerRegistry(router, this::translatedApplications);
        List<OutboundStage> outbound = new ArrayList<>(List.of(new SendTracing(local)));
        outbound.addAll(extensions(OutboundStage.class));
        outbound.add(new LocalDelivery(router, handlers, this::receive));
        OutboundChain chain = new OutboundChain(router, outbound);
        this.originator = new RequestOriginator(router, chain);
        this.forwarder = new RequestForwarder(router, chain);
        this.overloadReports = new DoicReportingNode(loop, clock.instant());
        this.duplicates = new DuplicateDetector(local, loop::nanoTime);
        this.sessions = sessionLayer.apply(this);
        InboundRouter inbound = new InboundRouter(
                forwarder, handlers, sessions.fallbacks(), sessions::isClusterMember, this::isBehindGateway);
        this.pipeline = new InboundPipeline(
                local,
                RequestFingerprint.secret(random),
                extensions(Stage.class),
                overloadReports,
                inbound,
                duplicates,
                sessions);
    }

    /** Makes a node that has yet to {@link #start}. It owns the network from here on, also if this fails. */
    public static Node create(
            NodeConfig config,
            Network network,
            Clock clock,
            RandomGenerator random,
            Function<NodeContext, SessionLayer> sessionLayer)
            throws IOException {
        try {
            return new Node(config, network, clock, random, sessionLayer);
        } catch (IOException | RuntimeException e) {
            network.close();
            throw e;
        }
    }

    /** Opens the ports and dials the peers, with handlers that are there for the first connection. */
    public Node start(List<HandlerBinding> bindings) throws IOException {
        return start(bindings, () -> {});
    }

    /** Likewise. The step runs before the ports open, and may bind more handlers. */
    public Node start(List<HandlerBinding> bindings, Runnable deployment) throws IOException {
        NodeConfig config = config();
        try {
            listeners.checkTransports(config);
            sessions.start();
            handlers.bind(bindings);
            deployment.run();
            listeners.open(config, router.peers()::acceptLink);
        } catch (IOException | RuntimeException e) {
            closed.set(true);
            release();
            throw e;
        }
        LOG.info("Diameter node " + config.originHost() + " of realm " + config.originRealm() + " started"
                + listeners.describe());
        return this;
    }

    private List<Application> translatedApplications() {
        return gateways.stream()
                .flatMap(gateway -> gateway.applications().stream())
                .toList();
    }

    private boolean isBehindGateway(String host) {
        return !host.isEmpty() && !gateways.isEmpty() && gateways.stream().anyMatch(gateway -> gateway.speaksFor(host));
    }

    @Override
    public LocalNode local() {
        return local;
    }

    @Override
    public Network network() {
        return network;
    }

    @Override
    public Clock clock() {
        return clock;
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public Router router() {
        return router;
    }

    @Override
    public HandlerRegistry handlers() {
        return handlers;
    }

    @Override
    public RequestOriginator originator() {
        return originator;
    }

    @Override
    public CompletableFuture<Answer> inject(Request request, LocalRequestSource source) {
        return receive(originator.complete(request), source);
    }

    private CompletableFuture<Answer> receive(Request complete, LocalRequestSource source) {
        EventLoop loop = source.loop();
        try {
            if (loop.isCurrent()) {
                pipeline.receive(source, complete, loop.nanoTime());
            } else {
                loop.execute(() -> pipeline.receive(source, complete, loop.nanoTime()));
            }
        } catch (RejectedExecutionException stopped) {
            source.finish(local.errorAnswer(
                    complete, source, ResultCode.TOO_BUSY, config().originHost() + " has stopped", List.of()));
        }
        return source.answer();
    }

    /** The running extensions of one kind. */
    public <T> List<T> extensions(Class<T> kind) {
        return extensions.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public SessionLayer sessions() {
        return sessions;
    }

    public PeerAdmin peerAdmin() {
        return new PeerAdmin(router.peers(), monitor());
    }

    /** It may block, as the session store may. */
    public NodeStatus status() {
        List<PeerStatus> peers = router.peers().statuses();
        boolean serves = !listeners.isEmpty() && handlers.hasApplications() && !hasNoHandlerOrRoute();
        boolean ready = serves || peers.stream().anyMatch(peer -> peer.state() == PeerStatus.State.OPEN);
        return monitor().status(config().originHost(), ready && !local.isStopping(), peers, duplicateWindow());
    }

    /** A gateway offers its applications from the start, but must drop their requests until a bean is deployed. */
    private boolean hasNoHandlerOrRoute() {
        return handlers.awaitsFirstHandler()
                && config().get(RouteSettings.ROUTES).isEmpty();
    }

    /** With their real ports. */
    public List<ListenAddress> listening() {
        return List.copyOf(listeners.diameter);
    }

    /** Likewise, for the other wire formats. */
    public List<ListenAddress> dialectListening() {
        return List.copyOf(listeners.inDialects);
    }

    /** For the handler of a binding in transit. Make one for each request. */
    public ProxyTransaction transit(InboundTransaction transaction) {
        return new ProxyTransaction(transaction, forwarder, originator);
    }

    /** The queue of a handler that may block. It takes part in overload control. */
    public <H> DeliveryQueue<H> newDeliveryQueue(
            Executor host, DeliveryLimits limits, Supplier<DeliveryQueue.Worker<H>> workers) {
        return new DeliveryQueue<>(host, limits, network.nextLoop(), new LoadShedding(local, overloadReports), workers);
    }

    /** Takes on the changes to the configuration's files, until the node stops. */
    public void follow(LiveConfig live) {
        network.files().watchAndFollow(live.files(), () -> live.reload(this::reconfigure));
    }

    /** Takes on the settings that reload. Open connections keep what they advertised. */
    public synchronized void reconfigure(NodeConfig next) {
        next.plugins(Plugin.class).forEach(plugin -> plugin.checkReload(configAtStart, next));
        local.use(next);
        gateways.forEach(TranslationAgent::reconfigure);
        router.peers().reconfigure(listeners.usablePeers(next), () -> {
            router.useRoutes(next.get(RouteSettings.ROUTES));
            handlers.advertise();
        });
    }

    /** How late a repeated request can come now, and still be known. */
    public Duration duplicateWindow() {
        return duplicates.effectiveWindow();
    }

    /** Sends and waits. Every failure is a {@link DiameterException}. */
    public Answer sendAndWait(Request request, Duration timeout) {
        return Futures.await(send(request, timeout));
    }

    /** Takes no more connections or requests, finishes what is in flight, and sends each peer a DPR. */
    public CompletableFuture<?> disconnect() {
        local.stop();
        network.stopListening();
        List<CompletableFuture<?>> stops = new ArrayList<>();
        gateways.forEach(gateway -> stops.add(gateway.stop()));
        stops.add(router.stop());
        return CompletableFuture.allOf(stops.toArray(CompletableFuture<?>[]::new));
    }

    /** Disconnects, then frees every port and thread. It may be called again. */
    @Override
    public void close() {
        if (closed.getAndSet(true)) {
            return;
        }
        try {
            disconnect().get(router.peers().longestStop().toMillis() + 1000, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warning("Some peers did not disconnect cleanly", e);
        } finally {
            release();
        }
        LOG.info("Diameter node " + config().originHost() + " stopped");
    }

    private void release() {
        monitor().traces().stopAll();
        network.close();
        sessions.stop();
    }

    /** The peers are made before the layers above them, which send through them. This closes that cycle. */
    private final class PeerEvents implements PeerListener {
        @Override
        public void onRequest(RequestSource source, Request request, long arrival) {
            pipeline.receive(source, request, arrival);
        }

        @Override
        public boolean awaitsHandlers() {
            return handlers.awaitsFirstHandler();
        }

        @Override
        public Duration untilDeployed() {
            return handlers.untilSettled();
        }

        @Override
        public void onOriginState(String host, long originStateId) {
            sessions.onOriginState(host, originStateId);
        }
    }
}
