package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample's beans behind the demo's RADIUS port, with radclient, eapol_test and FreeRADIUS as the NAS. */
class RadiusSampleIT {
    private static final String USERS = """
        alice@example.com Cleartext-Password := "wonderland"
            Framed-IP-Address = 192.0.2.10,
            Session-Timeout = 3600
        token One-Time-Password := "otp-md5 1 alpha1 FACT HOOF AT FIST SITE KENT"
        DEFAULT Cleartext-Password := "any"
        """;

    private static FreeRadius nas;
    private static Launched demo;
    private static int port;
    private static Path data;

    @BeforeAll
    static void start() throws IOException {
        nas = new FreeRadius("");
        port = FreePorts.udpPair();
        data = Folders.create("radius");
        demo = Launched.server(
                0,
                data,
                "--radius-port",
                port,
                "--users",
                Files.writeString(data.resolve("users"), USERS),
                "--config",
                Files.writeString(data.resolve("node.properties"), "radiusClient.demo.coaPort = " + nas.coaPort));
        demo.awaitReady();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(demo).ifPresent(Launched::close);
        Optional.ofNullable(nas).ifPresent(FreeRadius::close);
    }

    private static List<String> login(String attributes) throws Exception {
        return RadiusClients.radclient(port, "auth", "Message-Authenticator=0x00," + attributes);
    }

    private static void account(String attributes) throws Exception {
        assertThat(RadiusClients.radclient(port + 1, "acct", attributes)).startsWith("Accounting-Response");
    }

    private static String line(List<String> reply, String name) {
        return reply.stream()
                .filter(line -> line.startsWith(name + " = "))
                .findFirst()
                .orElseThrow(() -> new AssertionError(reply));
    }

    /** As it goes into a URL. */
    private static String sessionOf(List<String> accept) {
        String text =
                new String(HexFormat.of().parseHex(line(accept, "Class").substring("Class = 0x".length())), UTF_8);
        assertThat(text).startsWith("Diameter/");
        return URLEncoder.encode(text.substring("Diameter/".length()), UTF_8);
    }

    private static String sessionsOf(String user) throws IOException {
        return demo.operate("GET", "/sessions?user=" + user).body().strip();
    }

    @ParameterizedTest
    @ValueSource(strings = {"User-Password", "CHAP-Password"})
    void thePasswordDecides(String attribute) throws Exception {
        List<String> accept =
                login("User-Name=alice@example.com," + attribute + "=wonderland,Proxy-State=0x02,Proxy-State=0x01");

        assertThat(accept)
                .startsWith("Access-Accept")
                .contains("Framed-IP-Address = 192.0.2.10", "Session-Timeout = 3600")
                .endsWith("Proxy-State = 0x02", "Proxy-State = 0x01");
        assertThat(accept.get(1)).startsWith("Message-Authenticator");
        assertThat(login("User-Name=alice@example.com," + attribute + "=wrong"))
                .startsWith("Access-Reject")
                .hasSize(2);
    }

    @Test
    void aWrongSecretGetsNoReply() throws Exception {
        assertThat(RadiusClients.runRadclient(
                        port, "auth", "wrong", "Message-Authenticator=0x00,User-Name=a,User-Password=any"))
                .contains("No reply from server")
                .doesNotContain("Reply verification failed");
        await().untilAsserted(() -> assertThat(demo.operate("GET", "/metrics").body())
                .containsPattern("cause=\"radius_bad_authenticator\".* 1"));
    }

    /** The passwords are those of RFC 2289 appendix C. */
    @Test
    void aChallengeIsAnsweredWithItsState() throws Exception {
        List<String> challenge = login("User-Name=token,User-Password=x");

        assertThat(challenge)
                .startsWith("Access-Challenge")
                .contains("Reply-Message = \"otp-md5 0 alpha1 \"", "Session-Timeout = 120");
        assertThat(login("User-Name=token,User-Password=\"FULL PEW DOWN ONCE MORT ARC\"," + line(challenge, "State")))
                .startsWith("Access-Accept");
    }

    @Test
    void recordsAreStoredOnceAndStopEndsTheSession() throws Exception {
        List<String> accept = login("User-Name=counted@unrouted.example,User-Password=any");
        String session = "User-Name=counted@unrouted.example,Acct-Session-Id=7," + line(accept, "Class");
        String stop = session + ",Acct-Status-Type=Stop,Acct-Session-Time=60,"
                + "Acct-Input-Octets=5,Acct-Input-Gigawords=2,Acct-Terminate-Cause=Idle-Timeout";

        account(session + ",Acct-Status-Type=Start");
        assertThat(sessionsOf("counted@unrouted.example")).contains("127-0-0-1.demo.radius.example.com");
        account(stop);
        account(stop + ",Acct-Delay-Time=5");

        assertThat(demo.operate("GET", "/records?session=" + sessionOf(accept)).body())
                .containsOnlyOnce("START_RECORD")
                .containsOnlyOnce("STOP_RECORD")
                .contains("\"inputOctets\":8589934597", "IDLE_TIMEOUT");
        await().untilAsserted(
                        () -> assertThat(sessionsOf("counted@unrouted.example")).isEqualTo("[]"));
    }

