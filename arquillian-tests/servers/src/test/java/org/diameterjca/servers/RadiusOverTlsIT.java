package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.diameterjca.servers.RawRadiusOverTls.codec;
import static org.diameterjca.servers.RawRadiusOverTls.connect;
import static org.diameterjca.servers.RawRadiusOverTls.replyTo;
import static org.diameterjca.servers.RawRadiusOverTls.request;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.auth.tls.TestAuthority;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.embedded.DiameterNode;
import org.diameterjca.interop.Prerequisites;
import org.diameterjca.radius.RadiusGateway;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqlite.SQLiteDataSource;

/** RADIUS over TLS, with radsecproxy as our client and as our server. */
class RadiusOverTlsIT {
    private static final String IS_OURS =
            "CertificateNameCheck off\nMatchCertificateAttribute SubjectAltName:DNS:/^aaa.example.com$/\n";
    private static final Duration DAY = Duration.ofDays(1);
    private static final Duration PATIENCE = Duration.ofSeconds(40);
    private static final String LOGIN = "Message-Authenticator=0x00,User-Name=bob@example.org,User-Password=builder";

    private final Path folder = Folders.create("radsec");
    private final TestAuthority authority = new TestAuthority("CA", Instant.now());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private final BlockingQueue<Request> served = new LinkedBlockingQueue<>();

    RadiusOverTlsIT() throws IOException {
        for (String name : List.of("aaa.example.com", "proxy.example.net", "other.example.net")) {
            Files.writeString(folder.resolve(name), authority.issue(name, DAY));
        }
        Files.writeString(
                folder.resolve("foreign"), new TestAuthority("CA", Instant.now()).issue("proxy.example.net", DAY));
        Files.writeString(folder.resolve("ca.pem"), authority.certificate());
        Files.writeString(folder.resolve("crl.pem"), authority.revocationList());
    }

    @AfterEach
    void stop() throws Exception {
        while (!running.isEmpty()) {
            running.pop().close();
        }
        threads.shutdown();
    }

    private <T extends AutoCloseable> T run(T started) {
        running.push(started);
        return started;
    }

    private String settings(String host, String more) {
        return ("originHost=%2$s originRealm=example.com tlsCertificate=%1$s/%2$s tlsTrust=%1$s/ca.pem"
                                + " tlsRevocationList=%1$s/crl.pem shutdownTimeout=1s ")
                        .formatted(folder, host)
                + more;
    }

    private Node node(String host, String more, boolean serves) throws Exception {
        HandlerBinding all =
                new HandlerBinding(Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "test", transaction -> {
                    served.add(transaction.request());
                    SimulatedNode.succeed(transaction);
                });
        return run(TestNodes.start(
                StandardPlugins.settings()
                        .addInline(settings(host, more), "test")
                        .parse(),
                threads,
                serves ? List.of(all) : List.of()));
    }

    private Node server(int port, String more) throws Exception {
        return node(
                "aaa.example.com",
                "radiusListen=tls://127.0.0.1:" + port + " radiusClient.proxy.certificateName=proxy.example.net "
                        + more,
                true);
    }

    /** It takes datagrams, and sends their requests to the servers of its route. */
    private Node gateway(String host, int udp, String servers) throws Exception {
        return node(
                host,
                ("radiusListen=auth://127.0.0.1:%d acct://127.0.0.1:%d radiusClient.ap.address=127.0.0.1"
                                        + " radiusClient.ap.secret=testing123 radiusClient.ap.realm=example.org"
                                        + " route.home.realm=example.org route.home.action=relay ")
                                .formatted(udp, udp + 1)
                        + servers,
                false);
    }

    private static String home(String name, int port, String certificateName) {
        return " radiusServer.%1$s.address=tls://127.0.0.1:%2$d radiusServer.%1$s.certificateName=%3$s "
                .formatted(name, port, certificateName);
    }

    private Launched radsecproxy(String certificate, String rest) throws IOException {
        String config =
                """
            LogLevel 5
            tls default {
                CACertificateFile %1$s/ca.pem
                CertificateFile %1$s/%2$s
                CertificateKeyFile %1$s/%2$s
            }
            """.formatted(folder, certificate) + rest + "realm * {\nserver next\naccountingServer records\n}\n";
        Launched proxy = run(new Launched(
                List.of(Prerequisites.requireProgram("radsecproxy", "radsecproxy")),
                "-f",
                "-c",
                Files.writeString(Files.createTempFile(folder, "radsecproxy", ".conf"), config)));
        proxy.awaitOutput("listening for");
        return proxy;
    }

