package org.diameterjca.core.metrics;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.diameterjca.api.status.NodeStatus.Direction.INBOUND;
import static org.diameterjca.api.status.NodeStatus.Direction.OUTBOUND;
import static org.diameterjca.core.testing.HexMessages.AAR;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dwr;
import static org.diameterjca.core.testing.HexMessages.loginAvps;
import static org.diameterjca.core.testing.HexMessages.message;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.assertj.core.groups.Tuple;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.NodeStatus.AnswerCount;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.transport.EventLoop;
import org.junit.jupiter.api.Test;

class CountingTest {
    private final SimulatedNode simulated = new SimulatedNode("");
    private final ScriptedPeer peer = simulated.open("a.example");

    private List<Tuple> counts() {
        return simulated.node().status().answers().stream()
                .map(row -> tuple(row.direction(), row.applicationId(), row.commandCode(), row.result(), row.count()))
                .toList();
    }

    private Map<String, Long> drops() {
        Map<String, Long> drops = new HashMap<>(simulated.node().status().drops());
        drops.values().removeIf(count -> count == 0);
        return drops;
    }

    @Test
    void answersAreCountedByDirectionCommandAndResult() {
        peer.ask(aar(1, ""));
        peer.ask(aar(2, ""));
        peer.ask(aar(3, avp(9999, "unknown")));
        peer.ask(aar(4, "00000001 40000004"));
        peer.ask(dwr("a.example", 5));
        simulated.login();
        peer.send(aaa(peer.expect(AAR), 4001, ""));
        simulated.login();

        assertThat(counts())
                .containsExactly(
                        tuple(INBOUND, 1L, 265, 2001, 2L),
                        tuple(INBOUND, 1L, 265, 5001, 1L),
                        tuple(INBOUND, 1L, 265, 5014, 1L),
                        tuple(OUTBOUND, 1L, 265, 4001, 1L));
        PeerStatus status = simulated.node().status().peers().get(0);
        assertThat(status.requestsReceived()).isEqualTo(4);
        assertThat(status.requestsSent()).isEqualTo(2);
        assertThat(status.requestsPending()).isEqualTo(1);
    }

    @Test
    void nonsenseFromAPeerSharesOneLabelAndLeavesRoomForAnApplication() {
        try (LogLines faults = new LogLines("fault")) {
            for (int i = 0; i < 5000; i++) {
                peer.ask(message(0xc0, 1000 + i, 1000 + i, i, loginAvps()));
            }
            assertThat(faults.lines()).hasSizeLessThan(300);
        }
        simulated.send(
                Request.builder(1, 272).add(Avps.DESTINATION_REALM, "example").build(), ofSeconds(1));
        peer.send(answerTo(peer.expect(272), 0x40, avp(297, 0x40, avp(266, 10415) + avp(298, 2002))));

        assertThat(counts()).containsExactly(tuple(INBOUND, -1L, -1, 3007, 5000L), tuple(OUTBOUND, 1L, 272, 2002, 1L));
    }

    @Test
    void labelsAreBoundedWhateverSucceedsAndNoAnswerIsLost() {
        CounterSlots labels = new CounterSlots();
        Random random = new Random(1);
        Set<Integer> slots = new HashSet<>();
        for (int i = 0; i < 300_000; i++) {
            int result = i % 7 == 0 ? random.nextInt() : random.nextInt(1000, 6000);
            slots.add(labels.slotOf(
                    i % 2 == 0 ? INBOUND : OUTBOUND, random.nextInt(7), random.nextInt(255, 285), result));
        }
        assertThat(slots).hasSizeBetween(CounterSlots.BUDGET, CounterSlots.SLOTS / 2);
        assertThat(labels.at(labels.slotOf(INBOUND, 1, 265, 2001)))
                .isEqualTo(new CounterSlots.Label(INBOUND, 1, 265, 2001));
        assertThat(labels.at(labels.slotOf(INBOUND, 1, 265, 77)))
                .isEqualTo(new CounterSlots.Label(INBOUND, 1, 265, AnswerCount.OTHER));
    }

