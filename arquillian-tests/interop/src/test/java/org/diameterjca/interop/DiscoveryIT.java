package org.diameterjca.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.RequestTimeoutException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 6733 section 5.2 and RFC 6408, against dnsmasq. */
@Tag("slow")
class DiscoveryIT {
    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final NodeLog log = new NodeLog();
    private int dnsPort;

    @TempDir
    Path folder;

    @BeforeEach
    void choosePort() throws IOException {
        dnsPort = Dnsmasq.freePort();
    }

    @AfterEach
    void stopAll() throws Exception {
        log.close();
        for (AutoCloseable each : started) {
            each.close();
        }
    }

    private <T extends AutoCloseable> T start(T part) {
        started.push(part);
        return part;
    }

    private Dnsmasq dns(int ttl, String... records) throws IOException {
        Stream<String> hosts = Stream.of("nas.example.net", "one.example.net", "two.example.net", "one.example.org")
                .map(host -> "host-record=" + host + ",127.0.0.1");
        return start(new Dnsmasq(
                dnsPort,
                folder,
                Stream.of(Stream.of("local-ttl=" + ttl), hosts, Stream.of(records))
                        .flatMap(each -> each)
                        .toList()));
    }

    private TestNode client(String settings) throws Exception {
        return start(new TestNode(
                "dnsServers=127.0.0.1:" + dnsPort + " route.any.realm=* route.any.discovery=true", settings));
    }

    private TestNode server(String host) throws Exception {
        return start(
                new TestNode("originHost=" + host + " originRealm=example.net acceptPeers=* listen=tcp://127.0.0.1:0"));
    }

    private static String srv(String name, String host, int port, int priority, int weight) {
        return "srv-host=%s,%s,%d,%d,%d".formatted(name, host, port, priority, weight);
    }

    private static String srv(String host, int port) {
        return srv("_diameter._tcp.example.net", host, port, 0, 1);
    }

    private static String naptr(String name, int order, String flags, String service, String replacement) {
        return "naptr-record=%s,%d,50,%s,%s,,%s".formatted(name, order, flags, service, replacement);
    }

    /** OTP drops a request that comes right behind its CEA, so this one only starts the search. */
    private static void trigger(TestNode client) {
        client.node().send(TestNode.loginRequest("any").build(), Duration.ofMillis(1));
    }

