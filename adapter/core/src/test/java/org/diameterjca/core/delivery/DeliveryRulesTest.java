package org.diameterjca.core.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which request a worker gets, and which is shed. The test plays the workers, on a virtual clock. */
class DeliveryRulesTest {
    private static final String DOIC = avp(621, 0, avp(622, 0, "0000000000000001"));

    private SimulatedNode simulated;
    private DeliveryQueue<String> queue;
    private ScriptedPeer loud;
    private ScriptedPeer quiet;
    private int lastId;

    private void start(int capacity, boolean batches) {
        simulated = new SimulatedNode("watchdogInterval=1h");
        queue = simulated
                .node()
                .newDeliveryQueue(
                        task -> {}, new DeliveryLimits(4, capacity, 4, Duration.ofMillis(500)), () -> batch -> {});
        simulated.handleWith(queue.admission("logins", batches, batches));
        loud = simulated.open("loud.example");
        quiet = simulated.open("quiet.example");
    }

    /** Returns its hop-by-hop id. */
    private int send(ScriptedPeer peer, String session, String more) {
        peer.send(login(++lastId, session, more));
        return lastId;
    }

    private static String login(int id, String session, String more) {
        return HexMessages.message(
                0xc0,
                HexMessages.AAR,
                1,
                id,
                HexMessages.loginAvps().replace(avp(263, "a.example;1;1"), avp(263, session)) + more);
    }

    private int send(ScriptedPeer peer) {
        return send(peer, "own" + lastId, DOIC);
    }

    private List<QueuedRequest<String>> take() {
        List<QueuedRequest<String>> batch = new ArrayList<>();
        if (queue.queue.ready() > 0) {
            queue.queue.takeBatch(batch);
        }
        return batch;
    }

    private void finish(List<QueuedRequest<String>> batch) {
        for (QueuedRequest<String> request : batch) {
            if (queue.isWanted(request.transaction, simulated.simulation.loop().nanoTime())) {
                SimulatedNode.succeed(request.transaction);
            }
            queue.queue.release(request);
            request.target.onCall(batch.size(), 1);
        }
        simulated.advance(Duration.ZERO);
    }

    private static List<Integer> idsOf(List<QueuedRequest<String>> batch) {
        return batch.stream()
                .map(request -> request.transaction.request().hopByHopId())
                .toList();
    }

    private static List<Integer> resultsAt(ScriptedPeer peer) {
        return peer.drain().stream().map(RelayedMessages::resultOf).toList();
    }

    @Test
    void aSessionsRequestsComeOneAtATimeInOrderWhicheverPeerSendsThem() {
        start(10, false);
        send(loud, "a", "");
        send(loud, "a", "");
        send(quiet, "a", "");
        send(loud, "b", "");
        List<QueuedRequest<String>> first = take();
        assertThat(idsOf(first)).containsExactly(1);
        assertThat(idsOf(take())).containsExactly(4);
        assertThat(take()).isEmpty();
        finish(first);
        List<QueuedRequest<String>> second = take();
        assertThat(idsOf(second)).containsExactly(2);
        assertThat(take()).isEmpty();
        finish(second);
        assertThat(idsOf(take())).containsExactly(3);
    }

    @Test
    void aBatchTakesWhatWaitsUpToItsSizeWithEachSessionInOrder() {
        start(20, true);
        send(loud);
        send(loud);
        send(loud);
        finish(take());
        finish(take());
        Stream.of("a", "b", "a", "c", "a").forEach(session -> send(loud, session, ""));
        assertThat(idsOf(take())).containsExactly(4, 6, 8, 5);
        assertThat(idsOf(take())).containsExactly(7);
    }

    @Test
    void aBatchShrinksToWhatASlowBeanGetsDoneButNotForASlowCommit() {
        long millis = 1_000_000;
        DeliveryTarget<String> target = new DeliveryTarget<>("bean", 128, false, 250 * millis);
        IntStream.range(0, 10).forEach(call -> target.onCall(target.batchLimit(), millis));
        assertThat(target.batchLimit()).isEqualTo(128);
        target.onCall(128, 128 * 50 * millis);
        assertThat(target.batchLimit()).isEqualTo(5);
        IntStream.range(0, 20).forEach(call -> target.onCall(target.batchLimit(), 400 * millis));
        assertThat(target.batchLimit()).isEqualTo(128);
    }

