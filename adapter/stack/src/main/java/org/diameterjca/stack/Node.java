package org.diameterjca.stack;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.source.LiveConfig;
import org.diameterjca.stack.draft.DraftDialect;
import org.diameterjca.stack.draft.DraftDropCause;
import org.diameterjca.stack.e2e.SecureProxying;
import org.diameterjca.stack.metrics.NodeMonitor;
import org.diameterjca.stack.overload.AdmissionController;
import org.diameterjca.stack.peer.IdentifierGenerator;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.PeerAdmin;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.radius.RadiusDropCause;
import org.diameterjca.stack.radius.RadiusGateway;
import org.diameterjca.stack.radius.config.RadiusConfig;
import org.diameterjca.stack.radius.config.RadiusSettings;
import org.diameterjca.stack.routing.HandlerBinding;
import org.diameterjca.stack.routing.HandlerRegistry;
import org.diameterjca.stack.routing.ProxyTransaction;
import org.diameterjca.stack.routing.Router;
import org.diameterjca.stack.routing.table.RouteSettings;
import org.diameterjca.stack.support.Futures;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.support.WorkQueue;
import org.diameterjca.stack.transport.EventLoop;
import org.diameterjca.stack.transport.ListenAddress;
import org.diameterjca.stack.transport.NettyNetwork;
import org.diameterjca.stack.transport.Network;
import org.jspecify.annotations.Nullable;

/** A running Diameter node. */
public final class Node implements AutoCloseable {
    private static final Log LOG = new Log("node");

    private final LocalNode local;
    private final Network network;
    private final NodeMonitor monitor;
    private final Router router;
    private final DraftDialect draft;
    private final Listeners listeners;
    private final @Nullable RadiusGateway radius;
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile boolean stopping;

    private Node(NodeConfig config, Network network, Clock clock, RandomGenerator random) throws IOException {
        this.network = network;
        this.listeners = new Listeners(network);
        IdentifierGenerator identifiers =
                new IdentifierGenerator(config.originHost(), clock.instant(), network.nextLoop()::nanoTime, random);
        this.monitor = new NodeMonitor(clock, config.dictionary());
        this.local = new LocalNode(config, identifiers, monitor);
        SecureProxying secure = SecureProxying.ifConfigured(local, network, clock, random);
        this.draft = new DraftDialect(local, this::router, network, clock, random);
        this.router = new Router(local, network, clock.instant(), random, listeners.usablePeers(config), secure, draft);
        monitor.showDrops("draft", draft::drops);
        this.radius = config.get(RadiusSettings.RADIUS).isOn()
                ? new RadiusGateway(local, router, network, clock, random)
                : null;
        if (radius != null) {
            router.use(radius);
            monitor.showDrops("radius", this::radiusDrops);
        }
    }

    /** Starts on the real network, with every thread from {@code threads}. */
    public static Node start(NodeConfig config, Executor threads) throws IOException {
        return start(config, threads, List.of());
    }

    /** Likewise, with handlers that are there for the first connection. */
    public static Node start(NodeConfig config, Executor threads, List<HandlerBinding> bindings) throws IOException {
        return start(config, threads, node -> bindings);
    }

    /** Likewise, with handlers that need the node. */
    public static Node start(NodeConfig config, Executor threads, Function<Node, List<HandlerBinding>> bindings)
            throws IOException {
        return new Node(config, new NettyNetwork(config, threads), Clock.systemUTC(), new SecureRandom())
                .started(bindings);
    }

    /** The node owns the network from here on, also if it fails to start. */
    public static Node start(NodeConfig config, Network network, Clock clock, RandomGenerator random)
            throws IOException {
        return new Node(config, network, clock, random).started(node -> List.of());
    }

    private Node started(Function<Node, List<HandlerBinding>> bindings) throws IOException {
        try {
            open(bindings.apply(this));
        } catch (IOException | RuntimeException e) {
            network.close();
            throw e;
        }
        return this;
    }

    private Router router() {
        return router;
    }

    private void open(List<HandlerBinding> bindings) throws IOException {
        NodeConfig config = config();
        listeners.checkTransports(config);
        bind(bindings);
        listeners.open(config, router.peers()::acceptLink, draft, radius);
        LOG.info("Diameter node " + config.originHost() + " of realm " + config.originRealm() + " started"
                + listeners.describe());
    }

    public NodeConfig config() {
        return local.config();
    }

    public NodeMonitor monitor() {
        return monitor;
    }

    public PeerAdmin peerAdmin() {
        return new PeerAdmin(router.peers(), monitor);
    }

    /** It may block, as the session store may. */
    public NodeStatus status() {
        List<PeerStatus> peers = router.peers().statuses();
        boolean serves = !listeners.isEmpty() && router.handlers().hasApplications();
        boolean ready = serves || peers.stream().anyMatch(peer -> peer.state() == PeerStatus.State.OPEN);
        return monitor.status(config().originHost(), ready && !stopping, peers, duplicateWindow());
    }