    private static String serverOf(TestNode client) {
        return client.sendAndWait(TestNode.loginRequest(Partner.PASSWORD).build())
                .get(Avps.ORIGIN_HOST);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aaa+ap1:diameter.tcp",
                "AAA+AP1",
                "aaa+ap4294967295:diameter.sctp:diameter.tcp",
                "aaa:diameter.tcp",
                "aaa",
                "AAA+D2T"
            })
    void naptrLeadsThroughSrvToErlangAndIsCached(String service) throws Exception {
        int port = Protocol.TCP.freePort();
        ErlangPeer erlang = start(ErlangPeer.listening(Protocol.TCP, port));
        Dnsmasq dns = dns(
                300,
                naptr("example.net", 50, "s", service, "_diameter._tcp.pool.example.net"),
                naptr("example.net", 1, "s", "SIP+D2U", "_sip._udp.example.net"),
                srv("_diameter._tcp.pool.example.net", Partner.HOST, port, 0, 1),
                srv("one.example.net", server("one.example.net").port()));
        TestNode client = client("");
        trigger(client);
        erlang.awaitConnected();
        assertThat(List.of(serverOf(client), serverOf(client))).containsOnly(Partner.HOST);
        assertThat(dns.log()).containsOnlyOnce("query[NAPTR]").containsOnlyOnce("query[SRV]");
    }

    @Test
    void aRealmThatNamesApplicationsButNotOursIsGivenUp() throws Exception {
        dns(
                300,
                naptr("example.net", 50, "s", "aaa+ap10:diameter.tcp", "_diameter._tcp.example.net"),
                naptr("example.net", 60, "s", "aaa:diameter.tcp", "_diameter._tcp.example.net"),
                srv("one.example.net", server("one.example.net").port()));
        assertThatThrownBy(() -> serverOf(client(""))).isInstanceOf(NoRouteException.class);
        log.awaitLine("DNS names no server of application 1 for realm example.net");
    }

    @Test
    void aDelegationIsFollowedAndACircleEnds() throws Exception {
        dns(
                300,
                naptr("example.net", 1, "", "aaa", "example.net"),
                naptr("example.net", 2, "", "aaa", "next.example.net"),
                naptr("next.example.net", 1, "s", "aaa:diameter.tcp", "pool.example.net"),
                srv(
                        "pool.example.net",
                        "one.example.net",
                        server("one.example.net").port(),
                        0,
                        0));
        assertThat(serverOf(client(""))).isEqualTo("one.example.net");
    }

    @Test
    void anAddressRecordNamesAHostWhoseAddressMustBeAllowed() throws Exception {
        dns(300, naptr("example.net", 1, "a", "aaa:diameter.tcp", "one.example.net"));
        assertThatThrownBy(() -> serverOf(client("allowedAddresses=192.0.2.0/24")))
                .isInstanceOf(NoRouteException.class);
        log.awaitLine("one.example.net can't be reached", "127.0.0.1 is not in allowedAddresses");
    }

    @Test
    void withoutNaptrSrvGivesPrioritiesAndFailover() throws Exception {
        TestNode first = server("two.example.net");
        dns(
                300,
                srv(
                        "_diameter._tcp.example.net",
                        "one.example.net",
                        server("one.example.net").port(),
                        20,
                        9),
                srv("_diameter._tcp.example.net", "two.example.net", first.port(), 10, 1));
        TestNode client = client("");
        serverOf(client);
        log.awaitLine("two.example.net is connected");
        assertThat(Stream.generate(() -> serverOf(client)).limit(20)).containsOnly("two.example.net");
        first.close();
        assertThat(serverOf(client)).isEqualTo("one.example.net");
    }

    @Test
    void recordsExpire() throws Exception {
        Dnsmasq before = dns(1, srv("one.example.net", server("one.example.net").port()));
        TestNode client = client("");
        assertThat(serverOf(client)).isEqualTo("one.example.net");
        before.close();
        dns(1, srv("two.example.net", server("two.example.net").port()));
        await().atMost(TestNode.PATIENCE).until(() -> serverOf(client).equals("two.example.net"));
    }

    /** The node's DNS server has nobody to ask about example.edu, and says so with an error. */
    @Test
    void aFailureForOneHostLeavesTheOthers() throws Exception {
        dns(
                300,
                srv("_diameter._tcp.example.net", "backup.example.edu", 3868, 0, 1),
                srv("one.example.net", server("one.example.net").port()));
        assertThat(serverOf(client(""))).isEqualTo("one.example.net");
        log.awaitLine("Realm example.net uses partial or cached DNS results", "the A query for backup.example.edu.");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRealmKeepsItsServersWhileDnsIsDownOrSilent(boolean silent) throws Exception {
        Dnsmasq before = dns(1, srv("one.example.net", server("one.example.net").port()));
        TestNode client = client("requestTimeout=3s");
        assertThat(serverOf(client)).isEqualTo("one.example.net");
        before.close();
        try (DatagramSocket socket = new DatagramSocket(silent ? dnsPort : 0, InetAddress.getLoopbackAddress())) {
            await().atMost(TestNode.PATIENCE).until(() -> {
                assertThat(serverOf(client)).isEqualTo("one.example.net");
                return log.lines().stream().anyMatch(line -> line.contains("uses partial or cached DNS results"));
            });
        }
        dns(1, srv("two.example.net", server("two.example.net").port()));
        await().atMost(TestNode.PATIENCE).until(() -> serverOf(client).equals("two.example.net"));
    }

    @Test
    void anAnswerTooLargeForUdpComesOverTcp() throws Exception {
        Stream<String> others = IntStream.range(0, 30)
                .mapToObj(
                        i -> naptr("example.net", i, "s", "aaa+ap" + (100 + i) + ":diameter.tcp", "other.example.net"));
        dns(
                300,
                Stream.of(
                                Stream.of(
                                        naptr(
                                                "example.net",
                                                99,
                                                "s",
                                                "aaa+ap1:diameter.tcp",
                                                "_diameter._tcp.example.net"),
                                        srv(
                                                "one.example.net",
                                                server("one.example.net").port())),
                                others)
                        .flatMap(each -> each)
                        .toArray(String[]::new));
        assertThat(serverOf(client(""))).isEqualTo("one.example.net");
    }

    @Test
    void aServerWithTlsIsReachedWithIt() throws Exception {
        int port = Protocol.TCP.freePort();
        ErlangTlsPeer erlang = start(new ErlangTlsPeer(true, port, false, "tlsv1.3", "nas"));
        dns(300, srv("_diameters._tcp.example.net", Partner.HOST, port, 0, 1));
        TestNode client = client(Authority.shared().settings("aaa"));
        trigger(client);
        erlang.result();
        assertThat(client.login("any")).isEqualTo(2002);
    }

    @Test
    void aHostWhoseTlsFailsIsNotTriedInTheClear() throws Exception {
        dns(
                300,
                srv("_diameters._tcp.example.net", "one.example.net", Protocol.TCP.freePort(), 0, 1),
                srv("one.example.net", server("one.example.net").port()));
        TestNode client = client(Authority.shared().settings("aaa") + "requireTls=false");
        assertThatThrownBy(() -> serverOf(client)).isInstanceOf(NoRouteException.class);
        log.awaitLine("one.example.net can't be reached");
    }

    @ParameterizedTest
    @CsvSource({"one.example.net, acceptPeers=two.example.net", "one.example.org, acceptPeers=*"})
    void aHostThatIsNotAdmittedOrOfAnotherRealmIsNotDialled(String host, String settings) throws Exception {
        dns(300, srv(host, server(host).port()));
        assertThatThrownBy(() -> serverOf(client(settings))).isInstanceOf(NoRouteException.class);
        log.awaitLine("DNS names " + host + " for realm example.net, but");
    }

    @Test
    void aConfiguredPeerComesFirstAndWithoutTheSettingDnsIsNeverAsked() throws Exception {
        Dnsmasq dns = dns(300, srv("one.example.net", server("one.example.net").port()));
        assertThatThrownBy(() -> serverOf(client("route.any.discovery=false listen=tcp://127.0.0.1:0")))
                .isInstanceOf(NoRouteException.class);
        TestNode client = client("route.any.peers=partner "
                + TestNode.peer(
                        "two.example.net",
                        Protocol.TCP,
                        "127.0.0.1",
                        server("two.example.net").port()));
        log.awaitLine("two.example.net is connected");
        assertThat(serverOf(client)).isEqualTo("two.example.net");
        assertThat(dns.log()).doesNotContain("query[");
    }

    @Test
    void aSilentDnsServerHoldsUpNothingElse() throws Exception {
        try (DatagramSocket silent = new DatagramSocket(dnsPort, InetAddress.getLoopbackAddress())) {
            TestNode client = client("ioThreads=1");
            CompletableFuture<Answer> login =
                    client.node().send(TestNode.loginRequest("any").build(), Duration.ofMillis(300));
            silent.receive(new DatagramPacket(new byte[512], 512));
            assertThatThrownBy(login::join)
                    .hasCauseInstanceOf(RequestTimeoutException.class)
                    .hasMessageContaining("DNS named no server");
            CompletableFuture<Answer> waiting =
                    client.send(TestNode.loginRequest("any").build());
            client.close();
            assertThat(waiting).isCompletedExceptionally();
            log.awaitLine("can't be discovered", "the node has stopped");
        }
    }
}
