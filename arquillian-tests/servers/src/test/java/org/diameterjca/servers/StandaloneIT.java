package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.interop.ErlangPeer;
import org.diameterjca.interop.Protocol;
import org.diameterjca.servers.beans.CreditBean;
import org.diameterjca.servers.beans.JmxServlet;
import org.diameterjca.servers.beans.KeepingBean;
import org.diameterjca.servers.beans.LibrariesServlet;
import org.diameterjca.servers.beans.NarrowBean;
import org.diameterjca.servers.beans.NasBean;
import org.diameterjca.servers.beans.OnlineCharging;
import org.diameterjca.servers.beans.ProbeServlet;
import org.diameterjca.servers.beans.ProxyBean;
import org.diameterjca.servers.beans.ScriptedBean;
import org.diameterjca.servers.beans.Sender;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.ResourceAdapterArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Two standalone adapters in one server, of any kind. The first has the sample. The second has the package
 * {@code beans}, in an application that brings other versions of the adapter's libraries.
 */
@ExtendWith(ArquillianExtension.class)
class StandaloneIT {
    private static TestNas nas;

    @Deployment(name = "first", order = 2, testable = false)
    static ResourceAdapterArchive first() {
        return Adapter.FIRST.archive();
    }

    /** Ahead of the first, because on Payara it brings the API that both must share. */
    @Deployment(name = "second", order = 1, testable = false)
    static ResourceAdapterArchive second() {
        return Adapter.SECOND.archive();
    }

    @Deployment(name = "sample", order = 3, testable = false)
    static WebArchive sample() {
        return ShrinkWrap.createFromZipFile(
                WebArchive.class,
                Folders.PROJECT
                        .resolve("sample-ear/war/target/diameter-sample.war")
                        .toFile());
    }

    @Deployment(name = "beans", order = 4, testable = false)
    static WebArchive beans() {
        return Wars.of(
                        Adapter.SECOND,
                        "beans",
                        ScriptedBean.class,
                        NarrowBean.class,
                        CreditBean.class,
                        KeepingBean.class,
                        ProxyBean.class,
                        NasBean.class,
                        Sender.class,
                        JmxServlet.class,
                        LibrariesServlet.class,
                        ProbeServlet.class)
                .addAsLibraries(Wars.otherLibraryVersions());
    }

    /** The manual's bean, which names the first adapter's connection factory. */
    @Deployment(name = "charging", order = 5, testable = false)
    static WebArchive charging() {
        return Wars.of("charging", OnlineCharging.class);
    }

    @BeforeAll
    static void connect() throws Exception {
        nas = new TestNas(Adapter.SECOND.port);
        assertThat(nas.resultOf(TestNas.login("alice").build())).isEqualTo(2001);
    }

    @AfterAll
    static void disconnect() {
        nas.close();
    }

    @Test
    void theSampleRunsOnTheOtherAdapter() throws Exception {
        nas.requests.clear();
        SampleTour.take(Server.NAME.equals("payara-micro") ? "" : "/diameter-sample");
        assertThat(nas.requests).isEmpty();
        assertThat(nas.ask(TestNas.login("alice").build()).get(Avps.ORIGIN_HOST))
                .isEqualTo("second.example.com");
    }

    @Test
    void jmxShowsEachAdapterWithItsOwnCountsAndPeers() {
        List<String> before = Http.call("/beans/jmx", "").lines().toList();
        nas.ask(TestNas.login("alice").build());
        List<String> after = Http.call("/beans/jmx", "").lines().toList();

        assertThat(after).hasSize(2);
        assertThat(after.get(0))
                .startsWith("org.diameterjca:type=Node,name=aaa.example.com " + answersIn(before.get(0)) + " ");
        assertThat(after.get(1))
                .startsWith("org.diameterjca:type=Node,name=second.example.com " + (answersIn(before.get(1)) + 1) + " ")
                .contains("test-nas.example.net");
    }

    private static long answersIn(String jmxLine) {
        return Long.parseLong(jmxLine.split(" ")[1]);
    }

    @Test
    void theApplicationGetsItsOwnNettyAndSqlite() {
        assertThat(Http.call("/beans/libraries", "")).isEqualTo("4.1.118.Final 4.1.118.Final 4.1.118.Final 3.46.1");
    }

