package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.auth.tls.TestAuthority;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.interop.Prerequisites;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each login method against the sample's own beans, with eapol_test and radclient as the clients. */
class LoginMethodsIT {
    private static final Duration DAY = Duration.ofDays(1);
    private static final String PEAP = "eap=PEAP\nphase2=\"auth=MSCHAPV2\"\nidentity=\"bob\"\npassword=\"builder\"";
    private static final String MS_CHAP_V2 =
            "User-Name=bob,MS-CHAP-Challenge=0x000102030405060708090a0b0c0d0e0f,MS-CHAP2-Response=0x0100"
                    + "101112131415161718191a1b1c1d1e1f0000000000000000"
                    + "1027f8b65d4f1c8fe3f9c398a18fee134e360ea245a1b892";
    private static final String USERS = """
        bob Cleartext-Password := "builder"
            Filter-Id = "bob's"
        anonymous Cleartext-Password := "builder"
            Filter-Id = "the outer identity's"
        nt NT-Password := 0x8cc19b6a8cfeac299c2871c86b38de28
        crypt Crypt-Password := '$5$field$wfOJp7zx/mw1/TbFyziyv6TFW5oCWkfm6iHWApFc9c7'
        guessed Cleartext-Password := "pw"
        single Cleartext-Password := "pw", Simultaneous-Use := 1
        barred@example.com Auth-Type := Reject
        """;

    private static Path eap;
    private static Path data;
    private static TestAuthority authority;
    private static List<String[]> hashes;
    private static String users;
    private static Launched demo;
    private static int port;
    private static int diameterPort;

    /** The server has an RSA key from OpenSSL. RadiusSampleIT has the certificates that the demo makes. */
    @BeforeAll
    static void start() throws Exception {
        data = Folders.create("methods");
        eap = Files.createDirectory(data.resolve("eap"));
        Launched.run(
                eap,
                List.of(
                        Prerequisites.requireProgram("openssl", "openssl"),
                        "req",
                        "-x509",
                        "-newkey",
                        "rsa:2048",
                        "-nodes",
                        "-subj",
                        "/CN=aaa.example.com",
                        "-keyout",
                        "server.key",
                        "-out",
                        "server.pem"));
        authority = new TestAuthority("CA", Instant.now());
        for (String name : List.of("carol", "revoked", "leaving", "barred")) {
            Files.writeString(eap.resolve(name), authority.issue(name + "@example.com", DAY));
        }
        Files.writeString(eap.resolve("expired"), authority.issue("expired@example.com", Duration.ofHours(-1)));
        Files.writeString(
                eap.resolve("foreign"), new TestAuthority("CA", Instant.now()).issue("carol@example.com", DAY));
        Files.writeString(eap.resolve("ca.pem"), authority.certificate());
        Files.writeString(eap.resolve("crl.pem"), authority.revocationList("revoked@example.com"));
        hashes = Files.readAllLines(Folders.PROJECT.resolve("toolkit/auth/src/test/resources/hashes.csv")).stream()
                .skip(1)
                .map(line -> line.split("\\|"))
                .toList();
        users = USERS
                + IntStream.range(0, hashes.size())
                        .filter(i -> hashes.get(i)[2].equals("true"))
                        .mapToObj(i -> "hash%d %s := %s, Auth-Type := PAP\n"
                                .formatted(i, hashes.get(i)[0], hashes.get(i)[1].replaceFirst("^(?!0x).*", "'$0'")))
                        .collect(Collectors.joining());
        port = FreePorts.udpPair();
        diameterPort = FreePorts.next();
        demo = Launched.server(
                diameterPort, data, "--radius-port", port, "--users", Files.writeString(data.resolve("users"), users));
        demo.awaitReady();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(demo).ifPresent(Launched::close);
    }

    private static String eapol(int to, String version, String network, String... options) throws Exception {
        return RadiusClients.eapolTest(
                to,
                "ca_cert=\"%s\"\nphase1=\"tls_disable_tlsv1_3=%d crypto_binding=1\"\n%s"
                        .formatted(eap.resolve("server.pem"), version.equals("1.3") ? 0 : 1, network),
                options);
    }

    private static String withCertificate(String name) {
        return "eap=TLS\nidentity=\"bob\"\nclient_cert=\"%1$s\"\nprivate_key=\"%1$s\"\nfragment_size=300"
                .formatted(eap.resolve(name));
    }

    private static void assertAccepted(String output) {
        assertThat(output).contains("MPPE keys OK: 1  mismatch: 0").endsWith("SUCCESS\n");
    }

