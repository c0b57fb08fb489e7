package org.diameterjca.core.routing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestInterruptedException;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Our own requests: where they go, and how they end. */
class OutboundTest {
    private static final String TWO_PEERS = "peer.one.host=one.example peer.two.host=two.example";

    private static Request login(String realm) {
        return AaRequest.builder().destinationRealm(realm).build();
    }

    private final SimulatedNode simulated = new SimulatedNode(TWO_PEERS + " maxPendingRequests=50 maxMessageSize=4096");
    private final ScriptedPeer one = simulated.open("one.example");

    @Test
    void fillsInWhatTheProtocolDictates() {
        CompletableFuture<Answer> login = simulated.login();
        Request sent = one.expect(HexMessages.AAR);
        assertThat(sent.avps().get(0).code()).isEqualTo(263);
        assertThat(sent.get(Avps.SESSION_ID)).matches("b\\.example;\\d+;\\d+;.*");
        assertThat(hex(sent.encode())).contains("c0000109", origin("b.example"), avp(258, 1), avp(274, 3));
        one.send(aaa(sent, 4001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
    }

    @Test
    void eachCallerGetsItsOwnAnswerAndAStrayOneIsDiscarded() {
        List<CompletableFuture<Answer>> logins = List.of(simulated.login(), simulated.login(), simulated.login());
        List<Message> sent = one.drain();
        Request first = (Request) sent.get(0);
        one.send(aaa(first.withIds(first.hopByHopId() - 1000, first.endToEndId()), 5003, ""));
        for (int i = 2; i >= 0; i--) {
            one.send(aaa(sent.get(i), 4100 + i, ""));
        }
        assertThat(logins).map(SimulatedNode::resultOf).containsExactly(4100, 4101, 4102);
        assertThat(one.ask(SAMPLE_DWR).isSuccess()).isTrue();
    }

    static Stream<Arguments> badAnswers() {
        String head = avp(263, "s") + origin("one.example");
        return Stream.of(
                bad(
                        ErrorAnswerException.class,
                        "TOO_BUSY (3004): \"later\"",
                        sent -> answerTo(sent, 0x60, head + avp(268, 3004) + avp(281, "later"))),
                bad(ErrorAnswerException.class, "3002", sent -> aaa(sent, 3002, "")),
                bad(
                        InvalidAnswerException.class,
                        "Auth-Application-Id",
                        sent -> answerTo(sent, 0x40, head + avp(268, 2001))),
                bad(InvalidAnswerException.class, "Session-Timeout", sent -> aaa(sent, 2001, avp(27, 0x40, "01"))),
                bad(InvalidAnswerException.class, "length 0", sent -> aaa(sent, 2001, "00000116 40000000")),
                bad(InvalidAnswerException.class, "limit of 4096", sent -> aaa(sent, 2001, avp(25, "x".repeat(5000)))),
                bad(
                        InvalidAnswerException.class,
                        "end-to-end",
                        sent -> aaa(sent.withIds(sent.hopByHopId(), 0), 2001, "")));
    }

    private static Arguments bad(Class<?> type, String text, Function<Request, String> answer) {
        return arguments(type, text, answer);
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("badAnswers")
    void anUnusableAnswerHasItsException(Class<?> type, String text, Function<Request, String> answer) {
        CompletableFuture<Answer> login = simulated.login();
        one.send(answer.apply(one.expect(HexMessages.AAR)));
        assertThat(SimulatedNode.failureOf(login)).isInstanceOf(type).hasMessageContaining(text);
        assertThat(one.isClosed()).isFalse();
    }

    @Test
    void aRefusalMayLackRequiredAvps() {
        CompletableFuture<Answer> login = simulated.login();
        one.send(answerTo(one.only(), 0x40, avp(263, "s") + origin("one.example") + avp(268, 4001)));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
    }

    static Stream<Arguments> unsendable() {
        return Stream.of(
                arguments(AaRequest.builder().build(), InvalidMessageException.class, "Destination-Realm"),
                arguments(
                        Request.builder(0, HexMessages.DWR).build(), InvalidMessageException.class, "Only the adapter"),
                arguments(
                        AaRequest.builder()
                                .destinationRealm("example")
                                .addClass(new byte[5000])
                                .build(),
                        InvalidMessageException.class,
                        "maxMessageSize"),
                arguments(login("other"), NoRouteException.class, "realm other"),
                arguments(Request.builder(4, 272).build(), NoRouteException.class, "application 4"),
                arguments(
                        AaRequest.builder()
                                .destinationRealm("example")
                                .destinationHost("two.example")
                                .build(),
                        NoRouteException.class,
                        "host two.example"));
    }

    @ParameterizedTest(name = "{2}")
    @MethodSource("unsendable")
    void aRequestThatCannotGoIsNotSent(Request request, Class<?> type, String text) {
        assertThat(SimulatedNode.failureOf(simulated.send(request, ofSeconds(1))))
                .isInstanceOf(type)
                .hasMessageContaining(text);
        assertThat(one.drain()).isEmpty();
    }

    @Test
    void timesOutAndIgnoresTheLateAnswer() {
        CompletableFuture<Answer> login = simulated.login();
        simulated.advance(ofMillis(9999));
        assertThat(login).isNotDone();
        simulated.advance(ofMillis(1));
        assertThat(SimulatedNode.failureOf(login))
                .isInstanceOf(RequestTimeoutException.class)
                .hasMessage("No answer from one.example within 10s");
        assertThat(one.send(aaa(one.only(), 2001, "")).isClosed()).isFalse();
    }

    @Test
    void anInterruptedCallerKeepsItsFlag() {
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> simulated.node().sendAndWait(login("example"), ofSeconds(1)))
                .isInstanceOf(RequestInterruptedException.class);
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void answeredTimedOutAndLostRequestsAllFreeTheirPlaces() {
        for (int round = 0; round < 40; round++) {
            ScriptedPeer peer = round == 0 ? one : simulated.open("c.example");
            List<CompletableFuture<Answer>> logins = IntStream.range(0, 50)
                    .mapToObj(i -> simulated.send(login("example"), ofSeconds(i < 40 ? 1 : 9)))
                    .toList();
            assertThat(SimulatedNode.failureOf(simulated.login())).isInstanceOf(OverloadException.class);
            peer.drain().subList(0, 30).forEach(sent -> peer.send(aaa(sent, 2001, "")));
            simulated.advance(ofSeconds(1));
            peer.reset();
            assertThat(logins.subList(0, 30)).map(SimulatedNode::resultOf).containsOnly(2001);
            assertThat(logins.subList(30, 40))
                    .map(SimulatedNode::failureOf)
                    .hasOnlyElementsOfType(RequestTimeoutException.class);
            assertThat(logins.subList(40, 50))
                    .map(SimulatedNode::failureOf)
                    .hasOnlyElementsOfType(ConnectionLostException.class);
            assertThat(simulated.simulation.loop().plannedTasks())
                    .as("timers left behind")
                    .isZero();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "example, '', one.example", "EXAMPLE, TWO.example, two.example", "example, c.example, c.example",
        "sub.example, '', d.sub.example", "example, far.example, relay.net", "elsewhere, '', relay.net"
    })
    void choosesTheHostThenTheRealmThenARelay(String realm, String host, String chosen) {
        SimulatedNode own = new SimulatedNode("peer.relay.host=relay.net " + TWO_PEERS);
        Map<String, ScriptedPeer> peers = new HashMap<>();
        Stream.of("c.example", "two.example", "one.example", "d.sub.example")
                .forEach(name -> peers.put(name, own.open(name)));
        peers.put("relay.net", own.open("relay.net", avp(258, -1)));
        AaRequest.Builder request = AaRequest.builder().destinationRealm(realm);
        own.send((host.isEmpty() ? request : request.destinationHost(host)).build(), ofSeconds(1));
        peers.forEach((name, peer) -> assertThat(peer.drain()).as(name).hasSize(name.equals(chosen) ? 1 : 0));
    }

    @Test
    void anUnconfiguredPeerCannotClaimAnotherRealm() {
        ScriptedPeer claimant = simulated.connect();
        String claim = HexMessages.identity("c.example").replace(avp(296, "example"), avp(296, "bank"));
        assertThat(claimant.ask(message(0x80, HexMessages.CER, 0, 1, claim + avp(258, -1)))
                        .isSuccess())
                .isTrue();
        assertThat(SimulatedNode.failureOf(simulated.send(login("bank"), ofSeconds(1))))
                .isInstanceOf(NoRouteException.class);
    }

    @Test
    void aLostConnectionFailsOverWithTheTBit() {
        ScriptedPeer two = simulated.open("two.example");
        CompletableFuture<Answer> login = simulated.login();
        Request first = one.expect(HexMessages.AAR);
        one.reset();
        Request second = two.expect(HexMessages.AAR);
        assertThat(List.of(first.encode()[4], second.encode()[4])).containsExactly((byte) 0xc0, (byte) 0xd0);
        assertThat(second.endToEndId()).isEqualTo(first.endToEndId());
        assertThat(second.avps()).isEqualTo(first.avps());
        two.send(aaa(second, 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
    }

    @Test
    void aSilentPeerGetsOneDwrThenLosesItsRequestsThenItsConnection() {
        ScriptedPeer two = simulated.open("two.example");
        simulated.send(login("example"), ofSeconds(200));
        one.expect(HexMessages.AAR);
        simulated.advance(SimulatedNode.TW);
        one.expect(HexMessages.DWR);
        two.send(answerTo(two.expect(HexMessages.DWR), "two.example"));
        simulated.advance(SimulatedNode.TW.minusMillis(1));
        assertThat(two.ask(SAMPLE_DWR).isSuccess()).isTrue();
        simulated.advance(ofMillis(1));
        assertThat(two.expect(HexMessages.AAR).isRetransmitted()).isTrue();
        simulated.advance(SimulatedNode.TW.minusMillis(1));
        assertThat(one.isClosed()).isFalse();
        simulated.advance(ofMillis(1));
        assertThat(one.isClosed()).isTrue();
        assertThat(one.drain()).isEmpty();
    }

    @Test
    void aSuspectPeerKeepsWhatNoOtherCanTakeAndComesBack() {
        CompletableFuture<Answer> login = simulated.send(login("example"), ofSeconds(200));
        simulated.advance(SimulatedNode.TW.multipliedBy(2));
        assertThat(SimulatedNode.failureOf(simulated.login())).isInstanceOf(NoRouteException.class);
        one.send(aaa(one.drain().get(0), 2001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
        simulated.login();
        one.expect(HexMessages.AAR);
    }

    @Test
    void identifiersDoNotRepeatAcrossARestart() {
        List<Message> sent = new ArrayList<>();
        ScriptedPeer peer = one;
        for (int run = 0; run < 3; run++) {
            IntStream.range(0, 50).forEach(i -> simulated.login());
            List<Message> outstanding = peer.drain();
            assertThat(outstanding).extracting(Message::hopByHopId).doesNotHaveDuplicates();
            sent.addAll(outstanding);
            peer.reset();
            simulated.node().disconnect();
            simulated.advance(ofMillis(1));
            simulated.restart();
            peer = simulated.open("one.example");
        }
        assertThat(sent).hasSize(150).extracting(Message::endToEndId).doesNotHaveDuplicates();
        assertThat(sent).extracting(each -> each.get(Avps.SESSION_ID)).doesNotHaveDuplicates();
    }
}
