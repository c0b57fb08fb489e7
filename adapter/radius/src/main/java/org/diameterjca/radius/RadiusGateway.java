package org.diameterjca.radius;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.extension.TranslationAgent;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.gateway.DropCounters;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.diameterjca.radius.gateway.InFlightLimiter;
import org.diameterjca.radius.gateway.RadiusListener;
import org.diameterjca.radius.gateway.RadiusPeerStatistics;
import org.diameterjca.radius.gateway.RadiusRequestSender;
import org.diameterjca.radius.gateway.RadiusTransaction;
import org.diameterjca.radius.home.DynAuthServer;
import org.diameterjca.radius.home.HomeServerPool;
import org.diameterjca.radius.home.HomeServerTranslator;
import org.diameterjca.radius.home.HomeSession;
import org.diameterjca.radius.nas.AccessTranslator;
import org.diameterjca.radius.nas.AccountingTranslator;
import org.diameterjca.radius.nas.ClientRateLimits;
import org.diameterjca.radius.nas.DynAuthClient;
import org.diameterjca.radius.nas.NasRequestDispatcher;
import org.diameterjca.radius.nas.NasRestarts;
import org.diameterjca.radius.nas.NasSessions;
import org.diameterjca.radius.nas.RadiusClientTable;
import org.diameterjca.radius.nas.RecordSessionIds;
import org.diameterjca.radius.tls.RadiusOverTls;
import org.diameterjca.radius.tls.TlsServices;
import org.diameterjca.radius.translation.RadiusRepair;
import org.jspecify.annotations.Nullable;

/** A node's translation agent for RADIUS, in both directions (RFC 4005 section 9). */
public final class RadiusGateway implements TranslationAgent {
    private static final Log LOG = new Log("radius");

    private final GatewayContext context;
    private final Network network;
    private final RadiusClientTable clients;
    private final InFlightLimiter received;
    private final InFlightLimiter sent;
    private final RadiusRequestSender requester;
    private final RadiusOverTls tls;
    private final HomeServerPool servers;
    private final NasRestarts restarts;
    private final NasSessions nasSessions;
    private final AccountingTranslator records;
    private final ClientRateLimits rates = new ClientRateLimits();

    /** Each loop has its own codecs and caches. */
    private final Map<EventLoop, RadiusClientTable> clientsByLoop = new ConcurrentHashMap<>();

    private final DynAuthClient dynAuthClient;
    private final HomeServerTranslator homeRequests;
    private final DynAuthServer dynAuthServer;
    private final List<RadiusConfig.Port> ports = new CopyOnWriteArrayList<>();

