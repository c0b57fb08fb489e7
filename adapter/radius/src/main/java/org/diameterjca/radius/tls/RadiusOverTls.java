package org.diameterjca.radius.tls;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.InFlightLimiter;

/** The gateway's connections over TLS, to its home servers and from its clients. */
public final class RadiusOverTls {
    private final GatewayContext context;
    private final TlsServices services;
    private final InFlightLimiter received;
    private final InFlightLimiter sent;
    private final TlsAcceptor acceptor;
    private final Map<RadiusConfig.Server, TlsHomeServer> servers = new HashMap<>();
    private boolean stopped;

    public RadiusOverTls(GatewayContext context, TlsServices services, InFlightLimiter received, InFlightLimiter sent) {
        this.context = context;
        this.services = services;
        this.received = received;
        this.sent = sent;
        this.acceptor = new TlsAcceptor(context, services, received);
    }

    /** Returns the port's real number. It waits for a loop, so none may call it. */
    public int listen(InetSocketAddress address) throws IOException {
        // The acceptor starts TLS itself, to learn when the handshake is complete.
        ListenAddress tcp = new ListenAddress(
                false, false, List.of(Address.of(address.getAddress()).toString()), address.getPort());
        return context.node().network().listen(tcp, acceptor::accept).port();
    }

    /** Dials the configured servers, and closes the connections that the configuration no longer has. */
    public void reconfigure() {
        List<RadiusConfig.Server> wanted = context.config().get(RadiusSettings.RADIUS).servers().stream()
                .filter(server -> server.usesTls() && !stopped)
                .toList();
        for (RadiusConfig.Server server : List.copyOf(servers.keySet())) {
            if (!wanted.contains(server)) {
                Objects.requireNonNull(servers.remove(server)).stop("it is no longer in use");
            }
        }
        wanted.forEach(server ->
                servers.computeIfAbsent(server, first -> new TlsHomeServer(context, server, services, received)));
        acceptor.reconfigure();
    }

    public boolean isDown(RadiusConfig.Server server) {
        TlsHomeServer home = servers.get(server);
        return home != null && home.isDown();
    }

    /**
     * The result fails with a {@link DiameterException}, or with an {@link InvalidMessageException} for the request.
     */
    public CompletableFuture<Packet> sendToServer(Packet request, RadiusConfig.Server server, Duration timeout) {
        if (!servers.containsKey(server)) {
            reconfigure(); // the request may have overtaken the news of a reload
        }
        TlsHomeServer home = servers.get(server);
        return home == null
                ? CompletableFuture.failedFuture(
                        new ConnectionLostException("radiusServer." + server.name() + " is no longer in use"))
                : counted(() -> home.send(request, timeout));
    }

    /** A Disconnect-Request or CoA-Request goes back over the client's own connection, which also passes a NAT. */
    public CompletableFuture<Packet> sendToClient(
            Packet request, RadiusConfig.Client client, InetAddress source, Duration timeout) {
        TlsConnection connection = acceptor.connectionOf(client.name(), source)
                .orElseThrow(() -> new InvalidMessageException(
                        ResultCode.UNABLE_TO_DELIVER, "The NAS has no open TLS connection to this gateway"));
        return counted(() -> connection.send(request, timeout));
    }

    private CompletableFuture<Packet> counted(Supplier<CompletableFuture<Packet>> send) {
        if (!sent.begin()) {
            return CompletableFuture.failedFuture(
                    new OverloadException("maxPendingRequests is reached for RADIUS, or the node is stopping"));
        }
        return CompletableFuture.completedFuture(send)
                .thenCompose(Supplier::get)
                .whenComplete((reply, failure) -> sent.end());
    }

    /** Fails the requests that are still unanswered. */
    public void close() {
        stopped = true;
        reconfigure();
        acceptor.closeAll();
    }
}
