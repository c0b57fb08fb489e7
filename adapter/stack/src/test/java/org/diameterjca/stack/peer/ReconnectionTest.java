package org.diameterjca.stack.peer;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.stack.testing.Octets.SAMPLE_DWR;
import static org.diameterjca.stack.testing.Octets.aaa;
import static org.diameterjca.stack.testing.Octets.aar;
import static org.diameterjca.stack.testing.Octets.answerTo;
import static org.diameterjca.stack.testing.Octets.bytes;
import static org.diameterjca.stack.testing.Octets.dpr;
import static org.diameterjca.stack.testing.Octets.message;
import static org.diameterjca.stack.testing.Octets.origin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.stack.testing.Bench;
import org.diameterjca.stack.testing.DialAttempt;
import org.diameterjca.stack.testing.Octets;
import org.diameterjca.stack.testing.ScriptedPeer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How connections to a configured peer begin, fail, end and begin again. */
class ReconnectionTest {
    private static final String HOST = "a.example";

    private final Bench bench = new Bench(Bench.dialled(HOST));

    @BeforeEach
    void waitForTheFirstDial() {
        bench.advance(Bench.SETTLING);
    }

    private void expectDialAfterTc() {
        bench.advance(Bench.TC.minusMillis(1));
        assertThat(bench.dials).isEmpty();
        bench.advance(ofMillis(1));
        assertThat(bench.dials).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void dialsEveryTcInInitialAndInDown(boolean wasConnected) {
        if (wasConnected) {
            bench.openDial(HOST).reset();
        } else {
            bench.dials.remove().refuse();
        }
        for (int i = 0; i < 3; i++) {
            expectDialAfterTc();
            bench.dials.remove().refuse();
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 0x00", "false, 0x80", "true, 0x00", "true, 0x80"})
    void throwsMessagesAwayInInitialAndInDown(boolean wasConnected, int flags) {
        if (wasConnected) {
            bench.openDial(HOST).reset();
            expectDialAfterTc();
        }
        ScriptedPeer peer = bench.acceptDial();
        peer.expect(Octets.CER);
        assertThat(peer.send(message(flags, Octets.DWR, 0, 1, origin(HOST))).drain())
                .isEmpty();
        assertThat(Bench.failureOf(bench.login())).isInstanceOf(NoRouteException.class);
    }

    @Test
    void trafficResumesAfterAResetAndThreeAnsweredWatchdogs() {
        ScriptedPeer first = bench.openDial(HOST);
        first.link().write(bytes(SAMPLE_DWR));
        first.reset();
        expectDialAfterTc();
        ScriptedPeer peer = bench.openDial(HOST);
        CompletableFuture<Answer> login =
                bench.send(AaRequest.builder().destinationRealm("example").build(), ofSeconds(100));
        for (int i = 0; i < 2; i++) {
            peer.send(answerTo(peer.expect(Octets.DWR), HOST));
            assertThat(peer.ask(aar(i, "")).isSuccess())
                    .as("its own requests are served meanwhile")
                    .isTrue();
            bench.advance(Bench.TW);
        }
        peer.send(answerTo(peer.expect(Octets.DWR), HOST));
        peer.send(aaa(peer.expect(Octets.AAR), 2001, ""));
        assertThat(Bench.resultOf(login)).isEqualTo(2001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"SUSPECT", "REOPEN"})
    void aConnectionThatGoesDownUnprovenIsDialledAgain(String state) {
        ScriptedPeer peer = bench.openDial(HOST);
        if (state.equals("SUSPECT")) {
            bench.advance(Bench.TW.multipliedBy(2));
        } else {
            peer.reset();
            expectDialAfterTc();
            peer = bench.openDial(HOST);
        }
        peer.reset();
        expectDialAfterTc();
        bench.openDial(HOST).expect(Octets.DWR);
    }

    @Test
    void aRebootingPeerIsDialledAgainAndUsedAtOnce() {
        ScriptedPeer peer = bench.openDial(HOST);
        assertThat(peer.ask(dpr(HOST, 0)).isSuccess()).isTrue();
        peer.close();
        expectDialAfterTc();
        peer = bench.openDial(HOST);
        bench.login();
        peer.expect(Octets.AAR);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aBusyOrUnwillingPeerIsDialledOnlyForARequest(int cause) {
        ScriptedPeer peer = bench.openDial(HOST);
        peer.ask(dpr(HOST, cause));
        peer.close();
        bench.advance(Duration.ofHours(1));
        assertThat(bench.dials).isEmpty();
        bench.login();
        bench.openDial(HOST).expect(Octets.AAR);
    }

    @Test
    void theDpaFollowsAnswersInFlightAndThePeerDisconnects() {
        List<Incoming> held = new ArrayList<>();
        bench.handleWith(held::add);
        ScriptedPeer peer = bench.openDial(HOST).send(aar(1, "")).send(dpr(HOST, 0));
        Bench.succeed(held.get(0));
        assertThat(peer.drain()).extracting(Message::commandCode).containsExactly(Octets.AAR, Octets.DPR);
        bench.advance(ofSeconds(4));
        assertThat(peer.isClosed()).isFalse();
        bench.advance(ofSeconds(1));
        assertThat(peer.isClosed()).as("a peer that never disconnects").isTrue();
    }

    @Test
    void steadyMessagesPutTheWatchdogOffButSendingDoesNot() {
        ScriptedPeer peer = bench.openDial(HOST);
        for (int i = 0; i < 20; i++) {
            bench.advance(ofSeconds(10));
            assertThat(peer.ask(aar(i, "")).isSuccess()).isTrue();
        }
        bench.advance(ofSeconds(29));
        bench.login();
        peer.expect(Octets.AAR);
        bench.advance(ofSeconds(1));
        peer.expect(Octets.DWR);
    }

    @Test
    void stoppingFinishesWhatIsInFlightAndRefusesWhatIsNew() {
        List<Incoming> held = new ArrayList<>();
        bench.handleWith(held::add);
        ScriptedPeer peer = bench.openDial(HOST).send(aar(1, ""));
        CompletableFuture<?> stopped = bench.node().disconnect();
        assertThat(peer.ask(aar(2, "")).resultCode().code()).isEqualTo(3004);
        assertThat(bench.connect().isClosed()).isTrue();
        Bench.succeed(held.get(0));
        List<Message> last = peer.drain();
        assertThat(last).extracting(Message::commandCode).containsExactly(Octets.AAR, Octets.DPR);
        assertThat(last.get(1).get(Avps.DISCONNECT_CAUSE).code()).isZero();
        assertThat(stopped).isNotDone();
        peer.send(answerTo(last.get(1), HOST));
        assertThat(stopped).isCompleted();
        bench.advance(Duration.ofHours(1));
        assertThat(bench.dials).isEmpty();
    }

    @Test
    void stoppingWaitsNoLongerThanTheShutdownTimeout() {
        bench.handleWith(incoming -> {});
        ScriptedPeer peer = bench.openDial(HOST).send(aar(1, ""));
        CompletableFuture<?> stopped = bench.node().disconnect();
        bench.advance(ofSeconds(10));
        peer.expect(Octets.DPR);
        bench.advance(ofSeconds(5));
        assertThat(stopped).isCompleted();
    }

    @Test
    void stoppingGivesADialUp() {
        CompletableFuture<?> stopped = bench.node().disconnect();
        bench.advance(Duration.ofHours(1));
        assertThat(stopped).isCompleted();
        assertThat(bench.dials).singleElement().matches(DialAttempt::isCancelled);
    }

    @Test
    void aPeerThatIsBackBeforeItsOldConnectionEndedIsAdmitted() {
        ScriptedPeer old = bench.open("c.example");
        old.ask(dpr("c.example", 0));
        assertThat(bench.open("c.example").ask(SAMPLE_DWR).isSuccess()).isTrue();
        assertThat(old.isClosed()).isTrue();
    }

    @Test
    void aRequestAtTheVeryStartWaitsForThePeer() {
        Bench fresh = new Bench(Bench.dialled("a.example"));
        CompletableFuture<Answer> login = fresh.login();
        ScriptedPeer server = fresh.openDial("a.example");
        server.send(Octets.aaa(server.expect(Octets.AAR), 2001, ""));
        assertThat(Bench.resultOf(login)).isEqualTo(2001);
    }
}