    @Test
    void percentilesAreThoseOfTheLastMinute() {
        List<InboundTransaction> held = new ArrayList<>();
        simulated.handleWith(held::add);
        for (int i = 1; i <= 100; i++) {
            peer.send(aar(i, ""));
        }
        for (InboundTransaction transaction : held) {
            simulated.advance(ofMillis(1));
            SimulatedNode.succeed(transaction);
        }
        peer.drain();
        simulated.login();
        simulated.advance(ofSeconds(2));
        peer.send(aaa(peer.expect(AAR), 2001, ""));

        NodeStatus status = simulated.node().status();
        assertThat(status.latency(INBOUND, 50).orElseThrow()).isBetween(ofMillis(50), ofMillis(53));
        assertThat(status.latency(INBOUND, 99).orElseThrow()).isBetween(ofMillis(99), ofMillis(105));
        assertThat(status.latency(OUTBOUND, 100).orElseThrow()).isBetween(ofMillis(2000), ofMillis(2140));
        assertThatThrownBy(() -> status.latency(INBOUND, Double.NaN)).hasMessageContaining("0 to 100");
        simulated.advance(ofSeconds(48));
        assertThat(simulated.node().status().latency(INBOUND, 50)).isPresent();
        simulated.advance(ofSeconds(20));
        assertThat(simulated.node().status().latency(INBOUND, 50)).isEmpty();
    }

    @Test
    void aTimeIsNeverShownLowerAndAtMostASixteenthHigher() {
        Random random = new Random(1);
        LatencyHistogram latencies = new LatencyHistogram();
        for (long round = -1000; round < 1000; round++) {
            long now = round * ofSeconds(70).toNanos();
            long nanos = random.nextLong(1L << random.nextInt(41));
            latencies.add(now, nanos);
            long[] sum = new long[LatencyHistogram.BUCKETS];
            latencies.addTo(sum, now);
            assertThat(Arrays.stream(sum).sum()).isOne();
            assertThat(LatencyHistogram.percentile(sum, 50).orElseThrow().toNanos())
                    .isBetween(nanos, nanos + nanos / 16);
        }
    }

    @Test
    void countingAllocatesNothing() {
        Answer answer = peer.ask(aar(1, ""));
        NodeMonitor monitor = simulated.node().monitor();
        EventLoop loop = simulated.node().network().nextLoop();
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 100_000; i++) {
            monitor.meterOf(loop).count(INBOUND, answer, 0, i);
            monitor.traces().note("a.example", peer.link(), answer, true);
        }
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
    }

    @Test
    void dropsAreCountedByCause() {
        assertThat(drops()).isEmpty();
        simulated.connect().send(dwr("c.example", 1));
        simulated.connect().send(cer("stranger.test"));
        simulated.login();
        Request late = peer.expect(AAR);
        simulated.advance(ofSeconds(10));
        peer.send(aaa(late, 2001, ""));
        peer.send(aaa(late, 2001, "00000001 40000004"));
        simulated.handleWith(transaction -> transaction.shed(DropCause.QUEUE_FULL, "full"));
        peer.ask(aar(1, ""));
        simulated.handleWith(transaction ->
                transaction.answer(late.answer(ResultCode.SUCCESS).build(), "a test"));
        peer.ask(aar(2, ""));
        peer.reset();

        assertThat(drops())
                .containsOnlyKeys(
                        "connection_without_cer",
                        "connection_refused",
                        "request_timed_out",
                        "answer_unexpected",
                        "answer_malformed",
                        "queue_full",
                        "own_answer_invalid",
                        "connection_lost")
                .allSatisfy((cause, count) -> assertThat(count).isOne());
    }

    @Test
    void aSessionStoreThatFailsHidesNothingElse() {
        simulated
                .node()
                .monitor()
                .showSessions(
                        () -> {
                            throw new IllegalStateException("the grid is down");
                        },
                        () -> 0);
        assertThat(simulated.node().status().sessions()).isEmpty();
        assertThat(simulated.node().status().isReady()).isTrue();
        simulated.node().disconnect();
        assertThat(simulated.node().status().isReady()).isFalse();
    }
}