    /** From UDP to our TLS port. */
    private Launched clientProxy(String certificate, int udp, int tls) throws IOException {
        String server = "{\nhost 127.0.0.1\nport " + tls + "\ntype tls\nStatusServer on\n" + IS_OURS + "}\n";
        return radsecproxy(
                certificate,
                "ListenUDP 127.0.0.1:" + udp + "\nclient 127.0.0.1 {\ntype udp\nsecret testing123\n}\nserver next "
                        + server + "server records " + server);
    }

    /** From a TLS port to FreeRADIUS. */
    private Launched serverProxy(String certificate, int tls, FreeRadius home) throws IOException {
        String server = "{\nhost 127.0.0.1\nport %d\ntype udp\nsecret testing123\n}\n";
        return radsecproxy(
                certificate,
                "ListenTLS 127.0.0.1:" + tls
                        + "\nclient 127.0.0.1 {\ntype tls\n" + IS_OURS + "}\n"
                        + "server next " + server.formatted(home.port) + "server records "
                        + server.formatted(home.port + 1));
    }

    private static void awaitUp(Launched proxy, int connections) {
        await().atMost(PATIENCE)
                .until(() -> Pattern.compile("TLS connection to .* up")
                                .matcher(proxy.output())
                                .results()
                                .count()
                        >= connections);
    }

    private static long drops(Node node, RadiusDropCause cause) {
        return node.extensions(RadiusGateway.class).get(0).drops().getOrDefault(cause, 0L);
    }

    @Test
    void radsecproxySendsLoginsAndRecordsToOnePort() throws Exception {
        int tls = FreePorts.next();
        int udp = FreePorts.udpPair();
        server(tls, "");
        awaitUp(clientProxy("proxy.example.net", udp, tls), 2);

        assertThat(RadiusClients.radclient(udp, "auth", LOGIN)).startsWith("Access-Accept");
        assertThat(RadiusClients.radclient(udp, "acct", "User-Name=bob,Acct-Status-Type=Start,Acct-Session-Id=1"))
                .startsWith("Accounting-Response");
        Request login = served.remove();
        assertThat(login.get(Avps.USER_PASSWORD)).asString(UTF_8).isEqualTo("builder");
        assertThat(login.get(Avps.ORIGIN_HOST)).isEqualTo("127-0-0-1.proxy.radius.example.com");
        assertThat(served.remove().commandCode()).isEqualTo(271);
    }

    @Test
    void theManualsPeapBeanServesASupplicantThroughRadsecproxy() throws Exception {
        System.setProperty("eap.pem", folder.resolve("aaa.example.com").toString());
        SQLiteDataSource users = new SQLiteDataSource();
        users.setUrl("jdbc:sqlite:" + folder.resolve("users.db"));
        try (Connection connection = users.getConnection();
                Statement sql = connection.createStatement()) {
            sql.execute("CREATE TABLE account AS SELECT 'bob' AS name, x'8cc19b6a8cfeac299c2871c86b38de28' AS nt_hash");
        }
        WirelessLogin bean = new WirelessLogin();
        bean.users = users;
        int tls = FreePorts.next();
        int udp = FreePorts.udpPair();
        DiameterNode.Builder node = DiameterNode.builder()
                .handler(bean)
                .set("radiusListen", "tls://127.0.0.1:" + tls)
                .set("radiusClient.proxy.certificateName", "proxy.example.net");
        Stream.of(settings("aaa.example.com", "").split(" "))
                .map(setting -> setting.split("="))
                .forEach(parts -> node.set(parts[0], parts[1]));
        run(node.start());
        awaitUp(clientProxy("proxy.example.net", udp, tls), 2);
        String peap = "eap=PEAP\nidentity=\"bob\"\nca_cert=\"" + folder.resolve("ca.pem") + "\"\npassword=";

        assertThat(RadiusClients.eapolTest(udp, peap + "\"pw\""))
                .contains("MPPE keys OK: 1  mismatch: 0")
                .endsWith("SUCCESS\n");
        assertThat(RadiusClients.eapolTest(udp, peap + "\"wrong\"")).contains("(Access-Reject)");
    }

    @ParameterizedTest
    @CsvSource({"other.example.net, ''", "foreign, ''", "proxy.example.net, radiusClient.proxy.address=192.0.2.0/24"})
    void aClientWithAnotherNameAuthorityOrAddressIsNotServed(String certificate, String settings) throws Exception {
        int tls = FreePorts.next();
        server(tls, settings);
        try (SSLSocket socket = connect(folder, certificate, tls)) {
            assertThat(replyTo(socket, request(PacketCode.STATUS_SERVER))).isEmpty();
        }
    }

