package org.diameterjca.radius.tls;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.InFlightLimiter;
import org.diameterjca.radius.gateway.RadiusListener;
import org.jspecify.annotations.Nullable;

/**
 * Takes the connections of the {@code tls://} ports, and knows each peer by its certificate (RFC 6614 section 2.4).
 */
final class TlsAcceptor {
    private final GatewayContext context;
    private final TlsServices services;
    private final InFlightLimiter received;

    /** The newest comes last. */
    private final Map<TlsConnection, RadSecPeer> open = new LinkedHashMap<>();

    TlsAcceptor(GatewayContext context, TlsServices services, InFlightLimiter received) {
        this.context = context;
        this.services = services;
        this.received = received;
    }

    /**
     * It runs on the link's loop. Until it is admitted, the link is the first to give way at {@code maxConnections}.
     */
    void accept(Link link) {
        EventLoop.Timer limit = link.loop().schedule(context.config().get(Timers.CAPABILITIES_TIMEOUT), link::abort);
        TlsConnection connection = new TlsConnection(context, link, reason -> limit.cancel());
        link.startTls(false, null, () -> {
            limit.cancel();
            RadSecPeer peer = identify(connection);
            if (peer == null) {
                String names =
                        link.certificateProblem("a configured certificateName").orElse("");
                context.drops()
                        .note(
                                new PacketDroppedException(RadiusDropCause.UNKNOWN_CLIENT, names + " for that address"),
                                new InetSocketAddress(link.remoteAddress(), 0));
                link.close();
                return;
            }
            link.keepAlive(context.config().get(Timers.WATCHDOG_INTERVAL));
            link.moveTo(context.loop(), () -> {
                open.put(connection, peer);
                connection.open(
                        peer.codec(),
                        new RadiusListener(context, RadiusConfig.Service.TLS, peer, received),
                        reason -> open.remove(connection));
                closeIfOutdated(connection, peer); // a reload may have come while the link was moving
            });
        });
    }

    private @Nullable RadSecPeer identify(TlsConnection connection) {
        RadiusConfig config = context.config().get(RadiusSettings.RADIUS);
        RadiusConfig.Client client = config.clients().stream()
                .filter(each -> each.usesTls()
                        && each.allows(connection.address())
                        && connection.isCertifiedAs(each.certificateName()))
                .findFirst()
                .orElse(null);
        RadiusConfig.Server server = config.servers().stream()
                .filter(each -> each.usesTls() && connection.isCertifiedAs(each.certificateName()))
                .findFirst()
                .orElse(null);
        if (client != null) {
            return new RadSecPeer(
                    client, server, context.codec(client.secret(), client.requireMessageAuthenticator()), services);
        }
        return server == null
                ? null
                : new RadSecPeer(
                        null, server, context.codec(server.secret(), server.requireMessageAuthenticator()), services);
    }

    void reconfigure() {
        Map.copyOf(open).forEach(this::closeIfOutdated);
    }

    /** A peer whose settings have changed connects again, if it still may. */
    private void closeIfOutdated(TlsConnection connection, RadSecPeer peer) {
        RadSecPeer now = identify(connection);
        if (now == null
                || !Objects.equals(now.client(), peer.client())
                || !Objects.equals(now.server(), peer.server())) {
            connection.close("its settings have changed");
        }
        if (connection.isClosed()) {
            open.remove(connection);
        }
    }

    /** The client's newest connection from that address. */
    Optional<TlsConnection> connectionOf(String clientName, InetAddress source) {
        return open.entrySet().stream()
                .filter(entry -> entry.getKey().address().equals(source)
                        && Optional.ofNullable(entry.getValue().client())
                                .filter(client -> client.name().equals(clientName))
                                .isPresent())
                .map(Map.Entry::getKey)
                .reduce((older, newer) -> newer);
    }

    void closeAll() {
        List.copyOf(open.keySet()).forEach(connection -> connection.close("the node has stopped"));
    }
}