    @ParameterizedTest
    @CsvSource({
        "alice, 2001",
        "mallory, 4001",
        "throws, 5012",
        "null, 5012",
        "invalid, 5012",
        "rollback, 5012",
        "commit-fails, 5012",
        "rollback-and-reject, 4001"
    })
    void theBeansOutcomeBecomesTheAnswerAndTheNextLoginWorks(String user, int result) {
        assertThat(nas.resultOf(TestNas.login(user).build())).isEqualTo(result);
        assertThat(nas.resultOf(TestNas.login("alice").build())).isEqualTo(2001);
    }

    @ParameterizedTest
    @CsvSource({
        "alice, 2001, committed",
        "invalid, 5012, rolled-back",
        "null, 5012, rolled-back",
        "attributes, 5012, rolled-back",
        "throws, 5012, rolled-back .*a detail for the log alone.*",
        "checked, 5012, committed .*a-checked-exception.*"
    })
    void nothingCommitsWithoutItsAnswerButAfterACheckedException(String user, int result, String outcome) {
        assertThat(nas.resultOf(TestNas.login(user).callingStationId("watched").build()))
                .isEqualTo(result);
        assertThat(nas.replyTo(TestNas.login("outcome"))).matches(outcome);
    }

    @Test
    void aBeansFailureTellsThePeerNothingOfItsCause() {
        assertThat(nas.ask(TestNas.login("throws").build()).get(Avps.ERROR_MESSAGE))
                .isEqualTo("The application failed");
    }

    @ParameterizedTest
    @CsvSource({"alice, 2001", "rollback, 4002", "commit-fails, 4002", "throws, 4002"})
    void aRecordIsAcknowledgedOnlyIfItsTransactionCommits(String user, int result) {
        for (long application : new long[] {1, 3}) {
            assertThat(nas.resultOf(AccountingRequest.builder()
                            .destinationRealm("example.com")
                            .userName(user)
                            .accountingRecordType(AccountingRecordType.EVENT_RECORD)
                            .accountingRecordNumber(0)
                            .applicationId(application)
                            .build()))
                    .isEqualTo(result);
        }
    }

    @Test
    void manyLoginsAtOnceAreAllAnswered() {
        List<CompletableFuture<Answer>> answers = IntStream.range(0, 3000)
                .mapToObj(i ->
                        nas.send(TestNas.login(i % 2 == 0 ? "alice" : "mallory").build()))
                .toList();
        for (int i = 0; i < answers.size(); i++) {
            assertThat(answers.get(i).join().resultCode().code()).isEqualTo(i % 2 == 0 ? 2001 : 4001);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "4, 272, example.com, 2001",
        "4, 273, example.com, 3001",
        "1, 16777214, example.com, 3001",
        "77, 272, example.com, 3007",
        "4, 272, example.org, 3003"
    })
    void activationPropertiesSelectApplicationAndCommand(long application, int command, String realm, int result) {
        assertThat(nas.resultOf(credit(application, command, realm, "alice"))).isEqualTo(result);
    }

    @Test
    void aStageThatFailsGives5012() {
        assertThat(nas.resultOf(credit(4, 272, "example.com", "throws"))).isEqualTo(5012);
    }

    @Test
    void theManualsCreditControlBeanUsesWiresharksDictionary() throws Exception {
        try (TestNas gateway = new TestNas(Adapter.FIRST.port, "originHost=gateway.example.net")) {
            CreditControl.check(gateway);
        }
    }

    private static Request credit(long application, int command, String realm, String user) {
        return Request.builder(application, command)
                .add(Avps.DESTINATION_REALM, realm)
                .add(Avps.USER_NAME, user)
                .build();
    }

    @Test
    void theCeaListsTheApplicationsOfTheBeans() throws IOException {
        try (SocketPeer peer = new SocketPeer(new Socket("127.0.0.1", Adapter.SECOND.port))) {
            Message cea = Message.decode(HexMessages.bytes(peer.ask(HexMessages.cer("other.example.net"))));
            assertThat(cea.getAll(Avps.AUTH_APPLICATION_ID)).containsExactlyInAnyOrder(1L, 4L, 5L, 10L);
            assertThat(cea.getAll(Avps.ACCT_APPLICATION_ID)).containsExactlyInAnyOrder(1L, 3L);
        }
    }