    private static void assertRejected(String output) {
        assertThat(output)
                .contains("(Access-Reject)")
                .doesNotContain("(Access-Accept)")
                .endsWith("FAILURE\n");
    }

    private static List<String> login(int to, String attributes) throws Exception {
        return RadiusClients.radclient(to, "auth", "Message-Authenticator=0x00," + attributes);
    }

    private static String log() throws IOException {
        return Files.readString(data.resolve("server.log"));
    }

    static Stream<Arguments> tunnels() {
        return Stream.of(
                        "PEAP auth=MSCHAPV2",
                        "PEAP auth=GTC",
                        "TTLS auth=PAP",
                        "TTLS auth=CHAP",
                        "TTLS auth=MSCHAPV2",
                        "TTLS autheap=MSCHAPV2",
                        "TTLS autheap=GTC",
                        "TTLS autheap=MD5")
                .flatMap(methods -> Stream.of("1.2", "1.3")
                        .map(version -> Arguments.of(methods.split(" ")[0], methods.split(" ")[1], version)));
    }

    @ParameterizedTest
    @MethodSource("tunnels")
    void aTunnelProvesAndAuthorizesTheInnerIdentity(String outer, String inner, String version) throws Exception {
        String network = "eap=%s\nphase2=\"%s\"\nanonymous_identity=\"anonymous\"\n".formatted(outer, inner);
        String output = eapol(port, version, network + "identity=\"bob\"\npassword=\"builder\"", "-e");

        assertAccepted(output);
        assertThat(output.contains("Valid cryptobinding TLV received")).isEqualTo(outer.equals("PEAP"));
        assertThat(output)
                .contains("Using TLS version TLSv" + version, "Locally derived EAP Session-Id matches EAP-Key-Name");
        assertThat(output.substring(output.indexOf("(Access-Accept)")))
                .contains("Value: 'bob'")
                .containsPattern("Attribute 11 .*length=7");
        assertThat(demo.operate("GET", "/sessions?user=bob").body()).contains("\"bob\"");
        assertThat(demo.operate("GET", "/sessions?user=anonymous").body()).doesNotContain("anonymous");
    }

