package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.eap.DiameterEapRequest;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.translation.AttributesToAvps;
import org.junit.jupiter.api.Test;

/** A route to two RADIUS servers, on a virtual clock. */
class RadiusOutTest {
    private static final int COA = 3799;

    private final SimulatedNode simulated =
            new SimulatedNode("radiusServer.one.address=127.0.0.1:11 radiusServer.one.secret=1 "
                    + "radiusServer.two.address=127.0.0.1:21 radiusServer.two.secret=2 "
                    + "radiusServer.third.address=127.0.0.1:31 radiusServer.third.secret=3 "
                    + "radiusListen=coa://127.0.0.1 route.r.realm=home route.r.radiusServers=one two");
    private final ScriptedRadiusPeer one = new ScriptedRadiusPeer(simulated.simulation, 11, "1");
    private final ScriptedRadiusPeer two = new ScriptedRadiusPeer(simulated.simulation, 21, "2");

    private CompletableFuture<Answer> send(Request request) {
        CompletableFuture<Answer> answer = simulated.node().send(request, Duration.ofSeconds(10));
        simulated.simulation.loop().settle();
        return answer;
    }

    private CompletableFuture<Answer> login(String user) {
        return send(
                AaRequest.builder().userName(user + "@home").userPassword("p").build());
    }

    @Test
    void aSilentServerGetsTheSameOctetsAgainThenIsPassedOverForATime() {
        CompletableFuture<Answer> answer = login("a");
        simulated.advance(Duration.ofSeconds(5));
        two.reply(two.last(), PacketCode.ACCESS_ACCEPT);
        assertThat(SimulatedNode.resultOf(answer)).isEqualTo(2001);
        assertThat(one.arrivals).hasSizeBetween(2, 3).containsOnly(one.last());
        one.arrivals.clear();

        login("b");
        two.reply(two.last(), PacketCode.ACCESS_REJECT);
        assertThat(one.arrivals).isEmpty();

        simulated.advance(SimulatedNode.TC);
        login("c");
        assertThat(one.arrivals).hasSize(1);
    }

    @Test
    void aReplyFromElsewhereOrOfAnotherKindIsIgnoredUntilTheTimeout() {
        CompletableFuture<Answer> answer = login("a");

        two.reply(one.last(), PacketCode.ACCESS_ACCEPT);
        new ScriptedRadiusPeer(simulated.simulation, 0, "1").reply(one.last(), PacketCode.ACCESS_ACCEPT);
        one.reply(one.last(), PacketCode.ACCOUNTING_RESPONSE);
        simulated.advance(Duration.ofSeconds(10));

        assertThat(SimulatedNode.failureOf(answer)).isInstanceOf(RequestTimeoutException.class);
        assertThat(simulated.node().extensions(RadiusGateway.class).get(0).drops())
                .isEqualTo(Map.of(RadiusDropCause.UNEXPECTED, 3L));
    }

    @Test
    void aThousandRequestsAreInFlightAndEachGetsItsOwnReply() throws PacketDroppedException {
        List<CompletableFuture<Answer>> answers =
                IntStream.range(0, 1000).mapToObj(i -> login("u" + i)).toList();
        assertThat(one.arrivals).hasSize(1000);

        Collections.shuffle(one.arrivals, new Random(1));
        for (ScriptedRadiusPeer.Arrival request : one.arrivals) {
            one.reply(
                    request,
                    PacketCode.ACCESS_ACCEPT,
                    Attribute.of(AttributeType.USER_NAME, one.read(request).joined(AttributeType.USER_NAME)));
        }

        assertThat(answers)
                .map(answer -> answer.getNow(null).get(Avps.USER_NAME))
                .isEqualTo(IntStream.range(0, 1000)
                        .mapToObj(i -> "u" + i + "@home")
                        .toList());
    }

    @Test
    void aResponseGoesToTheServerThatChallenged() {
        CompletableFuture<Answer> answer = login("a");
        simulated.advance(Duration.ofSeconds(5));
        two.reply(
                two.last(),
                PacketCode.ACCESS_CHALLENGE,
                Attribute.of(AttributeType.STATE, "s"),
                Attribute.of(AttributeType.SESSION_TIMEOUT, 90));
        Answer challenge = answer.join();
        simulated.advance(Duration.ofSeconds(80));
        one.arrivals.clear();

        send(AaRequest.builder()
                .sessionId(challenge.get(Avps.SESSION_ID))
                .userName("a@home")
                .state(challenge.get(Avps.STATE))
                .build());

        assertThat(challenge.get(Avps.MULTI_ROUND_TIME_OUT)).hasSeconds(90);
        assertThat(one.arrivals).isEmpty();
        assertThat(two.arrivals).hasSize(2);
    }

    @Test
    void aMandatoryAvpWithNoRadiusFormIsRefused() {
        Avp unknown = Avp.of(1032, 10415, true, new byte[4]);

        Answer answer = send(AaRequest.builder().userName("a@home").add(unknown).build())
                .join();

        assertThat(answer.resultCode()).isEqualTo(ResultCode.AVP_UNSUPPORTED);
        assertThat(answer.get(Avps.FAILED_AVP).avps()).containsExactly(unknown);
        assertThat(one.arrivals).isEmpty();
    }

