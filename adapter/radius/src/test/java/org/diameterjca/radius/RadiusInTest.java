package org.diameterjca.radius;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A NAS at a gateway, on a virtual clock. */
class RadiusInTest extends RadiusClientFixture {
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

    @Test
    void aClientIsHeldToItsRate() throws Exception {
        Node node = start("radiusClient.c.maxRequestRate=1");
        login(ALICE);
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        assertThat(node.status().drops()).containsEntry("radius_rate_limit", 1L);
        simulation.loop().advance(Duration.ofSeconds(1));
        login(ALICE);
        assertThat(served).hasSize(2);
    }
}
