package org.diameterjca.stack.routing;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.ObjLongConsumer;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.discovery.Discovery;
import org.diameterjca.stack.discovery.DnsSettings;
import org.diameterjca.stack.duplicate.DuplicateDetector;
import org.diameterjca.stack.overload.AdmissionController;
import org.diameterjca.stack.overload.DoicReactingNode;
import org.diameterjca.stack.overload.DoicReportingNode;
import org.diameterjca.stack.overload.DrmpPriority;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.Peer;
import org.diameterjca.stack.peer.PeerListener;
import org.diameterjca.stack.peer.PeerTable;
import org.diameterjca.stack.peer.WireDialect;
import org.diameterjca.stack.peer.config.PeerConfig;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.routing.table.Nai;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.routing.table.RouteSettings;
import org.diameterjca.stack.routing.table.RoutingTable;
import org.diameterjca.stack.session.SessionSettings;
import org.diameterjca.stack.support.WorkQueue;
import org.diameterjca.stack.transport.EventLoop;
import org.diameterjca.stack.transport.Network;
import org.diameterjca.stack.transport.TransportSettings;
import org.jspecify.annotations.Nullable;

/** Stands between the peers and the applications, for requests in both directions. */
public final class Router implements PeerListener {
    private final LocalNode local;
    private final Network network;
    private final PeerTable peers;
    private final DrmpPriority priorities;
    private final DoicReportingNode reportingNode;
    private final DuplicateDetector duplicates;
    private final Discovery discovery;
    private final RequestOriginator originator;
    private final RequestForwarder forwarder;
    private final HandlerRegistry handlers;
    private final InboundRouter inboundRouter;
    private final TranslationRoute exit;
    private final @Nullable EndToEndSecurity protection;
    private final AtomicReference<RoutingTable> table;
    private volatile ObjLongConsumer<String> originStates = (host, id) -> {};

    public Router(
            LocalNode local,
            Network network,
            Instant start,
            RandomGenerator random,
            List<PeerConfig> peerConfigs,
            @Nullable EndToEndSecurity protection,
            WireDialect dialect) {
        NodeConfig config = local.config();
        EventLoop loop = network.nextLoop();
        this.local = local;
        this.network = network;
        this.table = new AtomicReference<>(RoutingTable.of(config.get(RouteSettings.ROUTES)));
        this.peers = new PeerTable(local, network, this, random, peerConfigs, dialect);
        this.exit = new TranslationRoute(peers);
        this.protection = protection;
        this.priorities = new DrmpPriority(config.get(DrmpPriority.DEFAULT_PRIORITY));
        this.reportingNode = new DoicReportingNode(loop, start);
        this.duplicates = new DuplicateDetector(config, loop::nanoTime, random);
        this.discovery = new Discovery(peers, network, config.get(DnsSettings.DNS_SERVERS));
        RoutingContext routing = new RoutingContext(
                () -> Objects.requireNonNull(table.get()),
                peers,
                new PeerSelector(peers),
                new SessionAffinityTable(config.get(SessionSettings.MAX_SESSIONS)),
                new RedirectCache(loop::nanoTime),
                new DoicReactingNode(loop::nanoTime, priorities),
                discovery,
                new Semaphore(config.get(PeerSettings.MAX_PENDING_REQUESTS)),
                loop,
                exit,
                protection);
        this.originator = new RequestOriginator(local, routing);
        this.forwarder = new RequestForwarder(local, routing);
        this.handlers = new HandlerRegistry(local, routing);
        this.inboundRouter = new InboundRouter(forwarder, handlers, duplicates, reportingNode);
    }

    public PeerTable peers() {
        return peers;
    }

    public HandlerRegistry handlers() {
        return handlers;
    }

    public InboundRouter inboundRouter() {
        return inboundRouter;
    }

    public DuplicateDetector duplicates() {
        return duplicates;
    }

    /** Requests that are under way keep their route. */
    public void useRoutes(List<RouteConfig> routes) {
        table.set(RoutingTable.of(routes));
    }

    /**
     * The request with what the protocol dictates: origin, Session-Id, the Destination-Realm from its User-Name, and a
     * new end-to-end id unless it has the T bit.
     */
    public Request complete(Request request) {
        return originator.complete(request);
    }