    /** Each has a user of its own, so that no rejection is delayed. */
    @ParameterizedTest
    @CsvSource({
        "PEAP, auth=MSCHAPV2, 1.2, nt",
        "PEAP, auth=GTC, 1.3, crypt",
        "TTLS, auth=PAP, 1.2, crypt",
        "TTLS, auth=MSCHAPV2, 1.3, nt",
        "MSCHAPV2, '', 1.2, nt"
    })
    void aHashedPasswordDecides(String outer, String inner, String version, String user) throws Exception {
        String network = "eap=%s\nphase2=\"%s\"\nidentity=\"%s\"\npassword=".formatted(outer, inner, user);

        assertAccepted(eapol(port, version, network + "\"pw\""));
        assertRejected(eapol(port, version, network + "\"wrong\""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"MD5", "GTC"})
    void aMethodWithoutKeysCompletes(String method) throws Exception {
        String network = "eap=" + method + "\nidentity=\"bob\"\npassword=";

        assertThat(RadiusClients.eapolTest(port, network + "\"builder\"", "-n")).endsWith("SUCCESS\n");
        assertRejected(RadiusClients.eapolTest(port, network + "\"wrong\"", "-n"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2", "1.3"})
    void eapTlsNamesTheUserByTheCertificateAndKeepsWithinTheMtu(String version) throws Exception {
        String output = eapol(port, version, withCertificate("carol"), "-N12:d:400");

        assertAccepted(output);
        assertThat(output).contains("Using TLS version TLSv" + version, "Value: 'carol@example.com'");
        assertThat(Pattern.compile("decapsulated EAP packet \\(code=1 id=\\d+ len=(\\d+)")
                        .matcher(output)
                        .results()
                        .mapToInt(found -> Integer.parseInt(found.group(1)))
                        .max())
                .hasValue(396);
    }

    @ParameterizedTest
    @CsvSource({
        "expired, certificate expired at",
        "revoked, is revoked",
        "foreign, no valid path",
        "barred, the user is suspended"
    })
    void eapTlsRefuses(String certificate, String logged) throws Exception {
        assertRejected(eapol(port, "1.2", withCertificate(certificate)));
        assertRejected(eapol(port, "1.3", withCertificate(certificate)));
        await().untilAsserted(() -> assertThat(log()).contains(logged));
    }

    @Test
    void simultaneousUseCountsTheInnerIdentity() throws Exception {
        String network = "eap=PEAP\nidentity=\"single\"\npassword=\"pw\"\nanonymous_identity=";

        assertAccepted(eapol(port, "1.2", network + "\"one\"", "-M02:00:00:00:00:01"));
        String second = eapol(port, "1.2", network + "\"two\"", "-M02:00:00:00:00:02");
        assertRejected(second);
        assertThat(second).contains("decapsulated EAP packet (code=4").doesNotContain("MS-MPPE");
    }

    @Test
    void aNewRevocationListAppliesWithoutARestart() throws Exception {
        assertAccepted(eapol(port, "1.3", withCertificate("leaving")));
        Files.writeString(
                eap.resolve("crl.pem"), authority.revocationList("revoked@example.com", "leaving@example.com"));

        await().untilAsserted(() -> assertRejected(eapol(port, "1.3", withCertificate("leaving"))));
    }

    @Test
    void peapAndMsChapV2PassADiameterRelay() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        int gatewayPort = FreePorts.udpPair();
        String route = " peer.next.host=%s peer.next.uri=aaa://127.0.0.1:%d;transport=tcp"
                + " route.r.realm=example.com route.r.peers=next route.r.action=relay";
        try (Node relay = start(
                        "originHost=relay.example.net originRealm=example.net"
                                + " listen=tcp://127.0.0.1:0 acceptPeers=*.example.net"
                                + route.formatted("aaa.example.com", diameterPort),
                        threads);
                Node gateway = start(
                        "originHost=gateway.example.net originRealm=example.net radiusListen=auth://127.0.0.1:"
                                + gatewayPort
                                + " radiusClient.ap.address=127.0.0.1 radiusClient.ap.secret=testing123"
                                + " radiusClient.ap.realm=example.com"
                                + route.formatted(
                                        "relay.example.net",
                                        relay.listening().get(0).port()),
                        threads)) {
            await().until(() -> demo.operate("GET", "/status").body().contains("relay.example.net"));

            assertAccepted(eapol(gatewayPort, "1.3", PEAP));
            assertThat(login(
                            gatewayPort,
                            "User-Name=nt,MS-CHAP-Challenge=0x000102030405060708090a0b0c0d0e0f,MS-CHAP2-Response=0x00"))
                    .startsWith("Access-Reject");
            assertThat(login(gatewayPort, MS_CHAP_V2))
                    .startsWith("Access-Accept")
                    .anyMatch(line -> line.startsWith("MS-MPPE-Send-Key"));
            assertThat(demo.operate("GET", "/sessions?user=bob").body()).contains("ap.radius.example.net");
        } finally {
            threads.shutdown();
        }
    }

    private static Node start(String settings, Executor threads) throws Exception {
        return TestNodes.start(
                StandardPlugins.settings().addInline(settings, "test").parse(), threads);
    }

    @Test
    void eachStoredFormAndMsChapV2GiveWhatFreeRadiusGives() throws Exception {
        try (FreeRadius reference = new FreeRadius(users)) {
            for (String user : users.lines()
                    .filter(line -> line.startsWith("hash"))
                    .map(line -> line.split(" ")[0])
                    .toList()) {
                for (int server : List.of(reference.port, port)) {
                    assertThat(login(server, "User-Name=" + user + ",User-Password=p\u00e4ss"))
                            .as(user + " at " + server)
                            .startsWith("Access-Accept");
                }
                assertThat(login(port, "User-Name=" + user + ",User-Password=pass"))
                        .as(user)
                        .startsWith("Access-Reject");
            }
            assertThat(login(port, MS_CHAP_V2))
                    .containsAll(login(reference.port, MS_CHAP_V2))
                    .anyMatch(line -> line.startsWith("MS-CHAP2-Success"));
        }
    }

    @Test
    void aMethodThatTheHashCannotServeGetsAnErrorAndALineInTheLog() throws Exception {
        assertThat(login(port, MS_CHAP_V2.replace("bob", "crypt")))
                .startsWith("Access-Reject")
                .anyMatch(line -> line.matches("MS-CHAP-Error = .*E=691 R=0.*"));
        await().untilAsserted(() ->
                assertThat(log()).containsPattern("'crypt' by MS_CHAP_V2 .* doesn't support this method"));
    }

    @Test
    void delayedRejectionsStillArriveAndTheUserGetsIn() throws Exception {
        for (int i = 0; i < 6; i++) {
            assertThat(login(port, "User-Name=guessed,Calling-Station-Id=stranger,User-Password=guess" + i))
                    .startsWith("Access-Reject")
                    .hasSize(2);
        }

        assertThat(login(port, "User-Name=guessed,Calling-Station-Id=own,User-Password=pw"))
                .startsWith("Access-Accept");
    }
}