    @Test
    void aFullQueueGives3004WhileOtherBeansGoOn() {
        Supplier<Request> narrow = () ->
                TestNas.login("alice").destinationRealm("narrow.example.com").build();
        List<CompletableFuture<Answer>> admitted = new ArrayList<>(List.of(nas.send(narrow.get())));
        Http.call("/beans/probe", "await-blocked");
        admitted.add(nas.send(narrow.get()));
        admitted.add(nas.send(narrow.get()));

        assertThat(nas.resultOf(narrow.get())).isEqualTo(3004);
        assertThat(nas.resultOf(TestNas.login("alice").build())).isEqualTo(2001);
        assertThat(admitted).noneMatch(CompletableFuture::isDone);

        Http.call("/beans/probe", "unblock");
        assertThat(admitted).allMatch(answer -> answer.join().isSuccess());
    }

    @ParameterizedTest
    @CsvSource({
        "send, 2001",
        "send-async, 2001",
        "send-silent, RequestTimeoutException",
        "send-async-silent, RequestTimeoutException",
        "send-nowhere, NoRouteException",
        "send-invalid, InvalidMessageException",
        "send-closed, IllegalStateException",
        "send-more-than-the-pool-holds, 2001"
    })
    void anEjbSends(String order, String outcome) {
        assertThat(Http.call("/beans/probe", order)).isEqualTo(outcome);
    }

    @Test
    void aBeanSendsOnTheConnectionThatItsRequestCameOn() {
        nas.requests.clear();
        assertThat(nas.replyTo(TestNas.login("call-back"))).isEqualTo("2001");
        assertThat(nas.requests)
                .singleElement()
                .extracting(asr -> asr.get(Avps.ORIGIN_HOST))
                .isEqualTo(Adapter.SECOND.host);
    }

    @Test
    void aBeanKeepsAttributesAndIsToldOfTheEnd() {
        Supplier<AaRequest.Builder> login = () ->
                TestNas.login("carol").destinationRealm("kept.example.com").sessionId("kept");
        assertThat(nas.replyTo(login.get())).isEqualTo("x");
        assertThat(nas.replyTo(login.get())).isEqualTo("xx");
        Answer sta = nas.ask(SessionTerminationRequest.builder()
                .sessionId("kept")
                .destinationRealm("kept.example.com")
                .terminationCause(TerminationCause.USER_MOVED)
                .build());
        assertThat(sta.get(Avps.USER_NAME)).isEqualTo("carol");
        assertThat(Http.call("/beans/probe", "next-end")).isEqualTo("kept TERMINATED USER_MOVED {logins=xx}");

        nas.ask(login.get()
                .sessionId("brief")
                .sessionTimeout(Duration.ofSeconds(1))
                .build());
        assertThat(Http.call("/beans/probe", "next-end")).isEqualTo("brief SESSION_TIMEOUT none {logins=x}");
    }

    @Test
    void anEjbOpensASessionAtErlangAndGetsItsRarAndAsr() throws Exception {
        try (ErlangPeer server = ErlangPeer.dialling(Protocol.TCP, Adapter.SECOND.port)) {
            server.awaitConnected();
            String session = Http.call("/beans/probe", "open-session");
            assertThat(List.of(
                            server.takeRequest().command(), server.takeRequest().command()))
                    .containsExactly("AAR", "ACR");

            Map<String, Object> target = new HashMap<>(
                    Map.of("Session-Id", session, "Destination-Host", Adapter.SECOND.host, "Re-Auth-Request-Type", 0));
            server.answerWith("AAR", 2001);
            assertThat(server.send("RAR", target).resultCode()).isEqualTo(2001);
            assertThat(server.takeRequest().get("Auth-Request-Type")).isEqualTo("2");

            target.remove("Re-Auth-Request-Type");
            assertThat(server.send("ASR", target).resultCode()).isEqualTo(2001);
            assertThat(server.takeRequest().get("Termination-Cause")).isEqualTo("4");
            assertThat(server.takeRequest().get("Accounting-Record-Type")).isEqualTo("4");
            assertThat(Http.call("/beans/probe", "next-end")).isEqualTo("ABORTED DELIVERED");
            assertThat(server.complaints()).isEmpty();
        }
    }

    @Test
    void aBeanIsToldOfAPeersStatesInOrder() throws IOException {
        try (SocketPeer peer = new SocketPeer(new Socket(InetAddress.getLoopbackAddress(), Adapter.SECOND.port))) {
            peer.ask(HexMessages.cer("watched.example.net"));
            peer.ask(HexMessages.dpr("watched.example.net", 1));
        }
        assertThat(Stream.generate(() -> Http.call("/beans/probe", "next-change"))
                        .limit(3))
                .containsExactly("OPEN -", "CLOSING it sent a DPR with BUSY (1)", "CLOSED it sent a DPR with BUSY (1)");
    }

