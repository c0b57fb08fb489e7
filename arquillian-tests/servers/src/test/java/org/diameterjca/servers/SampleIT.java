package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.interop.ErlangMessage;
import org.diameterjca.interop.ErlangPeer;
import org.diameterjca.interop.Protocol;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The sample's beans in Payara Micro, with Erlang/OTP and the stack as the NAS. */
class SampleIT {
    /** Each chain begins at number 1 of RFC 2289 appendix C, so that the next password is its number 0. */
    private static final String USERS = """
        alice@example.com Cleartext-Password := "wonderland"
            Framed-IP-Address = 192.0.2.10, Framed-IPv6-Prefix = 2001:db8:1::/48, Session-Timeout = 3600,
            NAS-Filter-Rule = "permit in ip from any to any",
            Tunnel-Type:1 = L2TP, Tunnel-Medium-Type:1 = IPv4, Tunnel-Server-Endpoint:1 = "192.0.2.99"
        eap-only Auth-Type := EAP, Cleartext-Password := "secret"
        two-factor Cleartext-Password := "first", One-Time-Password := "otp-md5 1 TeSt 7965 E054 36F5 029F"
        flow1 One-Time-Password := "otp-md5 1 alpha1 FACT HOOF AT FIST SITE KENT"
        flow2 One-Time-Password := "otp-md5 1 correct SKIM CULT LOB SLAM POE HOWL"
        flow3 Cleartext-Password := "before the token"
        flow4 One-Time-Password := "otp-sha1 1 alpha1 RITE TAKE GELD COST TUNE RECK"
        DEFAULT User-Name =~ "@mallory.example$", Auth-Type := Accept
        """;

    private static Path users;
    private static Launched server;
    private static TestNas nas;
    private static int port;

    @BeforeAll
    static void start() throws Exception {
        Path data = Folders.create("data");
        users = Files.writeString(data.resolve("users"), USERS);
        port = FreePorts.next();
        server = Launched.server(port, data, "--users", users);
        server.awaitReady();
        nas = new TestNas(port);
    }

    @AfterAll
    static void stop() {
        Stream.ofNullable(nas).forEach(TestNas::close);
        server.close();
    }

    @Nested
    class Console extends ConsoleChecks {
        Console() throws IOException {
            super(server, nas);
        }
    }

    private static HttpResponse<String> operate(String method, String route, String session) throws IOException {
        return server.operate(method, route + "session=" + URLEncoder.encode(session, UTF_8));
    }

    @Test
    void erlangRunsEveryKindOfLoginAndAWholeSession() throws Exception {
        try (ErlangPeer erlang = ErlangPeer.dialling(Protocol.TCP, port)) {
            erlang.awaitConnected();
            assertThat(erlang.login("alice@example.com", "guess")).isEqualTo(4001);
            assertThat(erlang.send("AAR", chap("guess")).resultCode()).isEqualTo(4001);
            assertThat(erlang.send("AAR", chap("wonderland")).resultCode()).isEqualTo(2001);
            answerChallenge(erlang);

            ErlangMessage login = erlang.send(
                    "AAR",
                    Map.of("Auth-Request-Type", 3, "User-Name", "alice@example.com", "User-Password", "wonderland"));
            assertThat(Stream.of(
                                    "Result-Code",
                                    "Framed-IP-Address",
                                    "Framed-IPv6-Prefix",
                                    "Tunneling/Tunnel-Server-Endpoint")
                            .map(login::get))
                    .containsExactly("2001", "0xc000020a", "0x003020010db80001", "192.0.2.99");
            String session = login.get("Session-Id");
            account(erlang, session);

            assertThat(operate("POST", "/reauthorize?", session).statusCode()).isEqualTo(200);
            assertThat(erlang.takeRequest().command()).isEqualTo("RAR");
            Map<String, ?> authorizeOnly = Map.of("Session-Id", session, "Auth-Request-Type", 2);
            assertThat(erlang.send("AAR", authorizeOnly).get("Session-Timeout")).isEqualTo("3600");

            assertThat(server.operate("GET", "/sessions?user=alice@example.com").body())
                    .contains(session);
            assertThat(operate("POST", "/disconnect?", session).statusCode()).isEqualTo(200);
            assertThat(erlang.takeRequest().command()).isEqualTo("ASR");
            Map<String, ?> termination = Map.of("Session-Id", session, "Termination-Cause", 4);
            assertThat(erlang.send("STR", termination).resultCode()).isEqualTo(2001);
            assertThat(erlang.send("STR", termination).resultCode()).isEqualTo(5002);
            assertThat(erlang.send("AAR", authorizeOnly).resultCode()).isEqualTo(5003);
            assertThat(operate("POST", "/disconnect?", session).statusCode()).isEqualTo(404);
            assertThat(erlang.complaints()).isEmpty();
        }
    }

