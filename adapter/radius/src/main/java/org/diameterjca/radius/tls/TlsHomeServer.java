package org.diameterjca.radius.tls;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.Network;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.InFlightLimiter;
import org.diameterjca.radius.gateway.RadiusListener;
import org.jspecify.annotations.Nullable;

/**
 * The connection to one home server. It is kept open, and Status-Server is its watchdog (RFC 6613 section 2.6, RFC 3539
 * section 3.4): one interval of silence sends it, and a second closes the connection.
 */
final class TlsHomeServer implements Network.ConnectListener {
    private static final Log LOG = new Log("radius");

    /** A request dials a server that is down, but no more often than this. */
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

    private final GatewayContext context;
    private final RadiusConfig.Server server;
    private final RadSecPeer peer;
    private final InFlightLimiter received;

    /** The current attempt, or the last one. It is complete once the handshake is. */
    private CompletableFuture<TlsConnection> attempt = new CompletableFuture<>();

    private @Nullable TlsConnection connection;
    private Runnable cancelDial = () -> {};
    private EventLoop.Timer timer = EventLoop.Timer.NONE;
    private long dialled;
    private boolean down;
    private boolean stopped;

    TlsHomeServer(GatewayContext context, RadiusConfig.Server server, TlsServices services, InFlightLimiter received) {
        this.context = context;
        this.server = server;
        this.peer = new RadSecPeer(
                null, server, context.codec(server.secret(), server.requireMessageAuthenticator()), services);
        this.received = received;
        dial();
    }

    /** Whether its last connection or attempt has failed, and no later one has succeeded. */
    boolean isDown() {
        return down;
    }

    CompletableFuture<Packet> send(Packet request, Duration timeout) {
        long start = context.loop().nanoTime();
        if (attempt.isCompletedExceptionally() && !stopped && start - dialled >= SHORTEST_PAUSE.toNanos()) {
            dial();
        }
        if (attempt.isDone()) {
            return attempt.thenCompose(open -> open.send(request, timeout));
        }
        CompletableFuture<TlsConnection> ready = attempt.copy();
        EventLoop.Timer limit = context.loop()
                .schedule(
                        timeout,
                        () -> ready.completeExceptionally(
                                new RequestTimeoutException(this + " has not completed the TLS handshake")));
        return ready.whenComplete((open, failure) -> limit.cancel())
                .thenCompose(open ->
                        open.send(request, timeout.minusNanos(context.loop().nanoTime() - start)));
    }

    private void dial() {
        attempt = new CompletableFuture<>();
        dialled = context.loop().nanoTime();
        plan(
                context.config().get(Timers.CAPABILITIES_TIMEOUT),
                () -> giveUp("it has not completed the TLS handshake in time"));
        String host = Address.of(server.address().getAddress()).toString();
        DiameterUri tcp = DiameterUri.parse("aaa://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.address().getPort() + ";transport=tcp");
        cancelDial = context.node().network().dial(context.loop(), tcp, List.of(), this);
    }

    @Override
    public void onConnected(Link link) {
        TlsConnection opening = new TlsConnection(context, link, this::onFailed);
        connection = opening;
        if (link.security() == Link.Security.CLEAR) {
            opening.close("the first tlsCertificate needs a restart");
            return;
        }
        link.startTls(true, server.certificateName(), () -> {
            opening.open(
                    peer.codec(),
                    new RadiusListener(context, RadiusConfig.Service.TLS, peer, received),
                    this::onFailed);
            LOG.info(this + " is connected");
            down = false;
            watch(opening);
            attempt.complete(opening);
        });
    }

    private void watch(TlsConnection open) {
        Duration interval = context.config().get(Timers.WATCHDOG_INTERVAL);
        Duration silence = open.silence();
        if (silence.compareTo(interval) < 0) {
            plan(interval.minus(silence), () -> watch(open));
            return;
        }
        open.sendStatusServer(interval);
        plan(interval, () -> {
            if (open.silence().compareTo(silence.plus(interval)) >= 0) {
                giveUp("it doesn't answer Status-Server");
            } else {
                watch(open);
            }
        });
    }

    @Override
    public void onFailed(String reason) {
        if (!stopped) {
            LOG.warning(this + " is down: " + reason);
            plan(context.config().get(Timers.RECONNECT_INTERVAL), this::dial);
        }
        down = true;
        connection = null;
        CompletableFuture<TlsConnection> failed = attempt;
        ConnectionLostException failure = new ConnectionLostException(this + " is down: " + reason);
        attempt = CompletableFuture.failedFuture(failure);
        failed.completeExceptionally(failure);
    }

    private void giveUp(String reason) {
        cancelDial.run();
        if (connection != null) {
            connection.close(reason);
        } else {
            onFailed(reason);
        }
    }

    void stop(String reason) {
        stopped = true;
        timer.cancel();
        giveUp(reason);
    }

    private void plan(Duration delay, Runnable task) {
        timer.cancel();
        timer = context.loop().schedule(delay, task);
    }

    @Override
    public String toString() {
        return "radiusServer." + server.name();
    }
}
