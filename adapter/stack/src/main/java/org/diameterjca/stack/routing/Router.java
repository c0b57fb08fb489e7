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
import org.diameterjca.stack.config.PeerConfig;
import org.diameterjca.stack.config.RouteConfig;
import org.diameterjca.stack.discovery.Discovery;
import org.diameterjca.stack.duplicate.Duplicates;
import org.diameterjca.stack.overload.Abatement;
import org.diameterjca.stack.overload.Intake;
import org.diameterjca.stack.overload.Priorities;
import org.diameterjca.stack.overload.Reporter;
import org.diameterjca.stack.peer.Dialect;
import org.diameterjca.stack.peer.Incoming;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.Peer;
import org.diameterjca.stack.peer.Peers;
import org.diameterjca.stack.peer.Traffic;
import org.diameterjca.stack.support.WorkQueue;
import org.diameterjca.stack.transport.Loop;
import org.diameterjca.stack.transport.Network;
import org.jspecify.annotations.Nullable;

/** Stands between the peers and the applications, for requests in both directions. */
public final class Router implements Traffic {
    private final LocalNode local;
    private final Network network;
    private final Peers peers;
    private final Priorities priorities;
    private final Reporter reporter;
    private final Duplicates duplicates;
    private final Discovery discovery;
    private final Sending sending;
    private final Forwarder forwarder;
    private final HandlerRegistry handlers;
    private final Receiver receiver;
    private final TranslatorExit exit;
    private final @Nullable Protection protection;
    private final AtomicReference<RoutingTable> table;
    private volatile ObjLongConsumer<String> originStates = (host, id) -> {};

    public Router(
            LocalNode local,
            Network network,
            Instant start,
            RandomGenerator random,
            List<PeerConfig> peerConfigs,
            @Nullable Protection protection,
            Dialect dialect) {
        NodeConfig config = local.config();
        Loop loop = network.nextLoop();
        this.local = local;
        this.network = network;
        this.table = new AtomicReference<>(RoutingTable.of(config.routing().routes()));
        this.peers = new Peers(local, network, this, random, peerConfigs, dialect);
        this.exit = new TranslatorExit(peers);
        this.protection = protection;
        this.priorities = new Priorities(config.routing().defaultPriority());
        this.reporter = new Reporter(loop, start);
        this.duplicates = new Duplicates(config.routing(), loop::nanoTime, random);
        this.discovery = new Discovery(peers, network, config.routing().dnsServers());
        Routing routing = new Routing(
                () -> Objects.requireNonNull(table.get()),
                peers,
                new PeerChooser(peers),
                new SessionServers(config.sessions().maxSessions()),
                new RedirectCache(loop::nanoTime),
                new Abatement(loop::nanoTime, priorities),
                discovery,
                new Semaphore(config.limits().pendingRequests()),
                loop,
                exit,
                protection);
        this.sending = new Sending(local, routing);
        this.forwarder = new Forwarder(local, routing);
        this.handlers = new HandlerRegistry(local, routing);
        this.receiver = new Receiver(forwarder, handlers, duplicates, reporter);
    }

    public Peers peers() {
        return peers;
    }

    public HandlerRegistry handlers() {
        return handlers;
    }

    public Receiver receiver() {
        return receiver;
    }

    public Duplicates duplicates() {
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
        return sending.complete(request);
    }

    /**
     * Takes a complete request. It never throws a {@link DiameterException}. The result may complete on an event loop.
     */
    public CompletableFuture<Answer> send(Request complete, Duration timeout) {
        return sending.send(complete, timeout);
    }

    /** Like {@link #send}, but an invalid answer with a readable result is reduced to that result. */
    public CompletableFuture<Answer> sendRecord(Request complete, Duration timeout) {
        return sending.sendRecord(complete, timeout);
    }

    /**
     * Completes a request and routes it like a peer's: to a handler here, or else by any route. The result never fails,
     * since every failure is an answer. It completes on any thread. The caller bounds how many are under way.
     *
     * @param source names the request's source in the log
     */
    public CompletableFuture<Answer> inject(Request request, String source) {
        Gateway gateway = new Gateway(
                source, network.nextLoop(), local.config().limits().messageSize(), new CompletableFuture<>());
        Incoming incoming = new Incoming(complete(request), gateway, local);
        try {
            gateway.loop().execute(() -> receiver.receive(incoming));
        } catch (RejectedExecutionException stopped) {
            incoming.refuse(ResultCode.TOO_BUSY, local.config().originHost() + " has stopped");
        }
        return gateway.answer();
    }

    public void use(Translator translator) {
        exit.use(translator);
    }

    /** The realm in a User-Name, if a handler, a route or a configured peer is there for it. */
    public Optional<String> reachableRealmOf(String userName) {
        int at = userName.lastIndexOf('@');
        if (at < 0) {
            return Optional.empty();
        }
        String written = userName.substring(at + 1).toLowerCase(Locale.ROOT);
        if (receiver.servesRealm(written)) {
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
        Gateway gateway = new Gateway(
                source, network.nextLoop(), local.config().limits().messageSize(), new CompletableFuture<>());
        new Incoming(request, gateway, local).refuse(fault);
        return gateway.answer().join();
    }

    public Transit transit(Incoming incoming) {
        return new Transit(incoming, forwarder, sending);
    }

    public <T> Intake<T> intake(WorkQueue<T> queue, Function<T, Incoming> incomingOf) {
        return new Intake<>(queue, incomingOf, priorities, reporter);
    }

    public void reportOriginStatesTo(ObjLongConsumer<String> listener) {
        originStates = listener;
    }

    /** Takes no more requests. Completes when every peer is disconnected. */
    public CompletableFuture<?> stop() {
        receiver.stop();
        discovery.close();
        return peers.stop();
    }

    @Override
    public void onRequest(Incoming incoming) {
        if (protection == null) {
            receiver.receive(incoming);
        } else if (receiver.authorizes(incoming)) {
            protection.admit(incoming, receiver::receive);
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