    @Test
    void aReloadThatRemovesAClientClosesItsConnection() throws Exception {
        int tls = FreePorts.next();
        Node node = server(tls, "");
        try (SSLSocket socket = connect(folder, "proxy.example.net", tls)) {
            assertThat(replyTo(socket, request(PacketCode.STATUS_SERVER))).startsWith(2);
            node.reconfigure(StandardPlugins.settings()
                    .addInline(
                            settings(
                                    "aaa.example.com",
                                    "radiusListen=tls://127.0.0.1:" + tls
                                            + " radiusClient.proxy.certificateName=other.example.net"),
                            "test")
                    .parse());

            assertThat(replyTo(socket, new byte[0])).isEmpty();
        }
    }

    @Test
    void aServerDisconnectsItsUserOverTheSameConnection() throws Exception {
        int tls = FreePorts.next();
        Node home = server(tls, "");
        Node nas = node(
                "proxy.example.net",
                home("a", tls, "aaa.example.com")
                        + "route.home.realm=example.org route.home.action=relay route.home.radiusServers=a",
                true);
        Answer granted = nas.sendAndWait(
                AaRequest.builder()
                        .destinationRealm("example.org")
                        .userName("bob")
                        .build(),
                PATIENCE);
        Request login = served.remove();

        assertThat(home.sendAndWait(
                                AbortSessionRequest.builder()
                                        .sessionId(login.get(Avps.SESSION_ID))
                                        .destinationHost(login.get(Avps.ORIGIN_HOST))
                                        .destinationRealm("example.com")
                                        .build(),
                                PATIENCE)
                        .isSuccess())
                .isTrue();
        assertThat(served.remove().get(Avps.SESSION_ID)).isEqualTo(granted.get(Avps.SESSION_ID));
    }

    @Test
    void theFixedSecretOpensNoUdpPort() throws Exception {
        int udp = FreePorts.udpPair();
        Node node = node(
                "aaa.example.com",
                "radiusListen=tls://127.0.0.1:0 auth://127.0.0.1:" + udp
                        + " radiusClient.ap.address=192.0.2.1 radiusClient.ap.secret=s"
                        + " radiusClient.proxy.certificateName=proxy.example.net radiusClient.proxy.address=127.0.0.1",
                true);
        try (DatagramSocket socket = new DatagramSocket()) {
            byte[] login = request(PacketCode.ACCESS_REQUEST);
            socket.send(new DatagramPacket(login, login.length, InetAddress.getLoopbackAddress(), udp));
        }
        await().until(() -> drops(node, RadiusDropCause.UNKNOWN_CLIENT) == 1);
        assertThat(served).isEmpty();
    }

    @Test
    void aConnectionCarriesEveryKindOfPacketUntilOneIsMalformed() throws Exception {
        int tls = FreePorts.next();
        Node node = server(tls, "");
        try (SSLSocket socket = connect(folder, "proxy.example.net", tls)) {
            assertThat(replyTo(socket, request(PacketCode.STATUS_SERVER))).startsWith(2);
            assertThat(replyTo(socket, request(PacketCode.COA_REQUEST)))
                    .as("Error-Cause 406")
                    .startsWith(45)
                    .endsWith(101, 6, 0, 0, 1, 150);
            assertThat(replyTo(socket, request(PacketCode.ACCESS_REQUEST))).startsWith(2);

            Request login = served.remove();
            CompletableFuture<Answer> aborted = CompletableFuture.supplyAsync(
                    () -> node.sendAndWait(
                            AbortSessionRequest.builder()
                                    .sessionId(login.get(Avps.SESSION_ID))
                                    .destinationHost(login.get(Avps.ORIGIN_HOST))
                                    .destinationRealm("example.com")
                                    .build(),
                            PATIENCE),
                    threads);
            byte[] disconnect = replyTo(socket, new byte[0]);
            assertThat(codec().readRequest(disconnect).code()).isEqualTo(PacketCode.DISCONNECT_REQUEST);
            socket.getOutputStream()
                    .write(codec().writeReply(new Packet(PacketCode.DISCONNECT_ACK, List.of()), disconnect));
            assertThat(aborted.join().isSuccess()).isTrue();

            assertThat(replyTo(socket, new byte[] {1, 1, 0, 19})).isEmpty();
            assertThat(drops(node, RadiusDropCause.MALFORMED)).isOne();
        }
    }

