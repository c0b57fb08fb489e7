package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Tunneling;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.api.value.TunnelType;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.radius.RadiusGateway;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** FreeRADIUS as home server behind a relay. The relay's Diameter client is also a gateway for RADIUS clients. */
class RadiusHomeIT {
    private static final String USERS = """
        bob@example.org Cleartext-Password := "builder"
            Session-Timeout = 600,
            Termination-Action = RADIUS-Request,
            Framed-IPv6-Prefix = 2001:db8::/32,
            Cisco-AVPair = "shell:priv-lvl=15",
            Tunnel-Type:1 = L2TP,
            Tunnel-Medium-Type:1 = IPv4,
            Tunnel-Server-Endpoint:1 = "192.0.2.7",
            Tunnel-Password:1 = "a password of more than one block",
            Tunnel-Type:2 = VLAN,
            Tunnel-Medium-Type:2 = IEEE-802,
            Tunnel-Private-Group-Id:2 = "42"
        DEFAULT Cleartext-Password := "any"
        """;
    private static final ExecutorService THREADS = Executors.newCachedThreadPool();
    private static final BlockingQueue<Request> ORDERS = new LinkedBlockingQueue<>();
    private static final Path FOLDER = Folders.create("home");

    private static FreeRadius home;
    private static Node relay;
    private static Node client;

    @BeforeAll
    static void start() throws Exception {
        home = FreeRadius.withPeap(USERS, FOLDER);
        // Before 3.2.5, FreeRADIUS puts a Message-Authenticator only into replies with EAP.
        relay = start("""
        originHost=relay.example.org originRealm=example.org listen=tcp://127.0.0.1:0 acceptPeers=*.example.net
        radiusListen=coa://127.0.0.1:0 radiusServer.home.address=127.0.0.1:%d radiusServer.home.secret=testing123
        route.home.realm=example.org route.home.action=relay route.home.radiusServers=home
        radiusServer.home.requireMessageAuthenticator=false
                peer.gateway.host=nas.example.net route.back.realm=example.net route.back.peers=gateway
        """.formatted(home.port), List.of());
        client = start(
                """
        originHost=nas.example.net originRealm=example.net
        peer.relay.host=relay.example.org peer.relay.uri=aaa://127.0.0.1:%d;transport=tcp
        route.home.realm=example.org route.home.peers=relay
        radiusListen=auth://127.0.0.1:0 radiusClient.ap.address=127.0.0.1 radiusClient.ap.secret=testing123
        radiusClient.ap.coaPort=%d
        """.formatted(relay.listening().get(0).port(), home.coaPort),
                List.of(new HandlerBinding(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "the NAS", transaction -> {
                            ORDERS.add(transaction.request());
                            transaction.answer(
                                    transaction
                                            .request()
                                            .answer(ResultCode.SUCCESS)
                                            .build(),
                                    "the NAS");
                        })));
    }

    private static Node start(String settings, List<HandlerBinding> bindings) throws Exception {
        return TestNodes.start(
                StandardPlugins.settings().addInline(settings, "test").parse(), THREADS, bindings);
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(client).ifPresent(Node::close);
        Optional.ofNullable(relay).ifPresent(Node::close);
        Optional.ofNullable(home).ifPresent(FreeRadius::close);
        THREADS.shutdown();
    }

    private static int portOf(Node node) {
        return node.extensions(RadiusGateway.class)
                .get(0)
                .ports()
                .get(0)
                .address()
                .getPort();
    }

    private static Answer login(String user, String password) {
        return client.sendAndWait(
                AaRequest.builder().userName(user).userPassword(password).build(), TestNas.PATIENCE);
    }

    private static List<String> order(String type, String attributes) throws Exception {
        return RadiusClients.radclient(portOf(relay), type, attributes);
    }