    @Test
    void anEjbsRecordThatCannotGoIsSpooled() {
        assertThat(Http.call("/beans/probe", "record-nowhere")).isEqualTo("SPOOLED");
    }

    /**
     * Flow 3.3.5 of the implementation guide: this server has no bean for EAP in its own realm, so the NAS falls
     * back on CHAP.
     */
    @Test
    void aServerWithoutEapSaysSoAndTakesChap() {
        assertThat(nas.resultOf(new Supplicant("alice").start())).isEqualTo(3001);
        assertThat(nas.resultOf(TestNas.chapLogin("alice", "wonderland"))).isEqualTo(2001);
    }

    /** A server of the realm home.example.org that has no EAP. */
    private static SocketPeer home() throws IOException {
        SocketPeer home = new SocketPeer(new Socket("127.0.0.1", Adapter.SECOND.port));
        assertThat(home.ask(HexMessages.cer("home.example.org", HexMessages.avp(258, 1) + HexMessages.avp(258, 5))))
                .contains(HexMessages.avp(268, 2001));
        return home;
    }

    private static Request serve(SocketPeer home, ResultCode result, Avp... avps) throws IOException {
        Request request = (Request) Message.decode(HexMessages.bytes(home.read()));
        Answer.Builder answer = request.answer(result)
                .add(Avps.ORIGIN_HOST, "home.example.org")
                .add(Avps.ORIGIN_REALM, "home.example.org");
        Stream.of(avps).forEach(answer::add);
        home.write(HexMessages.hex(answer.build().encode()));
        return request;
    }

    private static void leave(SocketPeer home) throws IOException {
        home.ask(HexMessages.dpr("home.example.org", 0));
    }

    @Test
    void aProxyBeanRefusesOrChangesAndForwardsAndKeepsItsStateInProxyInfo() throws IOException {
        try (SocketPeer home = home()) {
            assertThat(nas.resultOf(TestNas.login("mallory")
                            .destinationRealm("home.example.org")
                            .build()))
                    .isEqualTo(5003);

            CompletableFuture<Answer> login = nas.send(
                    TestNas.login("alice").destinationRealm("home.example.org").build());
            Request forwarded = serve(home, ResultCode.SUCCESS, Avps.SESSION_TIMEOUT.parse("86400"));
            assertThat(forwarded.get(Avps.NAS_IDENTIFIER)).isEqualTo("roaming");
            assertThat(forwarded.getAll(Avps.ROUTE_RECORD)).containsExactly("test-nas.example.net");
            assertThat(forwarded.get(Avps.PROXY_INFO).proxyHost()).isEqualTo(Adapter.SECOND.host);

            Answer answer = login.join();
            assertThat(answer.get(Avps.ORIGIN_HOST)).isEqualTo("home.example.org");
            assertThat(answer.getAll(Avps.SESSION_TIMEOUT)).containsExactly(Duration.ofHours(1));
            assertThat(answer.get(Avps.REPLY_MESSAGE)).isEqualTo("Welcome, alice");
            assertThat(answer.has(Avps.PROXY_INFO)).isFalse();
            leave(home);
        }
    }

    /** Flow 3.3.6: the local server passes EAP on, but the home server has none, so the NAS falls back on CHAP. */
    @Test
    void aHomeServerWithoutEapSaysSoThroughTheProxyAndTakesChap() throws IOException {
        Avp realm = Avps.DESTINATION_REALM.of("home.example.org");
        try (SocketPeer home = home()) {
            CompletableFuture<Answer> eap =
                    nas.send(new Supplicant("alice").identify().with(realm));
            serve(home, ResultCode.COMMAND_UNSUPPORTED);
            assertThat(eap.join().resultCode().code()).isEqualTo(3001);
            CompletableFuture<Answer> chap =
                    nas.send(TestNas.chapLogin("alice", "wonderland").with(realm));
            assertThat(Passwords.verify(AaRequest.from(serve(home, ResultCode.SUCCESS)), "wonderland"))
                    .isTrue();
            assertThat(chap.join().isSuccess()).isTrue();
            leave(home);
        }
    }
}