    @Test
    void radsecproxyTakesLoginsAndRecordsAndASecondOneStandsIn() throws Exception {
        FreeRadius home =
                run(new FreeRadius("bob@example.org Cleartext-Password := builder\n\tTunnel-Password = hush\n"));
        int[] tls = {FreePorts.next(), FreePorts.next(), FreePorts.next()};
        int udp = FreePorts.udpPair();
        Launched impostor = serverProxy("other.example.net", tls[0], home);
        Launched first = serverProxy("proxy.example.net", tls[1], home);
        Launched second = serverProxy("other.example.net", tls[2], home);
        gateway(
                "aaa.example.com",
                udp,
                home("a", tls[0], "proxy.example.net") + home("b", tls[1], "proxy.example.net")
                        + home("c", tls[2], "other.example.net") + "route.home.radiusServers=a b c");

        assertThat(RadiusClients.radclient(udp, "auth", LOGIN))
                .startsWith("Access-Accept")
                .anyMatch(line -> line.matches("Tunnel-Password.*hush.*"));
        assertThat(RadiusClients.radclient(udp + 1, "acct", "User-Name=bob,Acct-Status-Type=Start,Acct-Session-Id=1"))
                .startsWith("Accounting-Response");
        assertThat(first.output()).contains("Access-Accept");
        assertThat(impostor.output() + second.output()).doesNotContain("Access-Request");

        first.process().destroyForcibly();
        assertThat(RadiusClients.radclient(udp, "auth", LOGIN)).startsWith("Access-Accept");
        assertThat(second.output()).contains("Access-Accept");
    }

    @Test
    void moreRequestsThanIdentifiersWaitTheirTurn() throws Exception {
        int tls = FreePorts.next();
        server(tls, "");
        Node client = node(
                "proxy.example.net",
                home("a", tls, "aaa.example.com")
                        + "route.home.realm=example.org route.home.action=relay route.home.radiusServers=a",
                false);

        List<CompletableFuture<Answer>> answers = IntStream.range(0, 1000)
                .mapToObj(i -> client.send(
                        AaRequest.builder()
                                .destinationRealm("example.org")
                                .userName("u" + i)
                                .build(),
                        PATIENCE))
                .toList();
        assertThat(answers).allMatch(answer -> answer.join().isSuccess());
    }

    /** The shortest watchdog interval is six seconds. */
    @Test
    @Tag("slow")
    void statusServerFindsAFrozenServerAndTheConnectionIsMadeAgain() throws Exception {
        FreeRadius home = run(new FreeRadius("bob@example.org Cleartext-Password := builder\n"));
        int[] tls = {FreePorts.next(), FreePorts.next()};
        int udp = FreePorts.udpPair();
        Launched frozen = serverProxy("proxy.example.net", tls[0], home);
        Launched healthy = serverProxy("other.example.net", tls[1], home);
        gateway(
                "aaa.example.com",
                udp,
                home("a", tls[0], "proxy.example.net") + home("b", tls[1], "other.example.net")
                        + "route.home.radiusServers=a b"
                        + " watchdogInterval=6s reconnectInterval=100ms requestTimeout=10m");
        assertThat(RadiusClients.radclient(udp, "auth", LOGIN)).startsWith("Access-Accept");

        frozen.signal("STOP");
        try {
            // Only the watchdog can end this request's five minutes at the frozen server.
            assertThat(RadiusClients.radclient(udp, "auth", LOGIN)).startsWith("Access-Accept");
        } finally {
            frozen.signal("CONT");
        }
        assertThat(healthy.output())
                .contains("Status-Server", "Access-Accept")
                .containsOnlyOnce("incoming TLS connection");
        await().until(() -> frozen.output().split("incoming TLS connection").length > 2);
    }

    @Test
    @Tag("slow")
    void newConnectionsGetARenewedCertificateAndARevokedClientIsCutOff() throws Exception {
        int tls = FreePorts.next();
        server(tls, "radiusClient.other.certificateName=other.example.net");
        try (SSLSocket socket = connect(folder, "proxy.example.net", tls)) {
            assertThat(replyTo(socket, request(PacketCode.STATUS_SERVER))).startsWith(2);
            Object before = socket.getSession().getPeerCertificates()[0];
            Files.writeString(folder.resolve("aaa.example.com"), authority.issue("aaa.example.com", DAY));
            Files.writeString(folder.resolve("crl.pem"), authority.revocationList("proxy.example.net"));

            assertThat(replyTo(socket, new byte[0])).isEmpty();
            try (SSLSocket next = connect(folder, "other.example.net", tls)) {
                assertThat(next.getSession().getPeerCertificates()[0]).isNotEqualTo(before);
            }
        }
    }
}
