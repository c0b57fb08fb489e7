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
 * A NAS that a test plays, in Diameter or in RADIUS, against a {@link TestNode} or a running server. One thread uses
 * it. Each call waits for its answer, and fails the test if there is none within 20 seconds. Against a {@code TestNode}
 * it also waits for the handlers that the request has set off, such as {@code @OnSessionEnd} methods.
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

    /** Connects in memory, as nas.example.net. The next NAS of the node is nas-2.example.net, and so on. */
    public static TestNas connect(TestNode node) {
        return connect(node, Map.of());
    }

    /** Likewise, with settings of the NAS's own node, such as {@code originHost} or {@code applications}. */
    public static TestNas connect(TestNode node, Map<String, String> settings) {
        int number = node.nextNasNumber();
        return diameter(new Transport(node), MemoryNetwork.NODE_URI, number == 1 ? "nas" : "nas-" + number, settings);
    }

    /** Connects as nas.example.net to the node's first TCP or SCTP port. */
    public static TestNas connect(DiameterNode node) {
        String address = node.listening().stream()
                .filter(each -> !each.startsWith("tls"))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("The node listens on no port without TLS"));
        return connect(address.replaceFirst("(\\w+)://([^,]*).*(:\\d+)", "aaa://$2$3;transport=$1")
                .replaceFirst("//(0\\.0\\.0\\.0|\\[::])", "//127.0.0.1"));
    }

    /** Connects as nas.example.net to a server, at a URI like {@code aaa://127.0.0.1:3868;transport=tcp}. */
    public static TestNas connect(String uri) {
        return connect(uri, Map.of());
    }

    /** Likewise, with settings of the NAS's own node, such as {@code originHost} or those of TLS. */
    public static TestNas connect(String uri, Map<String, String> settings) {
        return diameter(new Transport(null), uri, "nas", settings);
    }

    private static TestNas diameter(Transport transport, String uri, String name, Map<String, String> settings) {
        Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        all.putAll(Map.of("originHost", name + ".example.net", "applications", "1 acct:1 acct:3 5"));
        all.putAll(settings);
        return new TestNas(transport, sessions -> new DiameterNas(transport, uri, all, sessions));
    }

    /** A RADIUS client of the node's gateway, in memory. Its settings there are {@code radiusClient.test-nas.*}. */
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
     * A RADIUS client of a server. It sends each packet once.
     *
     * @param own where it sends from, and takes Disconnect and CoA; the port is the server's {@code coaPort} for it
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

    /** Begins a session with a PAP login. A name with no realm goes to the server's own. */
    public NasSession login(String userName, String password, Avp... avps) {
        NasSession session = newSession(userName);
        session.login(password, avps);
        return session;
    }

    /** Begins a session with other credentials than a password, such as those of CHAP. */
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
     * Sends any Diameter request, even a wrong one, and returns its answer. Origin, Session-Id and Destination-Realm
     * are filled in. For another application than NASREQ, EAP and accounting, connect with {@code applications}.
     *
     * @throws IllegalStateException for RADIUS
     */
    public TestMessage send(Request request) {
        return protocol.send(request);
    }

    /** Sends the last request again, as after a lost answer: with the T bit, or in RADIUS as the same packet. */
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

    /** Disconnects, and leaves the sessions as they are. It may be called again. */
    @Override
    public void close() {
        protocol.close();
    }
}
