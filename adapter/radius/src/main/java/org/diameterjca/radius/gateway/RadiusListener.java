package org.diameterjca.radius.gateway;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;
import org.jspecify.annotations.Nullable;

/**
 * One port of the gateway, or one TLS connection. It verifies requests, and answers a retransmission from its cache
 * (RFC 5080 section 2.2.2).
 */
public final class RadiusListener implements UdpSocket.Listener {
    private static final Log LOG = new Log("radius");
    private static final Duration REPLY_LIFETIME = Duration.ofSeconds(30);
    private static final int MAX_REPLIES = 100_000;
    private static final long MAX_OCTETS = MemoryBudget.heap() / 32;

    /** What the cache needs for an entry, beside its reply. */
    private static final int ENTRY_SIZE = 300;

    /** What is done with the requests of a port. */
    public interface Service {
        /** The codecs of those who may send from the address. */
        List<PacketCodec> codecsFor(InetAddress source) throws PacketDroppedException;

        void serve(RadiusTransaction exchange, InetAddress source, PacketCodec codec) throws PacketDroppedException;
    }

    private record Key(InetSocketAddress from, int identifier) {}

    private final GatewayContext context;
    private final RadiusConfig.Service kind;
    private final int shares;
    private final Service service;
    private final InFlightLimiter inFlight;

    /** The oldest comes first. */
    private final Map<Key, Received> recent = new LinkedHashMap<>();

    private long replyOctets;

    public RadiusListener(
            GatewayContext context, RadiusConfig.Service kind, Service service, InFlightLimiter inFlight) {
        this.context = context;
        this.kind = kind;
        this.shares = kind == RadiusConfig.Service.AUTH ? context.shares() : 1;
        this.service = service;
        this.inFlight = inFlight;
    }

    @Override
    public void onDatagram(UdpSocket socket, byte[] octets, InetSocketAddress from) {
        try {
            receive(socket, octets, from);
        } catch (PacketDroppedException dropped) {
            context.drops().note(dropped, from);
        }
    }

    /** For a caller that counts the packets that are not admitted, and acts on them. */
    public void receive(UdpSocket socket, byte[] octets, InetSocketAddress from) throws PacketDroppedException {
        List<PacketCodec> codecs = service.codecsFor(from.getAddress());
        PacketCode code = PacketCodec.codeOf(octets);
        if (!takes(code)) {
            throw new PacketDroppedException(
                    RadiusDropCause.UNEXPECTED,
                    code + " doesn't belong on port " + socket.localAddress().getPort());
        }
        verify(socket, octets, from, codecs);
    }

    private boolean takes(PacketCode code) {
        return code == PacketCode.STATUS_SERVER
                || switch (kind) {
                    case AUTH -> code == PacketCode.ACCESS_REQUEST;
                    case ACCT -> code == PacketCode.ACCOUNTING_REQUEST;
                    case TLS -> code.isRequest();
                    case COA -> code == PacketCode.DISCONNECT_REQUEST || code == PacketCode.COA_REQUEST;
                };
    }

    /** Servers on one address may have different secrets. */
    private void verify(UdpSocket socket, byte[] octets, InetSocketAddress from, List<PacketCodec> codecs)
            throws PacketDroppedException {
        Packet request;
        try {
            request = codecs.get(0).readRequest(octets);
        } catch (PacketDroppedException dropped) {
            if (codecs.size() == 1) {
                throw dropped;
            }
            verify(socket, octets, from, codecs.subList(1, codecs.size()));
            return;
        }
        admit(new Received(
                socket,
                new Key(from, PacketCodec.identifierOf(octets)),
                Arrays.copyOf(octets, PacketCodec.HEADER),
                codecs.get(0),
                request));
    }

    private void admit(Received received) throws PacketDroppedException {
        forgetOldReplies(received.arrival);
        Received earlier = recent.get(received.key);
        if (earlier != null && Arrays.equals(earlier.header, received.header)) {
            earlier.send();
            return;
        }
        if (!inFlight.begin(received.key.from().getAddress())) {
            throw new PacketDroppedException(
                    RadiusDropCause.BUSY, "maxPendingRequests is reached, or the node is stopping");
        }
        if (earlier != null) {
            recent.remove(received.key);
            earlier.forgetReply();
        }
        recent.put(received.key, received);
        try {
            if (received.request().code() == PacketCode.STATUS_SERVER) {
                // RFC 5997 section 3
                received.reply(
                        kind == RadiusConfig.Service.ACCT ? PacketCode.ACCOUNTING_RESPONSE : PacketCode.ACCESS_ACCEPT,
                        List.of());
            } else {
                service.serve(received, received.key.from().getAddress(), received.codec);
            }
        } catch (PacketDroppedException dropped) {
            received.drop(dropped);
        } catch (InvalidMessageException fault) {
            received.drop(new PacketDroppedException(RadiusDropCause.MALFORMED, String.valueOf(fault.getMessage())));
        } catch (RuntimeException e) {
            LOG.warning("A RADIUS request could not be translated", e);
            received.drop(new PacketDroppedException(RadiusDropCause.NOT_SERVED, "it could not be translated"));
        }
    }

    private void forgetOldReplies(long now) {
        Iterator<Received> oldest = recent.values().iterator();
        while (oldest.hasNext()) {
            Received received = oldest.next();
            boolean full = recent.size() > MAX_REPLIES
                    || (replyOctets + (long) ENTRY_SIZE * recent.size()) * shares > MAX_OCTETS;
            if (!full && now - received.arrival < REPLY_LIFETIME.toNanos()) {
                return;
            }
            oldest.remove();
            received.forgetReply();
        }
    }

    private final class Received implements RadiusTransaction {
        final UdpSocket socket;
        final Key key;
        final byte[] header;
        final PacketCodec codec;
        final long arrival = context.loop().nanoTime();

        /** Null once the exchange has ended, so that the cache holds no password. */
        private @Nullable Packet request;

        private byte @Nullable [] reply;
        private boolean cached = true;

        Received(UdpSocket socket, Key key, byte[] header, PacketCodec codec, Packet request) {
            this.socket = socket;
            this.key = key;
            this.header = header;
            this.codec = codec;
            this.request = request;
        }

        @Override
        public Packet request() {
            return Objects.requireNonNull(request);
        }

        @Override
        public byte[] authenticator() {
            return PacketCodec.authenticatorOf(header);
        }

        @Override
        public void reply(PacketCode code, List<Attribute> attributes) {
            reply = codec.writeReply(request().reply(code, attributes), header);
            replyOctets += cached ? reply.length : 0;
            send();
            if (kind == RadiusConfig.Service.TLS && recent.remove(key, this)) {
                forgetReply(); // nothing is retransmitted on a connection
            }
            end();
        }

        void forgetReply() {
            replyOctets -= reply == null ? 0 : reply.length;
            cached = false;
        }

        void send() {
            if (reply != null) {
                socket.send(reply, key.from());
            }
        }

        /** A retransmission then gets a new try. */
        @Override
        public void drop(PacketDroppedException reason) {
            context.drops().note(reason, key.from());
            if (request != null) {
                recent.remove(key, this);
                end();
            }
        }

        private void end() {
            request = null;
            inFlight.end(key.from().getAddress());
        }
    }
}