    @Test
    void peersTakeTurnsAndAFullQueueShedsFromTheLongest() {
        start(4, false);
        IntStream.range(0, 4).forEach(i -> send(loud));
        int own = send(quiet);
        assertThat(resultsAt(loud)).containsExactly(3004);
        assertThat(quiet.drain()).isEmpty();
        assertThat(idsOf(take())).containsExactly(1);
        assertThat(idsOf(take())).containsExactly(own);
    }

    @Test
    void aBurstIsServedThoughItWaitsLongerThanTheTarget() {
        start(100, false);
        IntStream.range(0, 15).forEach(i -> send(loud));
        for (int i = 0; i < 15; i++) {
            simulated.advance(Duration.ofMillis(120));
            finish(take());
        }
        assertThat(resultsAt(loud)).hasSize(15).containsOnly(2001);
    }

    @Test
    void behindAHungBeanEveryRequestGets3004WithinTwoSeconds() {
        start(100, false);
        send(loud, "a", "");
        take();
        send(loud, "a", "");
        send(loud, "b", "");
        simulated.advance(Duration.ofMillis(2100));
        assertThat(resultsAt(loud)).containsExactly(3004, 3004);
        assertThat(simulated.node().status().drops()).containsEntry("queue_delay", 2L);
    }

    /** The bean takes 100 requests a second. */
    @ParameterizedTest
    @ValueSource(ints = {2, 4})
    void inAnOverloadTheBeansCapacityIsAnsweredInTimeAndAQuietPeerLosesNothing(int times) {
        start(4096, false);
        long slowest = 0;
        for (int step = 0; step < 2000; step++) {
            IntStream.range(0, times).forEach(i -> send(loud));
            if (step % 10 == 0) {
                send(quiet);
            }
            List<QueuedRequest<String>> taken = take();
            simulated.advance(Duration.ofMillis(10));
            slowest = Math.max(
                    slowest,
                    simulated.simulation.loop().nanoTime()
                            - taken.get(0).transaction.arrival());
            finish(taken);
        }
        List<Message> answers = loud.drain();
        assertThat(answers)
                .filteredOn(answer -> RelayedMessages.resultOf(answer) == 2001)
                .hasSize(1800);
        assertThat(answers.get(answers.size() - 1).get(Avps.OC_OLR).get(Avps.OC_REDUCTION_PERCENTAGE))
                .isGreaterThan(50);
        assertThat(quiet.drain())
                .hasSize(200)
                .allMatch(answer -> RelayedMessages.resultOf(answer) == 2001 && !answer.has(Avps.OC_OLR));
        assertThat(Duration.ofNanos(slowest)).isLessThan(Duration.ofSeconds(2));
        simulated.advance(Duration.ofMillis(600));
        assertThat(queue.size()).isZero();
    }

    @Test
    void inAnOverloadAHigherPriorityGoesFirst() {
        start(100, false);
        send(loud);
        simulated.advance(Duration.ofMillis(2100));
        send(loud, "low", avp(301, 12));
        int urgent = send(loud, "high", avp(301, 1));
        assertThat(idsOf(take())).containsExactly(urgent);
    }

    @Test
    void aClosedConnectionsRequestIsDroppedAndItsRetransmissionServed() {
        start(10, false);
        loud.send(login(7, "a", ""));
        loud.reset();
        quiet.send(login(7, "a", ""));
        finish(take());
        assertThat(simulated.node().status().drops()).containsEntry("sender_gone", 1L);
        assertThat(quiet.drain()).isEmpty();
        finish(take());
        assertThat(resultsAt(quiet)).containsExactly(2001);
    }

    @Test
    void aPeerIsHeldToItsRateAndAnotherIsNot() {
        SimulatedNode limited = new SimulatedNode("peer.a.host=a.example peer.a.maxRequestRate=2");
        ScriptedPeer peer = limited.open("a.example");
        ScriptedPeer other = limited.open("c.example");
        for (int i = 0; i < 3; i++) {
            send(peer);
            send(other);
        }
        limited.advance(Duration.ofMillis(500));
        send(peer);
        assertThat(resultsAt(peer)).containsExactly(2001, 2001, 3004, 2001);
        assertThat(resultsAt(other)).containsExactly(2001, 2001, 2001);
    }
}
