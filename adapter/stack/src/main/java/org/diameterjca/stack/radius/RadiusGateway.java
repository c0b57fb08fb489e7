package org.diameterjca.stack.radius;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.radius.config.RadiusConfig;
import org.diameterjca.stack.routing.Router;
import org.diameterjca.stack.routing.TranslationAgent;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.session.SessionSettings;
import org.diameterjca.stack.support.Futures;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.support.MemoryBudget;
import org.diameterjca.stack.transport.Network;
import org.diameterjca.stack.transport.UdpSocket;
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
    private final HomeServerPool servers;
    private final NasRequestDispatcher nasRequests;
    private final DynAuthClient dynAuthClient;
    private final HomeServerTranslator homeRequests;
    private final DynAuthServer dynAuthServer;

    public RadiusGateway(LocalNode local, Router router, Network network, Clock clock, RandomGenerator random) {
        this.context = new GatewayContext(local, router, network.nextLoop(), clock, random, new DropCounters());
        this.network = network;
        this.clients = new RadiusClientTable(context);
        this.received = new InFlightLimiter(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
        this.sent = new InFlightLimiter(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
        this.requester = new RadiusRequestSender(context, network, sent);
        NasSessions nasSessions = new NasSessions(context);
        this.nasRequests = new NasRequestDispatcher(
                context,
                clients,
                new AccessTranslator(context, clients, nasSessions),
                new AccountingTranslator(
                        context,
                        clients,
                        nasSessions,
                        new RecordSessionIds(local.config().get(SessionSettings.MAX_SESSIONS))));
        this.dynAuthClient = new DynAuthClient(context, clients, requester, nasSessions);
        GatewaySessionTable<HomeSession> homeSessions = new GatewaySessionTable<>(context, MemoryBudget.heap() / 4);
        this.servers = new HomeServerPool(context, requester);
        this.homeRequests = new HomeServerTranslator(context, servers, homeSessions);
        this.dynAuthServer = new DynAuthServer(context, servers, homeSessions);
    }

    /** Returns the port with its real number. */
    public RadiusConfig.Port listen(RadiusConfig.Port port) throws IOException {
        RadiusListener.Service service = port.service() == RadiusConfig.Service.COA ? dynAuthServer : nasRequests;
        try {
            UdpSocket socket = network.bind(
                    context.loop(), port.address(), new RadiusListener(context, port.service(), service, received));
            return new RadiusConfig.Port(
                    port.service(),
                    new InetSocketAddress(
                            port.address().getAddress(), socket.localAddress().getPort()));
        } catch (IOException e) {
            throw new IOException("Can't listen on " + port + ": " + e.getMessage(), e);
        }
    }

    /** Takes on the clients of the node's new configuration. */
    public void reconfigure() {
        context.loop().execute(clients::reconfigure);
        context.loop().execute(servers::forgetSecrets);
    }

    public Map<RadiusDropCause, Long> drops() {
        return context.drops().counts();
    }

    @Override
    public boolean speaksFor(String host) {
        return !host.isEmpty() && clients.isNas(host);
    }

    @Override
    public CompletableFuture<Answer> sendToClient(Request request, Duration timeout) {
        return translate(request, () -> dynAuthClient.send(request, timeout));
    }

    @Override
    public CompletableFuture<Answer> sendToServers(Request request, RouteConfig route, Duration timeout) {
        return translate(
                request,
                () -> homeRequests.send(
                        request,
                        ((RadiusConfig.HomeServers) Objects.requireNonNull(route.target())).servers(),
                        timeout));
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
            return CompletableFuture.completedFuture(context.router().refusal(request, fault, "the RADIUS gateway"));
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

    /** Takes no more requests. Completes when those under way have ended, or shutdownTimeout is over. */
    public CompletableFuture<?> stop() {
        CompletableFuture<Boolean> stopped = new CompletableFuture<>();
        try {
            context.loop().execute(() -> {
                context.loop().schedule(context.config().get(Timers.SHUTDOWN_TIMEOUT), () -> {
                    requester.giveUp();
                    stopped.complete(false);
                });
                received.stop().thenAcceptBoth(sent.stop(), (in, out) -> stopped.complete(true));
            });
        } catch (RejectedExecutionException alreadyStopped) {
            stopped.complete(true);
        }
        return stopped;
    }
}