    /** After three years a second has only two numbers, so at least two of these records share one. */
    @Test
    void recordsOfOneSecondAreAllStored() throws Exception {
        List<String> accept = login("User-Name=lasting@unrouted.example,User-Password=any");
        for (int octets = 1; octets <= 3; octets++) {
            String interim = line(accept, "Class") + ",Acct-Session-Id=8,Acct-Status-Type=Interim-Update,"
                    + "Acct-Session-Time=100000000,Acct-Input-Octets=" + octets;
            account(interim);
            account(interim + ",Acct-Delay-Time=5");
        }

        assertThat(demo.operate("GET", "/records?session=" + sessionOf(accept)).body())
                .containsOnlyOnce("\"inputOctets\":1")
                .containsOnlyOnce("\"inputOctets\":2")
                .containsOnlyOnce("\"inputOctets\":3");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Accounting-On", "Accounting-Off"})
    void aRestartEndsTheSessionsOfThatNasAlone(String status) throws Exception {
        login("User-Name=" + status + ",User-Password=any,NAS-IP-Address=192.0.2.1");
        login("User-Name=" + status + ",User-Password=any,NAS-Identifier=other");
        assertThat(sessionsOf(status)).contains("id-other.", "192-0-2-1.");

        account("Acct-Status-Type=" + status + ",NAS-IP-Address=192.0.2.1");

        await().untilAsserted(() ->
                assertThat(sessionsOf(status)).contains("id-other.").doesNotContain("192-0-2-1."));
    }

    @Test
    void theOperatorsCallsReachTheNasAsCoaAndDisconnect() throws Exception {
        String session = sessionOf(login("User-Name=unwanted,User-Password=any,Acct-Session-Id=u1"));

        assertThat(demo.operate("POST", "/reauthorize?session=" + session).statusCode())
                .isEqualTo(200);
        assertThat(demo.operate("POST", "/disconnect?session=" + session).statusCode())
                .isEqualTo(200);

        assertThat(nas.log())
                .containsSubsequence(
                        "Received CoA-Request",
                        "Acct-Session-Id = \"u1\"",
                        "Service-Type = Authorize-Only",
                        "Received Disconnect-Request",
                        "User-Name = \"unwanted\"",
                        "Acct-Session-Id = \"u1\"");
        await().untilAsserted(() -> assertThat(sessionsOf("unwanted")).isEqualTo("[]"));
    }

    @ParameterizedTest
    @CsvSource({"wonderland, SUCCESS", "wrong, FAILURE"})
    void eapMd5(String password, String outcome) throws Exception {
        assertThat(RadiusClients.eapolTest(
                        port, "eap=MD5\nidentity=\"alice@example.com\"\npassword=\"" + password + "\"", "-n"))
                .contains("CTRL-EVENT-EAP-" + outcome)
                .endsWith(outcome + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PEAP", "TTLS", "TLS"})
    void theCertificatesThatTheDemoMakesWorkAtOnce(String method) throws Exception {
        String network =
                "eap=%s\nidentity=\"alice@example.com\"\nca_cert=\"%s/ca.pem\"\ndomain_match=\"aaa.example.com\"\n"
                        + (method.equals("TLS")
                                ? "client_cert=\"%2$s/alice.pem\"\nprivate_key=\"%2$s/alice.pem\""
                                : "password=\"wonderland\"\nphase2=\"auth=MSCHAPV2\"");

        assertThat(RadiusClients.eapolTest(port, network.formatted(method, data.resolve("eap"))))
                .contains("MPPE keys OK: 1  mismatch: 0")
                .endsWith("SUCCESS\n");
    }

    @Test
    void strongSwanAcceptsTheAccountingResponse() throws Exception {
        Path libraries = Path.of("/usr/lib/ipsec");
        Prerequisites.requirePackage(Files.exists(libraries.resolve("libradius.so")), "libcharon-extra-plugins");
        Path folder = Folders.create("strongswan");
        Path source = Folders.PROJECT.resolve("arquillian-tests/servers/src/test/c/strongswan-record.c");
        Launched.run(
                folder,
                List.of(
                        Prerequisites.requireProgram("gcc", "gcc"),
                        source.toString(),
                        "-o",
                        "record",
                        "-L" + libraries,
                        "-Wl,-rpath," + libraries,
                        "-lradius",
                        "-lstrongswan"));
        try (Launched client =
                new Launched(List.of(folder.resolve("record").toString()), port + 1, FreeRadius.SECRET)) {
            assertThat(client.exitCode()).as(client.output()).isZero();
        }
    }

    @Test
    void aStartWithAReusedAcctSessionIdIsStoredUnderItsOwnSession() throws Exception {
        for (int time : new int[] {1_700_000_000, 1_700_005_000, 1_700_000_000, 1_700_005_000}) {
            account("User-Name=rebooted,Acct-Session-Id=00000001,Acct-Status-Type=Start,Event-Timestamp=" + time);
        }
        String records = demo.operate("GET", "/records").body();
        assertThat(Pattern.compile("\"rebooted\"").matcher(records).results()).hasSize(2);
        assertThat(records).containsOnlyOnce(";started=1700005000");
    }

    @Test
    void statusServerIsAnsweredOnBothPorts() throws Exception {
        assertThat(RadiusClients.radclient(port, "status", "Message-Authenticator=0x00"))
                .startsWith("Access-Accept");
        assertThat(RadiusClients.radclient(port + 1, "status", "Message-Authenticator=0x00"))
                .startsWith("Accounting-Response");
    }
}