    private static Map<String, ?> chap(String password) {
        return Map.of(
                "Auth-Request-Type",
                3,
                "User-Name",
                "alice@example.com",
                "CHAP-Challenge",
                TestNas.CHAP_CHALLENGE,
                "CHAP-Auth",
                Map.of("CHAP-Algorithm", 5, "CHAP-Ident", "i", "CHAP-Response", TestNas.chapResponse(password)));
    }

    private static void answerChallenge(ErlangPeer erlang) throws Exception {
        String token = "inch sea anne long ahem tour";
        assertThat(erlang.login("two-factor", token)).as("the token alone").isEqualTo(4001);
        ErlangMessage challenge =
                erlang.send("AAR", Map.of("Auth-Request-Type", 3, "User-Name", "two-factor", "User-Password", "first"));
        assertThat(Stream.of("Result-Code", "Reply-Message", "Multi-Round-Time-Out")
                        .map(challenge::get))
                .containsExactly("1001", "otp-md5 0 test ", "120");
        Map<String, ?> response = Map.of(
                "Session-Id",
                challenge.get("Session-Id"),
                "Auth-Request-Type",
                3,
                "User-Name",
                "two-factor",
                "User-Password",
                token,
                "State",
                HexMessages.bytes(challenge.get("State").substring(2)));
        assertThat(erlang.send("AAR", response).resultCode()).isEqualTo(2001);
        assertThat(erlang.send("AAR", response).resultCode())
                .as("the same token again")
                .isEqualTo(4001);
    }

    /** The stop comes first, and the start twice. */
    private static void account(ErlangPeer erlang, String session) throws Exception {
        for (int[] typeAndNumber : new int[][] {{4, 2}, {2, 0}, {3, 1}, {2, 0}, {1, 3}}) {
            assertThat(erlang.send(
                                    "ACR",
                                    Map.of(
                                            "Session-Id",
                                            session,
                                            "Accounting-Record-Type",
                                            typeAndNumber[0],
                                            "Accounting-Record-Number",
                                            typeAndNumber[1],
                                            "Acct-Multi-Session-Id",
                                            "bundle"))
                            .resultCode())
                    .isEqualTo(2001);
        }
        assertThat(operate("GET", "/records?", session).body())
                .containsSubsequence("START_RECORD", "INTERIM_RECORD", "STOP_RECORD", "EVENT_RECORD")
                .containsOnlyOnce("START_RECORD")
                .contains("\"multiSession\":\"bundle\"");
    }

    @Test
    void aLoginThatAsksForNoSessionOrOnlyForAuthenticationGetsNoMore() throws IOException {
        Answer answer = nas.ask(TestNas.login("alice@example.com")
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .authRequestType(AuthRequestType.AUTHENTICATE_ONLY)
                .build());
        assertThat(answer.isSuccess()).isTrue();
        assertThat(answer.has(Avps.FRAMED_IP_ADDRESS)).isFalse();
        assertThat(operate("POST", "/disconnect?", answer.get(Avps.SESSION_ID)).statusCode())
                .isEqualTo(404);
    }

    @Test
    void subSessionsMayShareRecordNumbersInEitherApplication() throws IOException {
        for (long sub : new long[] {1, 3}) {
            assertThat(nas.resultOf(TestNas.record("subs", 0)
                            .accountingSubSessionId(sub)
                            .applicationId(sub)
                            .build()))
                    .isEqualTo(2001);
        }
        assertThat(operate("GET", "/records?", "subs").body()).contains("\"subSession\":1", "\"subSession\":3");
    }

    // The flows of section 3.3 of draft-calhoun-diameter-impl-guide-04. StandaloneIT has 3.3.5 and 3.3.6.

    private static Answer startAndIdentify(Supplicant user, String name) {
        Answer identity = nas.ask(user.start());
        assertThat(Supplicant.summary(identity)).isEqualTo("1001 1 1");
        return nas.ask(user.respond(identity, 1, name));
    }

