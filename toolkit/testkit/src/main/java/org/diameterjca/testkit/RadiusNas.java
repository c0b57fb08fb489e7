package org.diameterjca.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.radius.codec.AcctStatus;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.runtime.Environment;
import org.jspecify.annotations.Nullable;

/** A NAS that speaks RADIUS (RFC 2865, RFC 2866 and RFC 5176). Its codec and its pending request live on one loop. */
final class RadiusNas implements NasProtocol {
    /** RFC 5176 section 3.5. */
    private static final long ADMINISTRATIVELY_PROHIBITED = 501;

    private static final long SESSION_CONTEXT_NOT_FOUND = 503;
    private static final String SESSION_ID_IN_CLASS = "Diameter/";

    /** The server's two ports, and the NAS's own for Disconnect and CoA. */
    record Addresses(InetSocketAddress authentication, InetSocketAddress accounting, InetSocketAddress own) {}

    @SuppressWarnings("ArrayRecordComponent") // it is never compared
    private record Pending(byte[] request, CompletableFuture<Packet> reply) {}

    private final Transport transport;
    private final Addresses addresses;
    private final Dictionary dictionary;
    private final Collection<NasSession> sessions;
    private final Network network;
    private final EventLoop loop;
    private final UdpSocket socket;
    private final PacketCodec codec;
    private final AtomicBoolean closed = new AtomicBoolean();
    private @Nullable Pending pending;
    private @Nullable Packet last;
    private int identifier;

    RadiusNas(
            Transport transport,
            Addresses addresses,
            String secret,
            Dictionary dictionary,
            Collection<NasSession> sessions) {
        this.transport = transport;
        this.addresses = addresses;
        this.dictionary = dictionary;
        this.sessions = sessions;
        this.codec = new PacketCodec(new SharedSecret(secret), false, new SecureRandom(), dictionary.radius());
        Environment environment = transport.environment();
        try {
            this.network = environment
                    .network()
                    .open(
                            TestPeer.configOf(MemoryNetwork.NODE_URI, Map.of("originHost", "nas.example.net")),
                            environment.threads());
            this.loop = network.nextLoop();
            this.socket = bind(network, loop, addresses.own(), this::onDatagram);
        } catch (IOException e) {
            throw new UncheckedIOException("The NAS can't listen on " + addresses.own() + ": " + e.getMessage(), e);
        }
        transport.closeWithNode(this::close);
    }

    private static UdpSocket bind(
            Network network, EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener)
            throws IOException {
        try {
            return network.bind(loop, address, listener);
        } catch (IOException e) {
            network.close();
            throw e;
        }
    }

    @Override
    public String newSessionId() {
        return HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
    }

    /** RFC 4005 section 9.1 has the gateway put it into a Class attribute. */
    @Override
    public String idAtServer(NasSession session) {
        return session.toRepeat(Avps.CLASS).stream()
                .map(avp -> new String(avp.data(), UTF_8))
                .filter(text -> text.startsWith(SESSION_ID_IN_CLASS))
                .map(text -> text.substring(SESSION_ID_IN_CLASS.length()))
                .findFirst()
                .orElseThrow(() -> new AssertionError(
                        "Expected an Access-Accept with the Session-Id, but got:\n" + session.answer()));
    }

    @Override
    public TestMessage login(NasSession session, List<Avp> avps) {
        return send(PacketCode.ACCESS_REQUEST, session, session.toRepeat(Avps.STATE), avps);
    }

    @Override
    public TestMessage record(NasSession session, AccountingRecordType type, long number, List<Avp> avps) {
        long status = type.equals(AccountingRecordType.START_RECORD)
                ? AcctStatus.START
                : type.equals(AccountingRecordType.STOP_RECORD) ? AcctStatus.STOP : AcctStatus.INTERIM;
        List<Avp> usual = new ArrayList<>(session.toRepeat(Avps.CLASS));
        usual.add(Attribute.of(AttributeType.ACCT_STATUS_TYPE, status).asAvp());
        if (status == AcctStatus.STOP) {
            session.markEnded();
        }
        return send(PacketCode.ACCOUNTING_REQUEST, session, usual, avps);
    }