    @Test
    void aDiameterClientGetsWhatTheUsersFileGrants() {
        AaAnswer answer = AaAnswer.from(login("bob@example.org", "builder"));

        assertThat(answer.resultCode()).isEqualTo(ResultCode.SUCCESS);
        assertThat(answer.authorizationLifetime()).contains(Duration.ofMinutes(10));
        assertThat(answer.sessionTimeout()).isEmpty();
        assertThat(answer.getAll(Avps.FRAMED_IPV6_PREFIX)).containsExactly(IpPrefix.parse("2001:db8::/32"));
        assertThat(answer.avps()).contains(Avp.of(1, 9, false, "shell:priv-lvl=15".getBytes(UTF_8)));
        assertThat(answer.getAll(Avps.TUNNELING))
                .map(Tunneling::tunnelType)
                .containsExactly(TunnelType.L2TP, TunnelType.VLAN);
        assertThat(answer.getAll(Avps.TUNNELING).get(0).get(Avps.TUNNEL_PASSWORD))
                .asString(UTF_8)
                .isEqualTo("a password of more than one block");
        assertThat(login("bob@example.org", "wrong").resultCode()).isEqualTo(ResultCode.AUTHENTICATION_REJECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"User-Password", "CHAP-Password"})
    void aRadiusClientGetsThroughDiameterWhatItGetsDirectly(String attribute) throws Exception {
        String request = "Message-Authenticator=0x00,User-Name=bob@example.org," + attribute + "=builder";
        List<String> direct = RadiusClients.radclient(home.port, "auth", request);

        assertThat(direct)
                .startsWith("Access-Accept")
                .contains("Tunnel-Password:1 = \"a password of more than one block\"");
        assertThat(RadiusClients.radclient(portOf(client), "auth", request))
                .containsAll(direct.stream()
                        .filter(line -> !line.startsWith("Message-Authenticator"))
                        .toList());
    }

    @Test
    void peapCompletesWithMatchingKeys() throws Exception {
        String network =
                "eap=PEAP\nidentity=\"carol@example.org\"\npassword=\"any\"\nphase2=\"auth=MSCHAPV2\"\nca_cert=\""
                        + FOLDER.resolve("server.pem") + "\"";

        assertThat(RadiusClients.eapolTest(portOf(client), network))
                .contains("MPPE keys OK: 1  mismatch: 0")
                .endsWith("SUCCESS\n");
    }

    @Test
    void aRecordArrivesWithGigawordsItsCauseAndItsTime() throws Exception {
        Request stop = AccountingRequest.builder()
                .userName("bob@example.org")
                .accountingRecordType(AccountingRecordType.STOP_RECORD)
                .accountingRecordNumber(1)
                .accountingOutputOctets((3L << 32) + 9)
                .terminationCause(TerminationCause.LOST_CARRIER)
                .eventTimestamp(Instant.parse("2020-06-15T12:00:00Z"))
                .build();

        assertThat(client.sendAndWait(stop, TestNas.PATIENCE).resultCode()).isEqualTo(ResultCode.SUCCESS);
        assertThat(home.log())
                .contains(
                        "Acct-Status-Type = Stop",
                        "Acct-Output-Octets = 9",
                        "Acct-Output-Gigawords = 3",
                        "Acct-Terminate-Cause = Lost-Carrier",
                        "NAS-Identifier = \"nas.example.net\"")
                .containsPattern("Event-Timestamp = \"Jun 1[56] 2020");
    }

    @Test
    void coaAndDisconnectReachADiameterClient() throws Exception {
        String session = login("dave@example.org", "any").get(Avps.SESSION_ID);

        assertThat(order("coa", "Acct-Session-Id=\"" + session + "\",Service-Type=Authorize-Only,State=0x01"))
                .startsWith("CoA-NAK")
                .contains("Error-Cause = Request-Initiated", "State = 0x01");
        assertThat(order("disconnect", "User-Name=dave@example.org")).startsWith("Disconnect-ACK");
        assertThat(order("disconnect", "User-Name=nobody@example.org"))
                .startsWith("Disconnect-NAK")
                .contains("Error-Cause = Session-Context-Not-Found");

        assertThat(ORDERS)
                .map(order -> order.commandCode() + " " + order.get(Avps.SESSION_ID))
                .containsExactly("258 " + session, "274 " + session);
    }

    @Test
    void aDisconnectReachesARadiusClientThroughDiameter() throws Exception {
        assertThat(RadiusClients.radclient(
                        portOf(client),
                        "auth",
                        "Message-Authenticator=0x00,User-Name=erin@example.org,User-Password=any,Acct-Session-Id=e1"))
                .startsWith("Access-Accept");

        assertThat(order("disconnect", "Acct-Session-Id=e1")).startsWith("Disconnect-ACK");

        assertThat(home.log()).containsSubsequence("Received Disconnect-Request", "User-Name = \"erin@example.org\"");
    }
}
