package org.diameterjca.core.duplicate;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.RelayedMessages.proxyInfo;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.AnswerDefaults;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DuplicatesTest {
    private final List<InboundTransaction> delivered = new ArrayList<>();
    private SimulatedNode simulated;
    private ScriptedPeer one;
    private ScriptedPeer two;

    private void start(String settings, int result) {
        simulated = new SimulatedNode("watchdogInterval=1h " + settings);
        one = simulated.open("one.example");
        two = simulated.open("two.example");
        simulated.handleWith(transaction -> {
            delivered.add(transaction);
            if (result != 0) {
                answer(transaction, result);
            }
        });
    }

    private void answer(InboundTransaction transaction, int result) {
        transaction.answer(
                transaction
                        .request()
                        .answer(ResultCode.of(result))
                        .add(Avps.REPLY_MESSAGE, "run " + delivered.size())
                        .build(),
                "test");
    }

    /** With the T bit, and the hop-by-hop id 99. */
    private static String copyOf(String request) {
        return request.substring(0, 8) + "d0" + request.substring(10, 24) + "00000063" + request.substring(32);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCopyFromAnotherPeerGetsTheSameAnswerWithItsOwnIdAndProxyInfo(boolean whileRunning) {
        start("", whileRunning ? 0 : 2001);
        String first = proxyInfo("one.example", "1");
        String second = proxyInfo("far.example", "2") + proxyInfo("two.example", "3");
        one.send(aar(1, first + avp(282, "a.example")));
        two.send(copyOf(aar(1, avp(282, "a.example") + second + avp(282, "far.example"))));
        assertThat(delivered).hasSize(1);
        answer(delivered.get(0), 2001);

        String original = hex(one.only().encode());
        assertThat(original).endsWith(first);
        String body = original.substring(40, original.length() - first.length());
        assertThat(hex(two.only().encode()).substring(8))
                .isEqualTo("40000109" + "00000001" + "00000063" + "00000001" + body + second);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void oneRecordOnTwoConnectionsAtOnceIsStoredOnceAndAcknowledgedTwice(boolean withTheTBit) {
        start("", 0);
        simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(Application.parse("acct:1"), 271, null, "records", delivered::add)));
        String record = RelayedMessages.record(1, "example", "");
        one.send(record);
        two.send(withTheTBit ? copyOf(record) : record);
        assertThat(delivered).hasSize(1);
        SimulatedNode.succeed(delivered.get(0));
        assertThat(List.of(one.only(), two.only()))
                .map(RelayedMessages::resultOf)
                .containsExactly(2001, 2001);
    }

    @Test
    void aWaitingCopyIsAnsweredThoughTheFirstConnectionIsLost() {
        start("", 0);
        one.send(aar(1, ""));
        two.send(copyOf(aar(1, "")));
        one.reset();
        answer(delivered.get(0), 2001);
        assertThat(resultOf(two.only())).isEqualTo(2001);
    }

    @Test
    void theAnswerThatIsKeptIsTheOneThatLeft() {
        start("", 0);
        one.send(aar(1, ""));
        delivered
                .get(0)
                .completeAnswerWith(new AnswerDefaults(
                        List.of(
                                Avps.ORIGIN_HOST.of("b.example"),
                                Avps.ORIGIN_REALM.of("example"),
                                Avps.CLASS.of(bytes("01"))),
                        List.of()));
        answer(delivered.get(0), 2001);
        assertThat(two.ask(aar(1, ""))).isEqualTo(one.only()).matches(answer -> answer.has(Avps.CLASS));
    }

    static Stream<String> others() {
        String request = aar(1, avp(2, "right"));
        return Stream.of(
                aar(2, avp(2, "right")),
                aar(1, avp(2, "wrong")),
                aar(1, avp(2, "right") + avp(1, "bo")),
                request.replace(avp(264, "a.example"), avp(264, "c.example")),
                aar(1, avp(2, "right") + "0000011a 80000010 000028af 00000001"));
    }

    @ParameterizedTest
    @MethodSource("others")
    void anotherIdOriginOrContentIsAnotherRequest(String other) {
        start("", 2001);
        one.ask(aar(1, avp(2, "right")));
        assertThat(one.ask(other).get(Avps.REPLY_MESSAGE)).isEqualTo("run 2");
        assertThat(one.ask(aar(1, avp(2, "right"))).get(Avps.REPLY_MESSAGE)).isEqualTo("run 1");
    }

    @ParameterizedTest
    @CsvSource({"1001, 1", "2001, 1", "4001, 1", "5003, 1", "3002, 2", "3004, 2", "4002, 2", "5012, 2"})
    void transientFailuresAreNotReplayed(int result, int runs) {
        start("", result);
        assertThat(List.of(one.ask(aar(1, "")), one.ask(aar(1, ""))))
                .map(RelayedMessages::resultOf)
                .containsOnly(result);
        assertThat(delivered).hasSize(runs);
    }

    @Test
    void anAnswerIsKeptForFourMinutes() {
        start("", 2001);
        one.ask(aar(1, ""));
        simulated.advance(ofSeconds(240));
        assertThat(one.ask(aar(1, "")).get(Avps.REPLY_MESSAGE)).isEqualTo("run 1");
        simulated.advance(ofMillis(1));
        assertThat(one.ask(aar(1, "")).get(Avps.REPLY_MESSAGE)).isEqualTo("run 2");
    }

    @Test
    void aFullCacheReportsTheWindowThatItReallyHas() {
        start("duplicateCacheSize=64KiB", 2001);
        assertThat(simulated.node().duplicateWindow()).isEqualTo(ofSeconds(240));
        try (LogLines log = new LogLines("duplicates")) {
            for (int id = 1; id <= 1000; id++) {
                one.ask(aar(id, ""));
                simulated.advance(ofMillis(100));
            }
            assertThat(log.lines()).singleElement().asString().contains("less than the duplicateWindow of 240s");
        }
        int kept = (int) (simulated.node().duplicateWindow().toMillis() / 100);
        assertThat(kept).as("answers of some 130 octets in 64 KiB").isBetween(300, 500);
        one.ask(aar(1001 - kept, ""));
        assertThat(delivered).hasSize(1000);
        one.ask(aar(1000 - kept, ""));
        assertThat(delivered).hasSize(1001);
    }

    @Test
    void theCopiesThatWaitAreBounded() {
        start("", 0);
        assertThat(resultOf(one.ask(aar(1, "").repeat(18)))).isEqualTo(3004);
        answer(delivered.get(0), 2001);
        assertThat(one.drain()).hasSize(17);
    }

    @Test
    void aSizeOfZeroTurnsItOff() {
        start("duplicateCacheSize=0", 2001);
        one.send(aar(1, "").repeat(2));
        assertThat(delivered).hasSize(2);
        assertThat(simulated.node().duplicateWindow()).isZero();
    }
}
