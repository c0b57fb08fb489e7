package org.diameterjca.core.overload;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.hex;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.core.delivery.DeliveryLimits;
import org.diameterjca.core.delivery.DeliveryQueue;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A delivery queue that nobody drains until the test does (RFC 7683 section 5.2.3, RFC 7944). */
class ReportingTest {
    private static final String DOIC = avp(621, 0, avp(622, 0, "0000000000000001"));

    private DeliveryQueue<String> queue;
    private SimulatedNode simulated;
    private ScriptedPeer peer;
    private int lastId;

    private void start(String settings) {
        simulated = new SimulatedNode(settings);
        queue = simulated
                .node()
                .newDeliveryQueue(task -> {}, new DeliveryLimits(1, 4, 1, Duration.ofHours(1)), () -> batch -> {});
        simulated.handleWith(queue.admission("logins", false, false));
        peer = simulated.open("a.example");
    }

    private String next(String more) {
        return aar(++lastId, more);
    }

    private Group report() {
        return peer.ask(next(DOIC)).get(Avps.OC_OLR);
    }

    @Test
    void aFullQueueShedsItsNewestOfTheLowestPriorityAndKeepsTheOrder() {
        start("");
        peer.send(next(avp(301, 12)) + next("") + next(avp(301, 12)) + next(avp(301, 9)));
        assertThat(Stream.of(avp(301, 15), avp(301, 12), "", avp(301, 0), avp(301, 99), avp(301, 9))
                        .map(priority -> peer.ask(next(priority))))
                .extracting(Message::hopByHopId, RelayedMessages::resultOf)
                .containsExactly(
                        tuple(5, 3004), tuple(6, 3004), tuple(3, 3004), tuple(1, 3004), tuple(9, 3004), tuple(7, 3004));
        assertThat(queue.close())
                .map(transaction -> transaction.request().hopByHopId())
                .containsExactly(2, 4, 8, 10);
    }

    @Test
    void theDefaultPriorityIsASetting() {
        start("defaultPriority=2");
        peer.send(next("") + next("") + next(avp(301, 3)) + next(""));
        assertThat(peer.ask(next("")).hopByHopId()).isEqualTo(3);
    }

    @Test
    void onlyARequestThatAnnouncesDoicGetsItsAvps() {
        start("");
        assertThat(hex(peer.ask(next(DOIC + avp(277, 9))).encode())).endsWith(DOIC);
        peer.send(next("") + next("") + next("") + next(""));
        assertThat(peer.ask(next("")).avps()).noneMatch(avp -> avp.code() > 600);
        assertThat(hex(peer.ask(next(DOIC)).encode()))
                .contains(DOIC)
                .endsWith(avp(626, 0, "00000000") + avp(627, 0, "00000014") + avp(625, 0, "0000000a"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"overloadControl=false", "peer.a.host=a.example peer.a.overloadControl=false"})
    void itCanBeTurnedOff(String settings) {
        start(settings);
        peer.send(next("") + next("") + next("") + next(""));
        assertThat(peer.ask(next(DOIC)).avps()).noneMatch(avp -> avp.code() > 600);
    }

    @Test
    void theReductionRisesWhileTheQueueIsFullThenFallsAndEnds() {
        start("");
        peer.send(next("") + next("") + next("") + next(""));
        List<Group> reports = new ArrayList<>();
        for (int i = 0; i < 15; i++) {
            reports.add(report());
            simulated.advance(ofMillis(500));
        }
        assertThat(reports)
                .map(report -> report.get(Avps.OC_REDUCTION_PERCENTAGE))
                .isSorted()
                .startsWith(20L, 36L)
                .endsWith(90L);

        simulated.handleWith(SimulatedNode::succeed);
        for (int i = 0; i < 20; i++) {
            simulated.advance(ofMillis(500));
            reports.add(report());
        }
        assertThat(reports.subList(15, 35))
                .map(report -> -report.get(Avps.OC_REDUCTION_PERCENTAGE))
                .isSorted()
                .startsWith(-85L)
                .endsWith(0L);
        assertThat(reports)
                .map(report -> report.get(Avps.OC_SEQUENCE_NUMBER))
                .isSorted()
                .doesNotHaveDuplicates();
        simulated.advance(ofSeconds(8));
        assertThat(report().get(Avps.OC_VALIDITY_DURATION))
                .as("while earlier reports may be valid")
                .isZero();
        simulated.advance(ofSeconds(2));
        assertThat(peer.ask(next(DOIC)).has(Avps.OC_OLR)).isFalse();
    }
}
