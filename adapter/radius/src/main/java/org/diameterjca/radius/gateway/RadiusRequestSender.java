package org.diameterjca.radius.gateway;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;

/**
 * Sends RADIUS requests, and retransmits them until a reply comes (RFC 5080 section 2.2.1). A socket has 256
 * identifiers, so it opens another whenever all are in use.
 */
public final class RadiusRequestSender {
    private static final int IDENTIFIERS = 256;
    private static final Duration FIRST_WAIT = Duration.ofSeconds(2);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(16);

    private record Slot(UdpSocket socket, int identifier) {}

    private final GatewayContext context;
    private final Network network;
    private final InFlightLimiter inFlight;

    /** The one longest unused comes first. */
    private final Queue<Slot> free = new ArrayDeque<>();

    private final Map<Slot, Call> calls = new HashMap<>();

    public RadiusRequestSender(GatewayContext context, Network network, InFlightLimiter inFlight) {
        this.context = context;
        this.network = network;
        this.inFlight = inFlight;
    }

    /**
     * Throws an {@link InvalidMessageException} if RADIUS can't carry the request. The result fails with a {@link
     * DiameterException}.
     */
    public CompletableFuture<Packet> send(Packet request, InetSocketAddress to, PacketCodec codec, Duration timeout) {
        try {
            if (free.isEmpty() && calls.size() < context.config().get(PeerSettings.MAX_PENDING_REQUESTS)) {
                UdpSocket socket = network.bind(context.loop(), new InetSocketAddress(0), this::onDatagram);
                IntStream.range(0, IDENTIFIERS).forEach(identifier -> free.add(new Slot(socket, identifier)));
            }
        } catch (IOException e) {
            return CompletableFuture.failedFuture(
                    new OverloadException("No socket for RADIUS could be opened: " + e.getMessage()));
        }
        byte[] octets =
                codec.writeRequest(request, free.isEmpty() ? 0 : free.element().identifier());
        if (!inFlight.begin()) {
            return CompletableFuture.failedFuture(
                    new OverloadException("maxPendingRequests is reached for RADIUS, or the node is stopping"));
        }
        Call call = new Call(free.remove(), octets, to, codec, timeout);
        calls.put(call.slot, call);
        call.transmit(Collections.min(List.of(FIRST_WAIT, timeout.dividedBy(3))));
        return call.result;
    }

    private void onDatagram(UdpSocket socket, byte[] octets, InetSocketAddress from) {
        try {
            PacketCode code = PacketCodec.codeOf(octets);
            Call call = calls.get(new Slot(socket, PacketCodec.identifierOf(octets)));
            if (call == null || !call.to.equals(from)) {
                throw new PacketDroppedException(RadiusDropCause.UNEXPECTED, "no request is waiting for this " + code);
            }
            Packet reply = call.codec.readReply(octets, call.octets);
            call.end();
            call.result.complete(reply);
        } catch (PacketDroppedException dropped) {
            context.drops().note(dropped, from);
        }
    }

    public void giveUp() {
        List.copyOf(calls.values()).forEach(call -> call.fail(new ConnectionLostException("The node has stopped")));
    }

    private final class Call {
        final Slot slot;
        final byte[] octets;
        final InetSocketAddress to;
        final PacketCodec codec;
        final CompletableFuture<Packet> result = new CompletableFuture<>();
        private final long deadline;
        private EventLoop.Timer timer = EventLoop.Timer.NONE;

        Call(Slot slot, byte[] octets, InetSocketAddress to, PacketCodec codec, Duration timeout) {
            this.slot = slot;
            this.octets = octets;
            this.to = to;
            this.codec = codec;
            this.deadline = context.loop().nanoTime() + timeout.toNanos();
        }

        void transmit(Duration wait) {
            long left = deadline - context.loop().nanoTime();
            if (left <= 0) {
                fail(new RequestTimeoutException(
                        "No valid RADIUS reply came from " + Address.of(to.getAddress()) + " port " + to.getPort()));
                return;
            }
            slot.socket().send(octets, to);
            long jittered = (long) (wait.toNanos() * context.random().nextDouble(0.9, 1.1));
            timer = context.loop()
                    .schedule(
                            Duration.ofNanos(Math.min(left, Math.max(1, jittered))),
                            () -> transmit(Collections.min(List.of(wait.multipliedBy(2), LONGEST_WAIT))));
        }

        void fail(DiameterException failure) {
            end();
            result.completeExceptionally(failure);
        }

        void end() {
            timer.cancel();
            calls.remove(slot);
            free.add(slot);
            inFlight.end();
        }
    }
}