    public RadiusGateway(NodeContext node) {
        LocalNode local = node.local();
        this.network = node.network();
        RadiusPeerStatistics peers = new RadiusPeerStatistics(node);
        this.context = new GatewayContext(
                node,
                network.nextLoop(),
                new DropCounters(peers),
                peers,
                node.monitor().repairCounters(RadiusRepair.class));
        node.monitor().showDrops("radius", context.drops()::counts);
        node.monitor().showRadiusPeers(peers::statuses);
        this.restarts = new NasRestarts(node.clock());
        this.clients = new RadiusClientTable(context, restarts);
        clientsByLoop.put(context.loop(), clients);
        this.received = new InFlightLimiter(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
        this.sent = new InFlightLimiter(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
        this.requester = new RadiusRequestSender(context, network, sent);
        this.nasSessions = new NasSessions(context);
        this.records = new AccountingTranslator(
                context,
                clients,
                nasSessions,
                new RecordSessionIds(local.config().get(SessionSettings.MAX_SESSIONS)));
        this.tls = new RadiusOverTls(context, new Services(dispatcher(context, clients)), received, sent);
        this.dynAuthClient = new DynAuthClient(context, clients, requester, tls, nasSessions);
        GatewaySessionTable<HomeSession> homeSessions = new GatewaySessionTable<>(context, MemoryBudget.heap() / 4);
        this.servers = new HomeServerPool(context, requester, tls);
        this.homeRequests = new HomeServerTranslator(context, servers, homeSessions);
        this.dynAuthServer = new DynAuthServer(context, servers, homeSessions);
    }

    @Override
    public String protocol() {
        return "RADIUS";
    }

    @Override
    public List<RadiusConfig.Port> listen() throws IOException {
        for (RadiusConfig.Port port :
                context.config().get(RadiusSettings.RADIUS).ports()) {
            ports.add(open(port));
        }
        context.loop().execute(tls::reconfigure);
        return ports();
    }

    /** With their real numbers. */
    public List<RadiusConfig.Port> ports() {
        return List.copyOf(ports);
    }

    private RadiusConfig.Port open(RadiusConfig.Port port) throws IOException {
        try {
            int number = switch (port.service()) {
                case TLS -> tls.listen(port.address());
                case AUTH ->
                    network.bindOnEachLoop(port.address(), this::newLoginListener)
                            .get(0)
                            .localAddress()
                            .getPort();
                case ACCT ->
                    network.bind(
                                    context.loop(),
                                    port.address(),
                                    new RadiusListener(context, port.service(), dispatcher(context, clients), received))
                            .localAddress()
                            .getPort();
                case COA ->
                    network.bind(
                                    context.loop(),
                                    port.address(),
                                    new RadiusListener(context, port.service(), dynAuthServer, received))
                            .localAddress()
                            .getPort();
            };
            return new RadiusConfig.Port(
                    port.service(), new InetSocketAddress(port.address().getAddress(), number));
        } catch (IOException e) {
            throw new IOException("Can't listen on " + port + ": " + e.getMessage(), e);
        }
    }

    /** Logins are most of the work, and need no order. Records stay on one loop, so that a Stop follows its Start. */
    private RadiusListener newLoginListener(EventLoop loop) {
        GatewayContext own = context.on(loop);
        RadiusClientTable table = clientsByLoop.computeIfAbsent(loop, first -> new RadiusClientTable(own, restarts));
        return new RadiusListener(own, RadiusConfig.Service.AUTH, dispatcher(own, table), received);
    }

    private NasRequestDispatcher dispatcher(GatewayContext own, RadiusClientTable table) {
        return new NasRequestDispatcher(own, table, rates, new AccessTranslator(own, table, nasSessions), records);
    }

    @Override
    public List<Application> applications() {
        long eap = DiameterEapRequest.COMMAND.applicationId();
        return context.config().get(RadiusSettings.RADIUS).applications().stream()
                .filter(application -> application.id() != eap || hasServerFor(eap))
                .toList();
    }

    /** Whether there is a server for it: by a route, or among the peers of a node that serves no logins. */
    private boolean hasServerFor(long applicationId) {
        NodeConfig config = context.config();
        return config.get(RouteSettings.ROUTES).stream()
                        .anyMatch(route -> route.action().leadsToPeers() && route.isFor(applicationId))
                || (!config.get(PeerSettings.PEERS).isEmpty()
                        && !context.node().handlers().handlesApplication(AaRequest.COMMAND.applicationId()));
    }

    @Override
    public void reconfigure() {
        context.peers().reconfigure();
        clientsByLoop.forEach((loop, table) -> loop.execute(table::reconfigure));
        context.loop().execute(servers::forgetSecrets);
        context.loop().execute(tls::reconfigure);
    }

    public Map<RadiusDropCause, Long> drops() {
        return context.drops().counts();
    }

    @Override
    public boolean speaksFor(String host) {
        return !host.isEmpty() && clients.isNas(host);
    }

    /** Takes the requests for a RADIUS client, and those whose route leads to home servers. */
    @Override
    public void send(OutboundRequest outbound, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next) {
        String host = outbound.destination().host();
        RouteConfig route = outbound.route();
        if (speaksFor(host)) {
            Request request = outbound.request();
            translate(request, () -> dynAuthClient.send(request, outbound.timeout()))
                    .whenComplete(outcome::complete);
        } else if (route != null
                && route.target() instanceof RadiusConfig.HomeServers home
                && !BaseCommands.isForClient(outbound.request())
                && context.node().router().peers().byHost(host) == null) {
            Request request = outbound.filtered();
            translate(request, () -> homeRequests.send(request, home.servers(), outbound.timeout()))
                    .whenComplete(outcome::complete);
        } else {
            next.accept(outbound, outcome);
        }
    }

    private CompletableFuture<Answer> translate(Request request, Supplier<CompletableFuture<Answer>> send) {
        try {
            return CompletableFuture.completedFuture(request)
                    .thenComposeAsync(
                            same -> {
                                context.local().ownMessageValidator().validate(request);
                                return send.get();
                            },
                            context.loop())
                    .exceptionallyCompose(failure -> recover(request, Futures.cause(failure)));
        } catch (RejectedExecutionException stopped) {
            return recover(request, stopped);
        }
    }

    /** What is wrong with the request gets an answer. Only the lack of a reply stays a failure. */
    private CompletableFuture<Answer> recover(Request request, @Nullable Throwable failure) {
        if (failure instanceof InvalidMessageException fault) {
            LocalRequestSource gateway =
                    LocalRequestSource.unlimited("the RADIUS gateway", context.loop(), context.config());
            return CompletableFuture.completedFuture(context.local().errorAnswer(request, gateway, fault));
        }
        if (failure instanceof DiameterException) {
            return CompletableFuture.failedFuture(failure);
        }
        if (failure instanceof RejectedExecutionException) {
            return CompletableFuture.failedFuture(new ConnectionLostException("The node has stopped"));
        }
        LOG.warning("A request could not be translated to RADIUS", Objects.requireNonNull(failure));
        return recover(
                request,
                new InvalidMessageException(
                        ResultCode.UNABLE_TO_COMPLY, "The request could not be translated to RADIUS"));
    }

    @Override
    public CompletableFuture<?> stop() {
        CompletableFuture<Boolean> stopped = new CompletableFuture<>();
        try {
            context.loop().execute(() -> {
                context.loop().schedule(context.config().get(Timers.SHUTDOWN_TIMEOUT), () -> {
                    requester.giveUp();
                    tls.close();
                    stopped.complete(false);
                });
                received.stop()
                        .thenAcceptBothAsync(
                                sent.stop(),
                                (in, out) -> {
                                    tls.close();
                                    stopped.complete(true);
                                },
                                context.loop());
            });
        } catch (RejectedExecutionException alreadyStopped) {
            stopped.complete(true);
        }
        return stopped;
    }

    /** Gives the requests that come over TLS to the same translators as datagrams. */
    private final class Services implements TlsServices {
        private final NasRequestDispatcher dispatcher;

        Services(NasRequestDispatcher dispatcher) {
            this.dispatcher = dispatcher;
        }

        @Override
        public void serveClient(RadiusTransaction exchange, RadiusConfig.Client client, InetAddress source)
                throws PacketDroppedException {
            dispatcher.serve(exchange, client, source);
        }

        @Override
        public void serveServer(RadiusTransaction exchange, RadiusConfig.Server server) throws PacketDroppedException {
            dynAuthServer.serve(exchange, server);
        }
    }
}
