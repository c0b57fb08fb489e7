package org.diameterjca.radius.tls;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.PacketFramer;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.RadiusListener;
import org.jspecify.annotations.Nullable;

/**
 * One connection of RADIUS over TLS, on which either side may send requests. Nothing is retransmitted (RFC 6613 section
 * 2.6.1). A request waits its turn while all identifiers are in use.
 */
final class TlsConnection implements Link.Listener, UdpSocket {
    private static final Log LOG = new Log("radius");
    private static final int IDENTIFIERS = 256;

    /** It is kept for Status-Server, so that a busy connection can be watched too (RFC 6613 section 2.6.5). */
    private static final int WATCHDOG_IDENTIFIER = 0;

    private final GatewayContext context;
    private final Link link;
    private final InetSocketAddress remote;
    private final PacketFramer framer = new PacketFramer();

    /** The one longest unused comes first. */
    private final Queue<Integer> free = new ArrayDeque<>();

    private final Map<Integer, Call> sent = new HashMap<>();
    private final Set<Call> waiting = new LinkedHashSet<>();

    private @Nullable PacketCodec codec;
    private @Nullable RadiusListener requests;
    private Consumer<String> closeListener;
    private long lastHeard;
    private boolean closed;

    TlsConnection(GatewayContext context, Link link, Consumer<String> closeListener) {
        this.context = context;
        this.link = link;
        this.remote = new InetSocketAddress(link.remoteAddress(), 0);
        this.closeListener = closeListener;
        link.setListener(this);
        link.divert(this::read);
    }

    /** Begins to serve, once the peer is known. */
    void open(PacketCodec peerCodec, RadiusListener listener, Consumer<String> onClosed) {
        codec = peerCodec;
        requests = listener;
        closeListener = onClosed;
        lastHeard = context.loop().nanoTime();
        IntStream.range(WATCHDOG_IDENTIFIER + 1, IDENTIFIERS).forEach(free::add);
    }

    InetAddress address() {
        return remote.getAddress();
    }

    /** Whether the peer's certificate has this name. */
    boolean isCertifiedAs(String name) {
        return link.certificateProblem(name).isEmpty();
    }

    boolean isClosed() {
        return closed;
    }

    /** How long no valid packet has come. */
    Duration silence() {
        return Duration.ofNanos(context.loop().nanoTime() - lastHeard);
    }

    /** Throws an {@link InvalidMessageException} if RADIUS can't carry the request. */
    CompletableFuture<Packet> send(Packet request, Duration timeout) {
        // It may have to wait for its identifier, and only now can the caller be told.
        Objects.requireNonNull(codec).writeRequest(request, WATCHDOG_IDENTIFIER);
        if (closed || link.isCongested()) {
            return CompletableFuture.failedFuture(new ConnectionLostException(this + " is closed or congested"));
        }
        Call call = new Call(request, timeout);
        waiting.add(call);
        sendWaiting();
        return call.result;
    }

    /** Any valid packet ends the {@link #silence}, so the reply is not waited for. */
    void sendStatusServer(Duration timeout) {
        if (!sent.containsKey(WATCHDOG_IDENTIFIER)) {
            new Call(new Packet(PacketCode.STATUS_SERVER, List.of()), timeout).transmit(WATCHDOG_IDENTIFIER);
        }
    }

    private void sendWaiting() {
        while (!closed && !free.isEmpty() && !waiting.isEmpty()) {
            Call call = waiting.iterator().next();
            waiting.remove(call);
            call.transmit(free.remove());
        }
    }

    /** Only a packet that breaks the format or the secret closes the connection (RFC 6613 section 2.6.4). */
    private void read(ByteBuffer input) {
        try {
            byte[] packet = framer.next(input);
            if (packet != null && PacketCodec.codeOf(packet).isRequest()) {
                Objects.requireNonNull(requests).receive(this, packet, remote);
                lastHeard = context.loop().nanoTime();
            } else if (packet != null) {
                takeReply(packet);
            }
        } catch (PacketDroppedException dropped) {
            context.drops().note(dropped, remote);
            if (dropped.kind == RadiusDropCause.MALFORMED || dropped.kind == RadiusDropCause.BAD_AUTHENTICATOR) {
                close("it has sent an invalid packet");
            }
        }
    }

    private void takeReply(byte[] packet) throws PacketDroppedException {
        Call call = sent.get(PacketCodec.identifierOf(packet));
        if (call == null) {
            throw new PacketDroppedException(
                    RadiusDropCause.UNEXPECTED, "no request is waiting for this " + PacketCodec.codeOf(packet));
        }
        Packet reply;
        try {
            reply = Objects.requireNonNull(codec).readReply(packet, call.octets);
        } catch (PacketDroppedException dropped) {
            // It may be the late reply to an earlier request with this identifier, which is no reason to close.
            context.drops().note(dropped, remote);
            return;
        }
        lastHeard = context.loop().nanoTime();
        call.end();
        call.result.complete(reply);
    }

    /** A reply of the {@link RadiusListener}. */
    @Override
    public void send(byte[] octets, InetSocketAddress to) {
        if (!closed) {
            link.sendOctets(octets, true);
        }
    }

    @Override
    public InetSocketAddress localAddress() {
        return new InetSocketAddress(0);
    }

    void close(String reason) {
        link.close();
        onClosed(reason);
    }

    @Override
    public void onClosed(String reason) {
        if (closed) {
            return;
        }
        closed = true;
        LOG.debug(this + " is closed: " + reason);
        closeListener.accept(reason);
        Stream.concat(sent.values().stream(), waiting.stream())
                .toList()
                .forEach(call -> call.fail(new ConnectionLostException(this + " is closed: " + reason)));
    }

    /** The link's octets never reach Diameter's decoder. */
    @Override
    public void onMessage(Message message) {
        throw new IllegalStateException();
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        throw new IllegalStateException(fault);
    }

    @Override
    public String toString() {
        return "The RADIUS connection with " + Address.of(address());
    }

    private final class Call {
        final CompletableFuture<Packet> result = new CompletableFuture<>();
        byte[] octets = {};

        private final Packet request;
        private final EventLoop.Timer timer;
        private int identifier = -1;

        Call(Packet request, Duration timeout) {
            this.request = request;
            this.timer = context.loop()
                    .schedule(
                            timeout,
                            () -> fail(new RequestTimeoutException(
                                    "No valid RADIUS reply came from " + Address.of(address()) + " over TLS")));
        }

        void transmit(int own) {
            identifier = own;
            octets = Objects.requireNonNull(codec).writeRequest(request, own);
            sent.put(own, this);
            link.sendOctets(octets, false);
        }

        void fail(DiameterException failure) {
            end();
            result.completeExceptionally(failure);
        }

        void end() {
            timer.cancel();
            waiting.remove(this);
            if (sent.remove(identifier, this) && identifier != WATCHDOG_IDENTIFIER) {
                free.add(identifier);
                sendWaiting();
            }
        }
    }
}