    @Override
    public TestMessage terminate(NasSession session, TerminationCause cause) {
        throw new IllegalStateException("RADIUS has no Session-Termination-Request; stop() ends a session");
    }

    @Override
    public TestMessage send(Request request) {
        throw new IllegalStateException("A RADIUS NAS can't send a Diameter request");
    }

    private TestMessage send(PacketCode code, NasSession session, List<Avp> usual, List<Avp> given) {
        List<Avp> avps = new ArrayList<>(usual);
        avps.add(Avps.USER_NAME.of(session.userName));
        avps.add(Avps.NAS_IDENTIFIER.of("test-nas"));
        avps.add(Attribute.of(AttributeType.ACCT_SESSION_ID, session.ownId).asAvp());
        Packet packet = new Packet(code, RadiusPackets.attributesOf(TestNas.override(avps, given)));
        last = packet;
        return exchange(packet, () -> codec.writeRequest(packet, identifier++ & 0xff));
    }

    @Override
    public TestMessage retransmit() {
        if (last == null) {
            throw new IllegalStateException("The NAS has sent nothing yet");
        }
        return exchange(last, () -> Objects.requireNonNull(pending).request());
    }

    private TestMessage exchange(Packet packet, Supplier<byte[]> octets) {
        CompletableFuture<Packet> reply = CompletableFuture.supplyAsync(octets, loop)
                .thenComposeAsync(
                        request -> {
                            pending = new Pending(request, new CompletableFuture<>());
                            socket.send(
                                    request,
                                    packet.code().isAccess() ? addresses.authentication() : addresses.accounting());
                            return pending.reply();
                        },
                        loop);
        return TestMessage.of(
                transport.await(
                        reply,
                        () -> "No reply arrived (as happens with a wrong secret or a rejected record) to:\n"
                                + RadiusPackets.format(packet, dictionary)),
                dictionary);
    }

    private void onDatagram(UdpSocket own, byte[] octets, InetSocketAddress from) {
        try {
            PacketCode code = PacketCodec.codeOf(octets);
            if (code == PacketCode.DISCONNECT_REQUEST || code == PacketCode.COA_REQUEST) {
                onRequest(codec.readRequest(octets), reply -> own.send(codec.writeReply(reply, octets), from));
            } else if (pending != null
                    && PacketCodec.identifierOf(octets) == PacketCodec.identifierOf(pending.request())) {
                pending.reply().complete(codec.readReply(octets, pending.request()));
            }
        } catch (PacketDroppedException e) {
            if (pending != null) {
                pending.reply().completeExceptionally(e);
            }
        }
    }

    private void onRequest(Packet request, Consumer<Packet> reply) {
        boolean disconnect = request.code() == PacketCode.DISCONNECT_REQUEST;
        LongFunction<Packet> nak = cause -> request.reply(
                disconnect ? PacketCode.DISCONNECT_NAK : PacketCode.COA_NAK,
                List.of(Attribute.of(AttributeType.ERROR_CAUSE, cause)));
        Packet ack = request.reply(disconnect ? PacketCode.DISCONNECT_ACK : PacketCode.COA_ACK, List.of());
        sessions.stream()
                .filter(session -> session.isOpen() && names(request, session))
                .findFirst()
                .ifPresentOrElse(
                        session -> session.onRequest(
                                disconnect,
                                TestMessage.of(request, dictionary),
                                complies -> reply.accept(complies ? ack : nak.apply(ADMINISTRATIVELY_PROHIBITED))),
                        () -> reply.accept(nak.apply(SESSION_CONTEXT_NOT_FOUND)));
    }

    private static boolean names(Packet request, NasSession session) {
        Attribute id = request.first(AttributeType.ACCT_SESSION_ID);
        Attribute user = request.first(AttributeType.USER_NAME);
        return id != null
                ? id.text().equals(session.ownId)
                : user != null && user.text().equals(session.userName);
    }

    @Override
    public void close() {
        if (!closed.getAndSet(true)) {
            network.close();
            transport.joinThreads();
        }
    }
}