    @Test
    void flow1Succeeds() {
        Supplicant user = new Supplicant("flow1");
        Answer challenge = startAndIdentify(user, "flow1");
        assertThat(Supplicant.summary(challenge)).isEqualTo("1001 1 5 otp-md5 0 alpha1");
        assertThat(challenge.get(Avps.IDLE_TIMEOUT)).hasMinutes(2);
        assertThat(challenge.get(Avps.MULTI_ROUND_TIME_OUT)).hasMinutes(2);
        Answer success = nas.ask(user.respond(challenge, 5, "FULL PEW DOWN ONCE MORT ARC"));
        assertThat(Supplicant.summary(success)).isEqualTo("2001 3");
        assertThat(success.get(Avps.USER_NAME)).isEqualTo("flow1");
        assertThat(success.get(Avps.ACCOUNTING_EAP_AUTH_METHOD)).isEqualTo(5);
    }

    @Test
    void flow2BeginsAtTheNas() {
        Supplicant user = new Supplicant("flow2");
        Answer challenge = nas.ask(user.identify());
        assertThat(Supplicant.summary(challenge)).isEqualTo("1001 1 5 otp-md5 0 correct");
        assertThat(Supplicant.summary(nas.ask(user.respond(challenge, 5, "f205 7539 43de 4cf9"))))
                .isEqualTo("2001 3");
    }

    /** RFC 4072 has a RAR in place of the guide's EAP-Ind. The user's token comes with a change of the users file. */
    @Test
    void flow3BeginsAtTheServer() throws IOException {
        Supplicant user = new Supplicant("flow3");
        assertThat(Supplicant.summary(nas.ask(user.respondByMd5(nas.ask(user.identify()), "before the token"))))
                .isEqualTo("2001 3");
        Files.writeString(
                users,
                USERS.replace(
                        "Cleartext-Password := \"before the token\"",
                        "One-Time-Password := \"otp-sha1 1 TeSt CART OTTO HIVE ODE VAT NUT\""));
        await().until(() ->
                Supplicant.summary(nas.ask(new Supplicant("flow3").identify())).contains("otp-sha1"));

        assertThat(operate("POST", "/reauthorize?authenticate=true&", user.sessionId)
                        .statusCode())
                .isEqualTo(200);
        assertThat(nas.requests.remove())
                .extracting(Request::applicationId, rar -> rar.get(Avps.RE_AUTH_REQUEST_TYPE))
                .containsExactly(5L, ReAuthRequestType.AUTHORIZE_AUTHENTICATE);
        Answer challenge = nas.ask(user.start());
        assertThat(Supplicant.summary(challenge)).isEqualTo("1001 1 5 otp-sha1 0 test");
        assertThat(Supplicant.summary(nas.ask(user.respond(challenge, 5, "MILT VARY MAST OK SEES WENT"))))
                .isEqualTo("2001 3");
    }

    @Test
    void flow4Fails() {
        Supplicant user = new Supplicant("flow4");
        assertThat(Supplicant.summary(
                        nas.ask(user.respond(startAndIdentify(user, "flow4"), 5, "RITE TAKE GELD COST TUNE RECK"))))
                .isEqualTo("4001 4");
    }

    @Test
    void flow7RefusesChapToAUserWhoMustUseEap() {
        assertThat(nas.resultOf(TestNas.chapLogin("eap-only", "secret"))).isEqualTo(4001);
        Supplicant user = new Supplicant("eap-only");
        assertThat(Supplicant.summary(nas.ask(user.respondByMd5(nas.ask(user.identify()), "secret"))))
                .isEqualTo("2001 3");
    }

    @ParameterizedTest
    @CsvSource({"alice@example.com, guess", "nobody, wonderland"})
    void eapMd5TreatsAWrongPasswordAndAnUnknownUserAlike(String name, String password) {
        Supplicant user = new Supplicant(name);
        Answer challenge = nas.ask(user.identify());
        assertThat(Supplicant.summary(challenge)).isEqualTo("1001 1 4");
        assertThat(Supplicant.summary(nas.ask(user.respondByMd5(challenge, password))))
                .isEqualTo("4001 4");
    }

    /** RFC 4072 section 2.4. */
    @Test
    void anInvalidPacketGetsTheRequestAgainUntilTheFifth() {
        Supplicant user = new Supplicant("alice@example.com");
        Answer challenge = nas.ask(user.identify());
        Answer last = challenge;
        for (int invalid = 1; invalid < 5; invalid++) {
            last = nas.ask(user.respond(last, Supplicant.idOf(challenge) + 1, 4, new byte[17]));
            assertThat(last.has(Avps.EAP_PAYLOAD)).isFalse();
            assertThat(last.get(Avps.EAP_REISSUED_PAYLOAD)).isEqualTo(challenge.get(Avps.EAP_PAYLOAD));
        }
        assertThat(Supplicant.summary(nas.ask(user.respond(last, Supplicant.idOf(challenge) + 1, 4, new byte[17]))))
                .isEqualTo("4001 4");
    }
}
