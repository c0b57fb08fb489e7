package org.diameterjca.testkit;

import java.net.InetSocketAddress;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.Address;
import org.diameterjca.embedded.DiameterNode;

/**
 * A simulated NAS for tests. It speaks Diameter or RADIUS, to a {@link TestNode} or to a running server.
 *
 * <p>Create one with a {@code connect} method for Diameter, or a {@code radius} method for RADIUS. Then call
 * {@link #login(String, String, Avp...)}, and use the returned {@link NasSession} to check the answer, send accounting,
 * and receive the server's requests. A rejected login is not an exception: see {@link NasSession#assertOpen}.
 *
 * <p>Use it from one thread. Each call blocks until its answer arrives, and throws {@link AssertionError} if none
 * arrives within 20 seconds. With a {@code TestNode}, a call also waits for the handlers that the request triggered,
 * such as {@code @OnSessionEnd} methods.
 */
public final class TestNas implements AutoCloseable {
    private static final int AUTHENTICATION_PORT = 1812;
    private static final int ACCOUNTING_PORT = 1813;
    private static final int COA_PORT = 3799;

    private final Collection<NasSession> sessions = new ConcurrentLinkedQueue<>();
    private final Transport transport;
    private final NasProtocol protocol;

    private TestNas(Transport transport, Function<Collection<NasSession>, NasProtocol> protocol) {
        this.transport = transport;
        this.protocol = protocol.apply(sessions);
    }

    /** Connects to a test node in memory. The first NAS is nas.example.net, the next nas-2.example.net, and so on. */
    public static TestNas connect(TestNode node) {
        return connect(node, Map.of());
    }

    /**
     * Like {@link #connect(TestNode)}, with settings for the NAS itself, such as {@code originHost} or
     * {@code applications}.
     */
    public static TestNas connect(TestNode node, Map<String, String> settings) {
        int number = node.nextNasNumber();
        return diameter(new Transport(node), MemoryNetwork.NODE_URI, number == 1 ? "nas" : "nas-" + number, settings);
    }

    /** Connects as nas.example.net to the first TCP or SCTP port of an embedded node. TLS ports are skipped. */
    public static TestNas connect(DiameterNode node) {
        String address = node.listening().stream()
                .filter(each -> !each.startsWith("tls"))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The node listens on no port without TLS"));
        return connect(address.replaceFirst("(\\w+)://([^,]*).*(:\\d+)", "aaa://$2$3;transport=$1")
                .replaceFirst("//(0\\.0\\.0\\.0|\\[::])", "//127.0.0.1"));
    }

    /** Connects as nas.example.net to a running server, at a URI such as {@code aaa://127.0.0.1:3868;transport=tcp}. */
    public static TestNas connect(String uri) {
        return connect(uri, Map.of());
    }

    /**
     * Like {@link #connect(String)}, with settings for the NAS itself, such as {@code originHost} or the TLS settings.
     */
    public static TestNas connect(String uri, Map<String, String> settings) {
        return diameter(new Transport(null), uri, "nas", settings);
    }

    private static TestNas diameter(Transport transport, String uri, String name, Map<String, String> settings) {
        Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        all.putAll(Map.of("originHost", name + ".example.net", "applications", "1 acct:1 acct:3 5"));
        all.putAll(settings);
        return new TestNas(transport, sessions -> new DiameterNas(transport, uri, all, sessions));
    }

    /**
     * Creates an in-memory RADIUS client of the test node's gateway. The node's settings for this client are
     * {@code radiusClient.test-nas.*}.
     */
    public static TestNas radius(TestNode node) {
        int number = node.nextNasNumber();
        RadiusNas.Addresses addresses = new RadiusNas.Addresses(
                socketAddress("127.0.0.1", AUTHENTICATION_PORT),
                socketAddress("127.0.0.1", ACCOUNTING_PORT),
                socketAddress("198.18." + (number >> 8) + "." + (number & 0xff), COA_PORT));
        Transport transport = new Transport(node);
        return new TestNas(
                transport,
                sessions -> new RadiusNas(transport, addresses, TestNode.RADIUS_SECRET, node.dictionary(), sessions));
    }

    /**
     * Creates a RADIUS client of a running server. It does not retransmit by itself.
     *
     * @param own the local address to send from, and to receive Disconnect-Requests and CoA-Requests on; its port must
     *     be the {@code coaPort} that the server has for this client
     * @param authentication the server's address for Access-Requests
     * @param accounting the server's address for Accounting-Requests
     * @param secret the shared secret
     */
    public static TestNas radius(
            InetSocketAddress authentication, InetSocketAddress accounting, InetSocketAddress own, String secret) {
        Transport transport = new Transport(null);
        return new TestNas(
                transport,
                sessions -> new RadiusNas(
                        transport,
                        new RadiusNas.Addresses(authentication, accounting, own),
                        secret,
                        Dictionary.standard(),
                        sessions));
    }

    /** Starts a session with a PAP login. A user name without a realm is sent to the server's own realm. */
    public NasSession login(String userName, String password, Avp... avps) {
        NasSession session = newSession(userName);
        session.login(password, avps);
        return session;
    }

    /** Starts a session with a login whose credentials are in the given AVPs, as for CHAP. */
    public NasSession login(String userName, List<Avp> avps) {
        NasSession session = newSession(userName);
        session.login(avps);
        return session;
    }

    private NasSession newSession(String userName) {
        NasSession session = new NasSession(protocol, transport, userName);
        sessions.add(session);
        return session;
    }

    /**
     * Sends any Diameter request, even an invalid one, and returns its answer. Origin-Host, Origin-Realm, Session-Id
     * and Destination-Realm are filled in. For an application other than NASREQ, EAP or accounting, connect with the
     * setting {@code applications}.
     *
     * @throws IllegalStateException for a RADIUS NAS
     */
    public TestMessage send(Request request) {
        return protocol.send(request);
    }

    /** Retransmits the last request as if its answer had been lost: with the T bit, or as the same RADIUS packet. */
    public TestMessage retransmit() {
        return protocol.retransmit();
    }

    private static InetSocketAddress socketAddress(String ip, int port) {
        return new InetSocketAddress(Address.parse(ip).inetAddress().orElseThrow(), port);
    }

    static List<Avp> override(List<Avp> usual, List<Avp> given) {
        Stream<Avp> kept = usual.stream()
                .filter(avp -> given.stream()
                        .noneMatch(other -> other.code() == avp.code() && other.vendorId() == avp.vendorId()));
        return Stream.concat(kept, given.stream()).toList();
    }

    /** Disconnects, without ending the sessions. Calling it more than once is harmless. */
    @Override
    public void close() {
        protocol.close();
    }
}