    /**
     * Takes a complete request. It never throws a {@link DiameterException}. The result may complete on an event loop.
     */
    public CompletableFuture<Answer> send(Request complete, Duration timeout) {
        return originator.send(complete, timeout);
    }

    /** Like {@link #send}, but an invalid answer with a readable result is reduced to that result. */
    public CompletableFuture<Answer> sendRecord(Request complete, Duration timeout) {
        return originator.sendRecord(complete, timeout);
    }

    /**
     * Completes a request and routes it like a peer's: to a handler here, or else by any route. The result never fails,
     * since every failure is an answer. It completes on any thread. The caller bounds how many are under way.
     *
     * @param source names the request's source in the log
     */
    public CompletableFuture<Answer> inject(Request request, String source) {
        LocalRequestSource gateway = new LocalRequestSource(
                source,
                network.nextLoop(),
                local.config().get(TransportSettings.MAX_MESSAGE_SIZE),
                new CompletableFuture<>());
        InboundTransaction transaction = new InboundTransaction(complete(request), gateway, local);
        try {
            gateway.loop().execute(() -> inboundRouter.receive(transaction));
        } catch (RejectedExecutionException stopped) {
            transaction.refuse(ResultCode.TOO_BUSY, local.config().originHost() + " has stopped");
        }
        return gateway.answer();
    }

    public void use(TranslationAgent translator) {
        exit.use(translator);
    }

    /** The realm in a User-Name, if a handler, a route or a configured peer is there for it. */
    public Optional<String> reachableRealmOf(String userName) {
        int at = userName.lastIndexOf('@');
        if (at < 0) {
            return Optional.empty();
        }
        String written = userName.substring(at + 1).toLowerCase(Locale.ROOT);
        if (inboundRouter.servesRealm(written)) {
            return Optional.of(written);
        }
        RoutingTable routes = Objects.requireNonNull(table.get());
        return Nai.realmOf(
                        Request.builder(0, 0).add(Avps.USER_NAME, "@" + written).build())
                .filter(realm -> routes.forOwnRequests().knows(realm)
                        || routes.forPeersRequests().knows(realm)
                        || hasPeerIn(realm));
    }

    /** Whether this node is a relay or a proxy. */
    public boolean forwards() {
        return Objects.requireNonNull(table.get()).forwards();
    }

    /** The peers of the route to a realm, by priority. */
    public List<String> hostsTowards(String realm, long applicationId) {
        RouteConfig route = Objects.requireNonNull(table.get()).forOwnRequests().find(realm, applicationId);
        return route == null ? List.of() : RoutingTable.hostsOf(route).toList();
    }

    private boolean hasPeerIn(String realm) {
        return peers.configured().stream()
                .map(Peer::capabilities)
                .anyMatch(theirs -> theirs != null && theirs.realm().equals(realm));
    }

    /** This node's answer to a faulty request. */
    public Answer refusal(Request request, InvalidMessageException fault, String source) {
        LocalRequestSource gateway = new LocalRequestSource(
                source,
                network.nextLoop(),
                local.config().get(TransportSettings.MAX_MESSAGE_SIZE),
                new CompletableFuture<>());
        new InboundTransaction(request, gateway, local).refuse(fault);
        return gateway.answer().join();
    }

    public ProxyTransaction transit(InboundTransaction transaction) {
        return new ProxyTransaction(transaction, forwarder, originator);
    }

    public <T> AdmissionController<T> admission(WorkQueue<T> queue, Function<T, InboundTransaction> incomingOf) {
        return new AdmissionController<>(queue, incomingOf, priorities, reportingNode);
    }

    public void reportOriginStatesTo(ObjLongConsumer<String> listener) {
        originStates = listener;
    }

    /** Takes no more requests. Completes when every peer is disconnected. */
    public CompletableFuture<?> stop() {
        inboundRouter.stop();
        discovery.close();
        return peers.stop();
    }

    @Override
    public void onRequest(InboundTransaction transaction) {
        if (protection == null) {
            inboundRouter.receive(transaction);
        } else if (inboundRouter.authorizes(transaction)) {
            protection.admit(transaction, inboundRouter::receive);
        }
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
        originStates.accept(host, originStateId);
    }
}
