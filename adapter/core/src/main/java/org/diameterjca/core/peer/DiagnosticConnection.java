package org.diameterjca.core.peer;

import java.io.IOException;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.DisconnectCause;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.local.IdentifierGenerator;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.NettyNetwork;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/**
 * A single connection on which a tool sends CER and DWR itself, which a node would do internally. Its methods block,
 * and throw a {@link DiameterException} for any fault of the peer.
 */
public final class DiagnosticConnection implements AutoCloseable {
    private static final int MAX_EVENTS = 1024;
    private static final Duration CLOSING_PATIENCE = Duration.ofSeconds(1);

    /** What the loop tells the caller's thread. */
    private record Event(
            @Nullable Message message, @Nullable DiameterException failure) {
        static final Event READY = new Event(null, null);
    }

    private final NodeConfig config;
    private final PeerConfig peer;
    private final Network network;
    private final LocalNode local;
    private final BlockingQueue<Event> events = new LinkedBlockingQueue<>(MAX_EVENTS);
    private volatile DiameterUri uri;
    private volatile @Nullable Link link;
    private boolean open;
    private int hopByHopId;

    /** The configuration is a {@linkplain org.diameterjca.core.config.source.ConfigSource#parseForTool tool's}. */
    public DiagnosticConnection(NodeConfig config, Application advertised, Executor threads) throws IOException {
        this.config = config;
        this.peer = config.get(PeerSettings.PEERS).values().iterator().next();
        this.uri = peer.uris().get(0);
        this.network = new NettyNetwork(config, threads);
        this.local = new LocalNode(
                config,
                new IdentifierGenerator(config.originHost(), Instant.now(), System::nanoTime, new SecureRandom()),
                new NodeMonitor(Clock.systemUTC(), config),
                new SecureRandom());
        // A probe must not look like a restart of the host whose name it uses (RFC 6733 section 8.16).
        local.identifiers().replaceOriginStateId(0);
        local.advertise(Set.of(advertised));
        if (uri.transport() == DiameterUri.Transport.SCTP
                && network.sctpProblem().isPresent()) {
            network.close();
            throw new IOException(network.sctpProblem().orElseThrow());
        }
    }

    /** Returns the CEA, or throws an {@link ErrorAnswerException} with it. */
    public Answer connect() throws InterruptedException {
        EventLoop loop = network.nextLoop();
        dial(loop);
        if (uri.secure()) {
            loop.execute(this::startTls);
            awaitReady("TLS handshake");
        }
        CapabilitiesExchange exchange = new CapabilitiesExchange(local, List.of(), peer.policy());
        boolean inband = exchange.asksForTls(link());
        Answer cea = ask(exchange.request(link(), ++hopByHopId), config.get(Timers.CAPABILITIES_TIMEOUT));
        exchange.readAnswer(cea, link(), peer.host());
        if (inband) {
            loop.execute(this::startTls);
            awaitReady("TLS handshake");
            link().certificateProblem(cea.get(Avps.ORIGIN_HOST)).ifPresent(problem -> {
                throw new ConnectionLostException("The TLS certificate is not valid for Origin-Host: " + problem);
            });
        }
        open = true;
        return cea;
    }

    /** Returns the DWA, or throws an {@link ErrorAnswerException} with it. */
    public Answer watchdog() throws InterruptedException {
        Answer dwa = ask(
                local.peerRequest(BaseCommands.DEVICE_WATCHDOG, ++hopByHopId, List.of(local.originStateId())),
                config.get(Timers.REQUEST_TIMEOUT));
        local.answerValidator().validate(dwa);
        if (!dwa.isSuccess()) {
            throw new ErrorAnswerException(dwa);
        }
        return dwa;
    }

    /** Only answers the peer for that long. */
    public void idle(Duration time) throws InterruptedException {
        await(event -> false, time);
    }

    /** A URI of TLS with no port stands for two. The first one's failure is the one to report. */
    private void dial(EventLoop loop) throws InterruptedException {
        List<DiameterException> failures = new ArrayList<>();
        for (DiameterUri candidate : peer.uris()) {
            uri = candidate;
            CompletableFuture<Runnable> cancelConnect =
                    CompletableFuture.supplyAsync(() -> network.dial(loop, candidate, List.of(), new Events()), loop);
            try {
                awaitReady("connection");
                return;
            } catch (NoRouteException | RequestTimeoutException failure) {
                cancelConnect.thenAcceptAsync(Runnable::run, loop);
                failures.add(failure);
            }
        }
        throw failures.get(0);
    }

    private void startTls() {
        link().startTls(true, peer.host(), () -> events.offer(Event.READY));
    }

    private void awaitReady(String what) throws InterruptedException {
        Duration patience = config.get(Timers.CAPABILITIES_TIMEOUT);
        if (await(Event.READY::equals, patience) == null) {
            throw new RequestTimeoutException(
                    "No " + what + " with " + uri + " within " + ValueParsers.format(patience));
        }
    }

    private Answer ask(Request request, Duration patience) throws InterruptedException {
        link().send(request);
        Event event = await(
                each -> each.message() instanceof Answer answer && answer.hopByHopId() == request.hopByHopId(),
                patience);
        if (event == null) {
            throw new RequestTimeoutException("No answer to the "
                    + config.dictionary().nameOf(request) + " within " + ValueParsers.format(patience));
        }
        return (Answer) Objects.requireNonNull(event.message());
    }

    private @Nullable Event await(Predicate<Event> wanted, Duration patience) throws InterruptedException {
        long deadline = System.nanoTime() + patience.toNanos();
        for (long left = patience.toNanos(); left > 0; left = deadline - System.nanoTime()) {
            Event event = events.poll(left, TimeUnit.NANOSECONDS);
            if (event == null || wanted.test(event)) {
                return event;
            }
            if (event.failure() != null) {
                open = false;
                throw event.failure();
            }
            if (event.message() instanceof Request request
                    && (request.commandCode() == BaseCommands.DEVICE_WATCHDOG
                            || request.commandCode() == BaseCommands.DISCONNECT_PEER)) {
                link().send(local.success(request, List.of()));
            }
        }
        return null;
    }

    private Link link() {
        return Objects.requireNonNull(link);
    }

    /** A DPR spares the peer a warning, and tells it not to dial back. */
    @Override
    public void close() {
        try {
            if (open) {
                Avp cause = Avps.DISCONNECT_CAUSE.of(DisconnectCause.DO_NOT_WANT_TO_TALK_TO_YOU);
                ask(local.peerRequest(BaseCommands.DISCONNECT_PEER, ++hopByHopId, List.of(cause)), CLOSING_PATIENCE);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (DiameterException noDpa) {
            open = false;
        } finally {
            network.close();
        }
    }

    private final class Events implements Network.ConnectListener, Link.Listener {
        @Override
        public void onConnected(Link connected) {
            link = connected;
            connected.setListener(this);
            events.offer(Event.READY);
        }

        @Override
        public void onFailed(String reason) {
            fail(new NoRouteException(uri + " can't be reached: " + reason));
        }

        @Override
        public void onMessage(Message message) {
            events.offer(new Event(message, null));
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            fail(new InvalidAnswerException(fault));
        }

        @Override
        public void onClosed(String reason) {
            fail(new ConnectionLostException("The connection to " + uri + " has ended: " + reason));
        }

        private void fail(DiameterException failure) {
            events.offer(new Event(null, failure));
        }
    }
}
