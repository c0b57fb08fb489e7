package org.diameterjca.core.peer;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.dpr;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How connections to a configured peer begin, fail, end and begin again. */
class ReconnectionTest {
    private static final String HOST = "a.example";

    private final SimulatedNode simulated = new SimulatedNode(SimulatedNode.dialled(HOST));

    @BeforeEach
    void waitForTheFirstDial() {
        simulated.advance(SimulatedNode.SETTLING);
    }

    private void expectDialAfterTc() {
        simulated.advance(SimulatedNode.TC.minusMillis(1));
        assertThat(simulated.dials).isEmpty();
        simulated.advance(ofMillis(1));
        assertThat(simulated.dials).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void dialsEveryTcInInitialAndInDown(boolean wasConnected) {
        if (wasConnected) {
            simulated.openDial(HOST).reset();
        } else {
            simulated.dials.remove().refuse();
        }
        for (int i = 0; i < 3; i++) {
            expectDialAfterTc();
            simulated.dials.remove().refuse();
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 0x00", "false, 0x80", "true, 0x00", "true, 0x80"})
    void throwsMessagesAwayInInitialAndInDown(boolean wasConnected, int flags) {
        if (wasConnected) {
            simulated.openDial(HOST).reset();
            expectDialAfterTc();
        }
        ScriptedPeer peer = simulated.acceptDial();
        peer.expect(HexMessages.CER);
        assertThat(peer.send(message(flags, HexMessages.DWR, 0, 1, origin(HOST)))
                        .drain())
                .isEmpty();
        assertThat(SimulatedNode.failureOf(simulated.login())).isInstanceOf(NoRouteException.class);
    }

    @Test
    void trafficResumesAfterAResetAndThreeAnsweredWatchdogs() {
        ScriptedPeer first = simulated.openDial(HOST);
        first.link().write(bytes(SAMPLE_DWR));
        first.reset();
        expectDialAfterTc();
        ScriptedPeer peer = simulated.openDial(HOST);
        CompletableFuture<Answer> login =
                simulated.send(AaRequest.builder().destinationRealm("example").build(), ofSeconds(100));
        for (int i = 0; i < 2; i++) {
            peer.send(answerTo(peer.expect(HexMessages.DWR), HOST));
            assertThat(peer.ask(aar(i, "")).isSuccess())
                    .as("its own requests are served meanwhile")
                    .isTrue();
            simulated.advance(SimulatedNode.TW);
        }
        peer.send(answerTo(peer.expect(HexMessages.DWR), HOST));
        peer.send(aaa(peer.expect(HexMessages.AAR), 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"SUSPECT", "REOPEN"})
    void aConnectionThatGoesDownUnprovenIsDialledAgain(String state) {
        ScriptedPeer peer = simulated.openDial(HOST);
        if (state.equals("SUSPECT")) {
            simulated.advance(SimulatedNode.TW.multipliedBy(2));
        } else {
            peer.reset();
            expectDialAfterTc();
            peer = simulated.openDial(HOST);
        }
        peer.reset();
        expectDialAfterTc();
        simulated.openDial(HOST).expect(HexMessages.DWR);
    }

    @Test
    void aRebootingPeerIsDialledAgainAndUsedAtOnce() {
        ScriptedPeer peer = simulated.openDial(HOST);
        assertThat(peer.ask(dpr(HOST, 0)).isSuccess()).isTrue();
        peer.close();
        expectDialAfterTc();
        peer = simulated.openDial(HOST);
        simulated.login();
        peer.expect(HexMessages.AAR);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aBusyOrUnwillingPeerIsDialledOnlyForARequest(int cause) {
        ScriptedPeer peer = simulated.openDial(HOST);
        peer.ask(dpr(HOST, cause));
        peer.close();
        simulated.advance(Duration.ofHours(1));
        assertThat(simulated.dials).isEmpty();
        simulated.login();
        simulated.openDial(HOST).expect(HexMessages.AAR);
    }

    @Test
    void theDpaFollowsAnswersInFlightAndThePeerDisconnects() {
        List<InboundTransaction> held = new ArrayList<>();
        simulated.handleWith(held::add);
        ScriptedPeer peer = simulated.openDial(HOST).send(aar(1, "")).send(dpr(HOST, 0));
        SimulatedNode.succeed(held.get(0));
        assertThat(peer.drain()).extracting(Message::commandCode).containsExactly(HexMessages.AAR, HexMessages.DPR);
        simulated.advance(ofSeconds(4));
        assertThat(peer.isClosed()).isFalse();
        simulated.advance(ofSeconds(1));
        assertThat(peer.isClosed()).as("a peer that never disconnects").isTrue();
    }

    @Test
    void steadyMessagesPutTheWatchdogOffButSendingDoesNot() {
        ScriptedPeer peer = simulated.openDial(HOST);
        for (int i = 0; i < 20; i++) {
            simulated.advance(ofSeconds(10));
            assertThat(peer.ask(aar(i, "")).isSuccess()).isTrue();
        }
        simulated.advance(ofSeconds(29));
        simulated.login();
        peer.expect(HexMessages.AAR);
        simulated.advance(ofSeconds(1));
        peer.expect(HexMessages.DWR);
    }

    @Test
    void stoppingFinishesWhatIsInFlightAndRefusesWhatIsNew() {
        List<InboundTransaction> held = new ArrayList<>();
        simulated.handleWith(held::add);
        ScriptedPeer peer = simulated.openDial(HOST).send(aar(1, ""));
        CompletableFuture<?> stopped = simulated.node().disconnect();
        assertThat(peer.ask(aar(2, "")).resultCode().code()).isEqualTo(3004);
        assertThat(simulated.connect().isClosed()).isTrue();
        SimulatedNode.succeed(held.get(0));
        List<Message> last = peer.drain();
        assertThat(last).extracting(Message::commandCode).containsExactly(HexMessages.AAR, HexMessages.DPR);
        assertThat(last.get(1).get(Avps.DISCONNECT_CAUSE).code()).isZero();
        assertThat(stopped).isNotDone();
        peer.send(answerTo(last.get(1), HOST));
        assertThat(stopped).isCompleted();
        simulated.advance(Duration.ofHours(1));
        assertThat(simulated.dials).isEmpty();
    }

    @Test
    void stoppingWaitsNoLongerThanTheShutdownTimeout() {
        simulated.handleWith(transaction -> {});
        ScriptedPeer peer = simulated.openDial(HOST).send(aar(1, ""));
        CompletableFuture<?> stopped = simulated.node().disconnect();
        simulated.advance(ofSeconds(10));
        peer.expect(HexMessages.DPR);
        simulated.advance(ofSeconds(5));
        assertThat(stopped).isCompleted();
    }

    @Test
    void stoppingGivesADialUp() {
        CompletableFuture<?> stopped = simulated.node().disconnect();
        simulated.advance(Duration.ofHours(1));
        assertThat(stopped).isCompleted();
        assertThat(simulated.dials).singleElement().matches(DialAttempt::isCancelled);
    }

    @Test
    void aPeerThatIsBackBeforeItsOldConnectionEndedIsAdmitted() {
        ScriptedPeer old = simulated.open("c.example");
        old.ask(dpr("c.example", 0));
        assertThat(simulated.open("c.example").ask(SAMPLE_DWR).isSuccess()).isTrue();
        assertThat(old.isClosed()).isTrue();
    }

    @Test
    void aRequestAtTheVeryStartWaitsForThePeer() {
        SimulatedNode fresh = new SimulatedNode(SimulatedNode.dialled("a.example"));
        CompletableFuture<Answer> login = fresh.login();
        ScriptedPeer server = fresh.openDial("a.example");
        server.send(HexMessages.aaa(server.expect(HexMessages.AAR), 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
    }
}