    /** RFC 2869 section 5.19, note 1. */
    @Test
    void aLoginWithTwoKindsOfCredentialsIsRefused() {
        Request pap = AaRequest.builder().userName("a@home").userPassword("p").build();
        Avp chap = AttributesToAvps.of(Packets.packet(
                        PacketCode.ACCESS_REQUEST, Attribute.of(AttributeType.CHAP_PASSWORD, new byte[17])))
                .get(0);
        Request eap = DiameterEapRequest.builder()
                .userName("a@home")
                .eapPayload(HexMessages.bytes("0209000501"))
                .build();

        List<CompletableFuture<Answer>> answers = List.of(
                send(pap.plus(chap).plus(Avps.CHAP_CHALLENGE.of(new byte[16]))),
                send(eap.plus(Avps.USER_PASSWORD.of(new byte[] {1}))));

        assertThat(one.arrivals).isEmpty();
        assertThat(answers).map(SimulatedNode::resultOf).containsOnly(5012);
        assertThat(answers)
                .map(answer -> answer.join().get(Avps.ERROR_MESSAGE))
                .allMatch(text -> text.contains("only one of"));
    }

    /** RFC 3162 section 2.1. */
    @Test
    void emptyNamesOfNasAndSessionGiveWayToOurs() throws PacketDroppedException {
        send(AaRequest.builder()
                .sessionId("b.example;1")
                .userName("a@home")
                .nasIdentifier("")
                .add(Avps.ACCT_SESSION_ID, new byte[0])
                .build());

        assertThat(one.read(one.last()).attributes())
                .contains(
                        Attribute.of(AttributeType.NAS_IDENTIFIER, "b.example"),
                        Attribute.of(AttributeType.ACCT_SESSION_ID, "b.example;1"));
    }

    @Test
    void anOrderMustNameOneSessionOfItsSendersRoute() throws PacketDroppedException {
        Attribute user = Attribute.of(AttributeType.USER_NAME, "a@home");
        for (int i = 0; i < 2; i++) {
            login("a");
            one.reply(one.last(), PacketCode.ACCESS_ACCEPT);
        }

        assertThat(one.ask(COA, PacketCode.DISCONNECT_REQUEST, user).number(AttributeType.ERROR_CAUSE, 0))
                .isEqualTo(508);
        assertThat(one.ask(COA, PacketCode.DISCONNECT_REQUEST).number(AttributeType.ERROR_CAUSE, 0))
                .isEqualTo(402);
        assertThat(one.ask(COA, PacketCode.COA_REQUEST, user).number(AttributeType.ERROR_CAUSE, 0))
                .isEqualTo(405);
        assertThat(new ScriptedRadiusPeer(simulated.simulation, 31, "3")
                        .ask(COA, PacketCode.DISCONNECT_REQUEST, user)
                        .number(AttributeType.ERROR_CAUSE, 0))
                .isEqualTo(503);
    }

    @Test
    void aSecretThatAReloadReplacesIsForgotten() {
        WeakReference<SharedSecret> old = reloadAndUse("old", 41);

        reloadAndUse("new", 51);

        await().untilAsserted(() -> {
            System.gc();
            assertThat(old.get()).isNull();
        });
    }

    private WeakReference<SharedSecret> reloadAndUse(String secret, int port) {
        NodeConfig config = SimulatedNode.config("radiusServer.one.address=127.0.0.1:" + port
                + " radiusServer.one.secret=" + secret + " route.r.realm=home route.r.radiusServers=one");
        simulated.node().reconfigure(config);
        ScriptedRadiusPeer server = new ScriptedRadiusPeer(simulated.simulation, port, secret);
        CompletableFuture<Answer> answer = login("a");
        server.reply(server.last(), PacketCode.ACCESS_REJECT);
        assertThat(SimulatedNode.resultOf(answer)).isEqualTo(4001);
        simulated.advance(Duration.ofMinutes(1)); // past the request's timers
        return new WeakReference<>(
                config.get(RadiusSettings.RADIUS).servers().get(0).secret());
    }

    @Test
    void stoppingFailsWhatOutlastsTheShutdownTimeout() {
        CompletableFuture<Answer> answer =
                simulated.node().send(AaRequest.builder().userName("a@home").build(), Duration.ofHours(1));
        CompletableFuture<?> stopped = simulated.node().disconnect();

        simulated.advance(Duration.ofSeconds(10));

        assertThat(stopped).isDone();
        assertThat(SimulatedNode.failureOf(answer)).isInstanceOf(ConnectionLostException.class);
    }

    @Test
    void aRequestForADiameterPeerStaysInDiameter() {
        ScriptedPeer peer = simulated.open("a.example");

        send(AaRequest.builder().userName("a@home").destinationHost("a.example").build());

        assertThat(one.arrivals).isEmpty();
        assertThat(peer.only().commandCode()).isEqualTo(265);
    }
}
