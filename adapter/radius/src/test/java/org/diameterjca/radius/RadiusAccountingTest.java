package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RadiusAccountingTest extends RadiusClientFixture {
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