    /** With their real ports. */
    public List<ListenAddress> listening() {
        return List.copyOf(listeners.diameter);
    }

    /** With their real ports. */
    public List<ListenAddress> draftListening() {
        return List.copyOf(listeners.draft);
    }

    /** How many draft-14 messages were discarded, by cause. */
    public Map<DraftDropCause, Long> draftDrops() {
        return draft.drops();
    }

    /** With their real numbers. */
    public List<RadiusConfig.Port> radiusPorts() {
        return List.copyOf(listeners.radius);
    }

    /** How many RADIUS packets were discarded, by cause. */
    public Map<RadiusDropCause, Long> radiusDrops() {
        return radius == null ? Map.of() : radius.drops();
    }

    /** See {@link HandlerRegistry#awaitHandlers}. */
    public void awaitHandlers() {
        router.handlers().awaitHandlers();
    }

    /** See {@link HandlerRegistry#bind}. */
    public void bind(List<HandlerBinding> bindings) {
        router.handlers().bind(bindings);
    }

    /** See {@link HandlerRegistry#unbind}. */
    public void unbind(List<HandlerBinding> bindings) {
        router.handlers().unbind(bindings);
    }

    /** See {@link org.diameterjca.stack.routing.InboundRouter#useFallbacks}. */
    public void useFallbacks(List<HandlerBinding> bindings) {
        router.inboundRouter().useFallbacks(bindings);
    }

    /** See {@link org.diameterjca.stack.routing.InboundRouter#standInFor}. */
    public void standInFor(Set<String> hosts) {
        router.inboundRouter().standInFor(hosts);
    }

    /** The listener gets, on a loop, the lower-case host and the Origin-State-Id of each peer that connects. */
    public void reportOriginStatesTo(ObjLongConsumer<String> listener) {
        router.reportOriginStatesTo(listener);
    }

    /** A loop for timers. */
    public EventLoop loop() {
        return network.nextLoop();
    }

    /** See {@link Router#complete}. */
    public Request complete(Request request) {
        return router.complete(request);
    }

    /** Completes the request and sends it: see {@link Router#send}. */
    public CompletableFuture<Answer> send(Request request, Duration timeout) {
        return router.send(complete(request), timeout);
    }

    /** Sends what {@link #complete} returned, with that very end-to-end id. */
    public CompletableFuture<Answer> sendCompleted(Request complete, Duration timeout) {
        return router.send(complete, timeout);
    }

    /** See {@link Router#sendRecord}. */
    public CompletableFuture<Answer> sendRecord(Request complete) {
        return router.sendRecord(complete, config().get(Timers.REQUEST_TIMEOUT));
    }

    /** See {@link Router#inject}. */
    public CompletableFuture<Answer> inject(Request request, String source) {
        return router.inject(request, source);
    }

    /** For the handler of a binding in transit. Make one for each request. */
    public ProxyTransaction transit(InboundTransaction transaction) {
        return router.transit(transaction);
    }

    /** What a handler offers requests to, in place of its queue, to take part in overload control. */
    public <T> AdmissionController<T> admission(WorkQueue<T> queue, Function<T, InboundTransaction> incomingOf) {
        return router.admission(queue, incomingOf);
    }

    /** Takes on the changes to the configuration's files, until the node stops. */
    public void follow(LiveConfig live) {
        network.files().watchAndFollow(live.files(), () -> live.reload(this::reconfigure));
    }

    /** Takes on other peers, routes and RADIUS partners. Open connections keep what they advertised. */
    public synchronized void reconfigure(NodeConfig next) {
        if (radius == null && next.get(RadiusSettings.RADIUS).isOn()) {
            throw new IllegalArgumentException("The first radiusServer needs a restart.");
        }
        local.use(next);
        if (radius != null) {
            radius.reconfigure();
        }
        router.peers().reconfigure(listeners.usablePeers(next), () -> {
            router.useRoutes(next.get(RouteSettings.ROUTES));
            router.handlers().advertise();
        });
    }

    /** How late a repeated request can come now, and still be known. */
    public Duration duplicateWindow() {
        return router.duplicates().effectiveWindow();
    }

    /** Sends and waits. Every failure is a {@link DiameterException}. */
    public Answer sendAndWait(Request request, Duration timeout) {
        return Futures.await(send(request, timeout));
    }

    /** Takes no more connections or requests, finishes what is in flight, and sends each peer a DPR. */
    public CompletableFuture<?> disconnect() {
        stopping = true;
        network.stopListening();
        return radius == null ? router.stop() : CompletableFuture.allOf(radius.stop(), router.stop());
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
            LOG.warning("Some peers did not disconnect in order", e);
        } finally {
            monitor.traces().stopAll();
            network.close();
        }
        LOG.info("Diameter node " + config().originHost() + " stopped");
    }
}
