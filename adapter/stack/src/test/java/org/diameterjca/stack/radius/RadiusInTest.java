package org.diameterjca.stack.radius;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.pipeline.HandlerBinding;
import org.diameterjca.stack.pipeline.InboundTransaction;
import org.diameterjca.stack.testing.HexMessages;
import org.diameterjca.stack.testing.SimulatedNode;
import org.diameterjca.stack.testing.Simulation;
import org.diameterjca.stack.transport.TransportSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A NAS at a gateway, on a virtual clock. */
class RadiusInTest {
    private static final int AUTH = 1812;
    private static final int ACCT = 1813;
    private static final Attribute ALICE = Attribute.of(AttributeType.USER_NAME, "alice");

    private final Simulation simulation = new Simulation();
    private final ScriptedRadiusPeer nas = new ScriptedRadiusPeer(simulation, 3799, "s");
    private final List<InboundTransaction> served = new ArrayList<>();
    private Consumer<InboundTransaction> handler = SimulatedNode::succeed;

    private Node start(String settings) throws IOException {
        Node node = simulation.start(
                SimulatedNode.config("radiusListen=auth://127.0.0.1 acct://127.0.0.1 radiusClient.c.secret=s "
                        + "radiusClient.c.address=127.0.0.0/8 " + settings),
                new Random(1));
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "all", transaction -> {
                            served.add(transaction);
                            handler.accept(transaction);
                        })));
        return node;
    }

    private void answerWith(ResultCode result, Avp... avps) {
        handler = transaction -> {
            Answer.Builder answer = transaction.request().answer(result);
            Stream.of(avps).forEach(answer::add);
            transaction.answer(answer.build(), "test");
        };
    }

    private Request last() {
        return served.get(served.size() - 1).request();
    }

    private static Attribute status(long status) {
        return Attribute.of(AttributeType.ACCT_STATUS_TYPE, status);
    }

    private Attribute login(Attribute... attributes) throws PacketDroppedException {
        return Objects.requireNonNull(
                nas.ask(AUTH, PacketCode.ACCESS_REQUEST, attributes).first(AttributeType.CLASS));
    }

    @Test
    void aRetransmissionIsServedOnceAndGetsTheSameReply() throws Exception {
        start("");
        handler = transaction -> {};
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        nas.sendAgain(AUTH);
        assertThat(nas.arrivals).isEmpty();

        SimulatedNode.succeed(served.get(0));
        nas.sendAgain(AUTH);
        nas.sendAgain(AUTH);

        assertThat(served).hasSize(1);
        assertThat(nas.arrivals).hasSizeGreaterThan(1).containsOnly(nas.last());
    }

    @Test
    void aReplyIsKeptForThirtySeconds() throws Exception {
        start("");
        login(ALICE);

        simulation.loop().advance(Duration.ofSeconds(29));
        nas.sendAgain(AUTH);
        assertThat(served).hasSize(1);

        simulation.loop().advance(Duration.ofSeconds(1));
        nas.sendAgain(AUTH);
        assertThat(served).hasSize(2);
    }

    /** RFC 6733 section 8.11: the client asks, and the server's answer decides. */
    @ParameterizedTest
    @CsvSource({"1, 0", "0, 1"})
    void aStatelessClientHasASessionOnlyIfTheServerInsists(int answered, int terminations) throws Exception {
        start("radiusClient.c.stateless=true");
        answerWith(ResultCode.SUCCESS, Avps.AUTH_SESSION_STATE.of(AuthSessionState.of(answered)));

        login(ALICE);
        assertThat(last().get(Avps.AUTH_SESSION_STATE)).isEqualTo(AuthSessionState.NO_STATE_MAINTAINED);
        handler = SimulatedNode::succeed;
        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(7));

        assertThat(served)
                .filteredOn(transaction -> transaction.request().commandCode() == 275)
                .hasSize(terminations);
    }

    @Test
    void whatCantBeTrustedIsDroppedAndCounted() throws Exception {
        Node node = start("radiusClient.c.direct=true");
        ScriptedRadiusPeer stranger = new ScriptedRadiusPeer(simulation, 0, "other");

        stranger.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        stranger.send(ACCT, PacketCode.ACCOUNTING_REQUEST, status(1));
        nas.send(AUTH, PacketCode.ACCOUNTING_REQUEST, status(1));
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, Packets.hex(AttributeType.NAS_IP_ADDRESS, "c0000201"));
        nas.send(ACCT, PacketCode.ACCOUNTING_REQUEST, Packets.hex(AttributeType.ACCT_STATUS_TYPE, "01"));

        assertThat(node.extensions(RadiusGateway.class).get(0).drops())
                .isEqualTo(Map.of(
                        RadiusDropCause.BAD_AUTHENTICATOR,
                        2L,
                        RadiusDropCause.UNEXPECTED,
                        1L,
                        RadiusDropCause.WRONG_NAS,
                        1L,
                        RadiusDropCause.MALFORMED,
                        1L));
        assertThat(List.of(served, nas.arrivals, stranger.arrivals)).allMatch(List::isEmpty);
    }

    @Test
    void anUnknownAddressIsDroppedAndTheLongestPrefixWins() throws Exception {
        Node elsewhere = simulation.start(
                SimulatedNode.config("listen=tcp://127.0.0.1:2 radiusListen=auth://127.0.0.1:2 "
                        + "radiusClient.c.secret=s radiusClient.c.address=192.0.2.0/24"),
                new Random(1));
        start("radiusClient.near.address=127.0.0.1 radiusClient.near.secret=near");

        nas.send(2, PacketCode.ACCESS_REQUEST, ALICE);
        new ScriptedRadiusPeer(simulation, 0, "near").ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE);

        assertThat(elsewhere.extensions(RadiusGateway.class).get(0).drops())
                .isEqualTo(Map.of(RadiusDropCause.UNKNOWN_CLIENT, 1L));
        assertThat(last().get(Avps.ORIGIN_HOST)).isEqualTo("127-0-0-1.near.radius.example");
    }

    @Test
    void pastTheLimitRequestsAreDropped() throws Exception {
        Node node = start("maxPendingRequests=1");
        handler = transaction -> {};

        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);

        assertThat(node.extensions(RadiusGateway.class).get(0).drops()).isEqualTo(Map.of(RadiusDropCause.BUSY, 1L));
    }

    @ParameterizedTest
    @CsvSource({"1812, ACCESS_REQUEST, 3004", "1813, ACCOUNTING_REQUEST, 4002"})
    void whatIsNotServedGetsNoReplyAndItsRetransmissionANewTry(int port, PacketCode code, int result) throws Exception {
        start("");
        answerWith(ResultCode.of(result));
        nas.send(port, code, ALICE, status(1));
        assertThat(nas.arrivals).isEmpty();

        answerWith(ResultCode.SUCCESS);
        nas.sendAgain(port);

        assertThat(nas.arrivals).hasSize(1);
    }

    @Test
    void laterPacketsMayComeThroughAnotherGateway() throws Exception {
        start("");
        Node other = simulation.start(
                SimulatedNode.config("originHost=other.example listen=tcp://127.0.0.1:2 "
                        + "radiusListen=auth://127.0.0.1:2 acct://127.0.0.1:3 radiusClient.c.secret=s "
                        + "radiusClient.c.address=127.0.0.1 peer.b.host=b.example peer.b.uri=aaa://127.0.0.1:"
                        + SimulatedNode.config("")
                                .get(TransportSettings.LISTEN)
                                .get(0)
                                .port()),
                new Random(2));
        simulation.loop().advance(SimulatedNode.SETTLING);
        Avp state = Avps.STATE.of(HexMessages.bytes("00ff2f"));
        answerWith(ResultCode.MULTI_ROUND_AUTH, state);
        Attribute routingState = Objects.requireNonNull(
                nas.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE).first(AttributeType.STATE));
        String id = last().get(Avps.SESSION_ID);
        answerWith(ResultCode.SUCCESS);

        Attribute sessionClass = login(ALICE, routingState);
        assertThat(nas.ask(2, PacketCode.ACCESS_REQUEST, ALICE, routingState).attributes())
                .contains(sessionClass);
        assertThat(last().avps()).contains(state, Avps.DESTINATION_HOST.of("b.example"));
        nas.ask(
                3,
                PacketCode.ACCOUNTING_REQUEST,
                status(2),
                sessionClass,
                Attribute.of(AttributeType.ACCT_TERMINATE_CAUSE, 4));

        assertThat(routingState.text()).startsWith("Diameter/b.example/example/" + id);
        assertThat(sessionClass.text()).isEqualTo("Diameter/" + id);
        assertThat(served)
                .map(InboundTransaction::request)
                .map(Request::commandCode)
                .containsExactly(265, 265, 265, 271, 275);
        assertThat(served)
                .map(InboundTransaction::request)
                .allSatisfy(request -> assertThat(request.avps())
                        .contains(Avps.SESSION_ID.of(id), Avps.ORIGIN_HOST.of("127-0-0-1.c.radius.example")));
        assertThat(last().get(Avps.TERMINATION_CAUSE).code()).isEqualTo(14);
        assertThat(other.extensions(RadiusGateway.class).get(0).drops()).isEmpty();
    }

    @Test
    void aGrantThatCantBeCarriedIsRejectedAndEnded() throws Exception {
        start("");
        answerWith(ResultCode.SUCCESS, Avp.of(1032, 10415, true, new byte[4]));

        Packet reply = nas.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE);

        assertThat(reply.code()).isEqualTo(PacketCode.ACCESS_REJECT);
        assertThat(reply.joined(AttributeType.REPLY_MESSAGE)).asString(UTF_8).contains("10415:1032");
        assertThat(last().get(Avps.TERMINATION_CAUSE)).isEqualTo(TerminationCause.SERVICE_NOT_PROVIDED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Diameter/x", "Diameter/no host/no realm/1", "Diameter/é/é/1"})
    void aStateThatNoGatewayMadeIsRejected(String state) throws Exception {
        start("");

        assertThat(nas.ask(AUTH, PacketCode.ACCESS_REQUEST, Attribute.of(AttributeType.STATE, state))
                        .code())
                .isEqualTo(PacketCode.ACCESS_REJECT);
    }

    @Test
    void aRejectedEapLoginEndsWithAFailure() throws Exception {
        start("");

        assertThat(Packets.shown(nas.ask(
                                AUTH,
                                PacketCode.ACCESS_REQUEST,
                                Packets.hex(AttributeType.EAP_MESSAGE, "0209000501"),
                                Attribute.of(AttributeType.STATE, "Diameter/x"))
                        .attributes()))
                .containsExactly("79=04090004");
    }

    /** RFC 2869 section 5.13. */
    @Test
    void eapIsRejectedInALocalRealmThatHasNoBeanForIt() throws Exception {
        start("route.own.realm=example route.own.action=local");

        assertThat(nas.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE, Packets.hex(AttributeType.EAP_MESSAGE, "0209000501"))
                        .code())
                .isEqualTo(PacketCode.ACCESS_REJECT);
    }

    /** RFC 2869 section 5. */
    @ParameterizedTest
    @CsvSource({"1812, ACCESS_REQUEST, ACCESS_ACCEPT", "1813, ACCOUNTING_REQUEST, ACCOUNTING_RESPONSE"})
    void textWithANullIsServedAndNotCutOff(int port, PacketCode code, PacketCode expected) throws Exception {
        start("");

        Packet reply = nas.ask(
                port,
                code,
                status(1),
                Attribute.of(AttributeType.USER_NAME, "zoë\0x@example\0"),
                Attribute.of(AttributeType.NAS_IDENTIFIER, "nas\0"),
                Attribute.of(AttributeType.TUNNEL_SERVER_ENDPOINT, "lns\0"),
                Packets.hex(AttributeType.ACCT_SESSION_ID, "310032"));

        assertThat(reply.code()).isEqualTo(expected);
        assertThat(last().get(Avps.USER_NAME)).isEqualTo("zoë\uFFFD00x@example\uFFFD00");
        assertThat(last().get(Avps.TUNNEL_SERVER_ENDPOINT)).isEqualTo("lns\uFFFD00");
        assertThat(HexMessages.hex(last().get(Avps.ACCT_SESSION_ID))).isEqualTo("310032");
    }

    /** RFC 3579 section 3. */
    @Test
    void anAcceptedEapLoginRepeatsItsUserName() throws Exception {
        start("")
                .handlers()
                .bind(List.of(new HandlerBinding(Application.parse("5"), 268, null, "EAP", SimulatedNode::succeed)));

        Packet reply =
                nas.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE, Packets.hex(AttributeType.EAP_MESSAGE, "0209000501"));

        assertThat(reply.code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
        assertThat(reply.attributes()).containsOnlyOnce(ALICE);
    }

    @Test
    void recordsDifferUnlessOneRepeatsAnother() throws Exception {
        start("");
        Attribute sessionClass = login(ALICE);
        served.clear();
        Attribute one = Attribute.of(AttributeType.ACCT_SESSION_ID, "1");

        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(1), sessionClass, one);
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(1),
                sessionClass,
                Attribute.of(AttributeType.ACCT_SESSION_ID, "2"));
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(3),
                sessionClass,
                one,
                Attribute.of(AttributeType.ACCT_INPUT_OCTETS, 1));
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(3),
                sessionClass,
                one,
                Attribute.of(AttributeType.ACCT_INPUT_OCTETS, 2));
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(3),
                one,
                sessionClass,
                Attribute.of(AttributeType.ACCT_INPUT_OCTETS, 2),
                Attribute.of(AttributeType.ACCT_DELAY_TIME, 9));

        List<String> keys = served.stream()
                .map(InboundTransaction::request)
                .map(record ->
                        record.get(Avps.ACCOUNTING_SUB_SESSION_ID) + " " + record.get(Avps.ACCOUNTING_RECORD_NUMBER))
                .toList();
        assertThat(keys.subList(0, 4)).doesNotHaveDuplicates().endsWith(keys.get(4));
        assertThat(last().has(Avps.CLASS)).isFalse();
    }

    @Test
    void theNumbersOfRecordsRiseWithTheirTimeAndDifferWithinASecond() throws Exception {
        start("");
        for (long second : new long[] {0, 1, 2, 3, 59, 60, 3600, 86_400, 86_401, 31_536_000, 31_536_001}) {
            interim(second, 0);
        }
        assertThat(numbersServed()).isSorted().doesNotHaveDuplicates().doesNotContain(0L);

        served.clear();
        for (int octets = 0; octets < 200; octets++) {
            interim(1, octets);
        }
        assertThat(numbersServed()).hasSize(200).doesNotHaveDuplicates();
    }

    private void interim(long second, long octets) throws Exception {
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(3),
                Attribute.of(AttributeType.ACCT_SESSION_TIME, second),
                Attribute.of(AttributeType.ACCT_INPUT_OCTETS, octets));
    }

    private List<Long> numbersServed() {
        return served.stream()
                .map(transaction -> transaction.request().get(Avps.ACCOUNTING_RECORD_NUMBER))
                .toList();
    }

    @Test
    void accountingOnEndsEverySessionButItsRepetitionNone() throws Exception {
        start("");
        for (int i = 0; i < 100; i++) {
            login(ALICE);
        }
        long before = last().get(Avps.ORIGIN_STATE_ID);

        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(7));
        login(ALICE);
        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(7), Attribute.of(AttributeType.ACCT_DELAY_TIME, 3));

        assertThat(served)
                .filteredOn(transaction -> transaction.request().commandCode() == 275)
                .hasSize(100);
        assertThat(last().get(Avps.ORIGIN_STATE_ID)).isGreaterThan(before);
    }

    /** RFC 5176 section 4. */
    @ParameterizedTest
    @CsvSource({
        "DISCONNECT_ACK, 201, 2001",
        "DISCONNECT_NAK, 503, 5002",
        "DISCONNECT_NAK, 504, 5003",
        "DISCONNECT_NAK, 999, 5012"
    })
    void anAsrBecomesADisconnect(PacketCode reply, int cause, int result) throws Exception {
        Node node = start("");
        login(ALICE, Attribute.of(AttributeType.NAS_PORT, 5));

        CompletableFuture<Answer> answer = node.send(abort().build(), Duration.ofSeconds(5));
        simulation.loop().settle();
        assertThat(nas.read(nas.last()).attributes()).startsWith(ALICE, Attribute.of(AttributeType.NAS_PORT, 5));
        nas.reply(nas.last(), reply, Attribute.of(AttributeType.ERROR_CAUSE, cause));

        assertThat(SimulatedNode.resultOf(answer)).isEqualTo(result);
    }

    @Test
    void anotherRealmCantEndASession() throws Exception {
        Node node = start("");
        login(ALICE);

        CompletableFuture<Answer> answer =
                node.send(abort().add(Avps.ORIGIN_REALM, "other").build(), Duration.ofSeconds(5));
        simulation.loop().settle();

        assertThat(SimulatedNode.resultOf(answer)).isEqualTo(5003);
        assertThat(nas.arrivals).hasSize(1);
    }

    @Test
    void aSessionGoesOnUnderANewSecret() throws Exception {
        Node node = start("");
        login(ALICE);
        node.reconfigure(SimulatedNode.config("radiusListen=auth://127.0.0.1 radiusClient.c.address=127.0.0.1 "
                + "radiusClient.c.secret=new radiusClient.c.coaPort=3800"));
        ScriptedRadiusPeer renewed = new ScriptedRadiusPeer(simulation, 3800, "new");

        node.send(abort().build(), Duration.ofSeconds(5));
        simulation.loop().settle();
        assertThat(renewed.read(renewed.last()).code()).isEqualTo(PacketCode.DISCONNECT_REQUEST);
        assertThat(renewed.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE).code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        assertThat(node.extensions(RadiusGateway.class).get(0).drops())
                .containsEntry(RadiusDropCause.BAD_AUTHENTICATOR, 1L);
    }

    private Request.Builder abort() {
        return Request.builder(1, 274)
                .add(Avps.SESSION_ID, last().get(Avps.SESSION_ID))
                .add(Avps.DESTINATION_HOST, last().get(Avps.ORIGIN_HOST))
                .add(Avps.DESTINATION_REALM, "example");
    }

    @Test
    void aStopWithoutClassEndsItsLoginAndIsTheSameRecordWhenRepeated() throws Exception {
        start("");
        Attribute named = Attribute.of(AttributeType.ACCT_SESSION_ID, "1");
        login(ALICE, named);

        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(2), ALICE, named);
        nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(2), ALICE, named);

        assertThat(served)
                .map(transaction -> transaction.request().commandCode())
                .containsExactly(265, 271, 275, 271);
        assertThat(served.get(2).request().get(Avps.SESSION_ID))
                .isEqualTo(served.get(0).request().get(Avps.SESSION_ID));
        assertThat(last().avps()).isEqualTo(served.get(1).request().avps());
    }

    @Test
    void aStopEndsTheLoginOfAUserWithANullInTheName() throws Exception {
        start("");
        Attribute user = Attribute.of(AttributeType.USER_NAME, "zoë\0");
        Attribute named = Attribute.of(AttributeType.ACCT_SESSION_ID, "1");
        login(user, named);

        Packet reply = nas.ask(ACCT, PacketCode.ACCOUNTING_REQUEST, status(2), user, named);

        assertThat(reply.code()).isEqualTo(PacketCode.ACCOUNTING_RESPONSE);
        assertThat(last().commandCode()).isEqualTo(275);
        assertThat(last().get(Avps.USER_NAME)).isEqualTo("zoë\uFFFD00");
    }
}
