package org.diameterjca.radius.home;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.RadiusRequestSender;
import org.diameterjca.radius.tls.RadiusOverTls;

/** The RADIUS home servers, and the failover between those of a route. */
public final class HomeServerPool {
    private static final Log LOG = new Log("radius");

    /** A reply, and who gave it. */
    record Reply(RadiusConfig.Server server, Packet packet) {}

    private final GatewayContext context;
    private final RadiusRequestSender requester;
    private final RadiusOverTls tls;
    private final Map<RadiusConfig.Server, PacketCodec> codecs = new HashMap<>();
    private final Map<InetSocketAddress, Long> lastHeard = new HashMap<>();
    private final Map<InetSocketAddress, Long> silentUntil = new HashMap<>();

    public HomeServerPool(GatewayContext context, RadiusRequestSender requester, RadiusOverTls tls) {
        this.tls = tls;
        this.context = context;
        this.requester = requester;
    }

    /** So that no secret stays after a reload has taken it away. */
    public void forgetSecrets() {
        codecs.clear();
    }

    PacketCodec codecOf(RadiusConfig.Server server) {
        return codecs.computeIfAbsent(
                server, key -> context.codec(server.secret(), server.requireMessageAuthenticator()));
    }

    /** Those that may send datagrams from the address. The secret of one that uses TLS is no secret. */
    List<RadiusConfig.Server> at(InetAddress address) {
        return context.config().get(RadiusSettings.RADIUS).servers().stream()
                .filter(server ->
                        !server.usesTls() && server.address().getAddress().equals(address))
                .toList();
    }

    /** Each server in turn has its share of the time. Those that are down, or were lately silent, come last. */
    CompletableFuture<Reply> send(Packet request, List<RadiusConfig.Server> servers, Duration timeout) {
        long now = context.loop().nanoTime();
        List<RadiusConfig.Server> order = servers.stream()
                .sorted(Comparator.comparing(server ->
                        tls.isDown(server) || silentUntil.getOrDefault(addressOf(server, request), now) - now > 0))
                .toList();
        return tryInTurn(request, order, timeout.dividedBy(order.size()));
    }

    private CompletableFuture<Reply> tryInTurn(Packet request, List<RadiusConfig.Server> servers, Duration share) {
        RadiusConfig.Server server = servers.get(0);
        InetSocketAddress address = addressOf(server, request);
        long start = context.loop().nanoTime();
        CompletableFuture<Packet> sent = server.usesTls()
                ? tls.sendToServer(request, server, share)
                : requester.send(request, address, codecOf(server), share);
        return sent.thenApply(reply -> {
                    lastHeard.put(address, context.loop().nanoTime());
                    silentUntil.remove(address);
                    context.peers().notePacketFrom(server);
                    return new Reply(server, reply);
                })
                .exceptionallyCompose(failure -> {
                    boolean lost = server.usesTls() && Futures.cause(failure) instanceof ConnectionLostException;
                    if (!lost && !(Futures.cause(failure) instanceof RequestTimeoutException)) {
                        return CompletableFuture.failedFuture(failure);
                    }
                    // A server that answers others has only ignored this request.
                    if (!lost && lastHeard.getOrDefault(address, start) - start <= 0) {
                        LOG.warning("radiusServer." + server.name() + " does not reply on port " + address.getPort());
                        silentUntil.put(
                                address,
                                context.loop().nanoTime()
                                        + context.config()
                                                .get(Timers.RECONNECT_INTERVAL)
                                                .toNanos());
                    }
                    return servers.size() == 1
                            ? CompletableFuture.failedFuture(failure)
                            : tryInTurn(request, servers.subList(1, servers.size()), share);
                });
    }

    private static InetSocketAddress addressOf(RadiusConfig.Server server, Packet request) {
        return request.code() == PacketCode.ACCOUNTING_REQUEST
                ? new InetSocketAddress(server.address().getAddress(), server.accountingPort())
                : server.address();
    }
}
