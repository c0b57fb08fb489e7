package org.diameterjca.core.routing;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.proxyInfo;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** RFC 6733 sections 2.8.1, 6.1 and 6.2.2. */
class RelayTest {
    private final ScriptedHomeServers homes =
            new ScriptedHomeServers(1, "route.home.action=relay route.home.peers=h1 maxMessageSize=4096");
    private final ScriptedPeer nas = homes.nas;
    private final ScriptedPeer home = homes.server(1);

    @Test
    void advertisesTheRelayApplicationAndTakesAPeerOfAnyApplication() {
        assertThat(homes.simulated
                        .connect()
                        .ask(cer("c.example", avp(258, 16777251)))
                        .getAll(Avps.AUTH_APPLICATION_ID))
                .contains(0xffffffffL);
    }

    /** Sections 2.4 and 2.8.2. */
    @ParameterizedTest
    @CsvSource({"redirect route.home.redirectTo=aaa://h1.home, true", "proxy route.home.peers=h1, false"})
    void soDoesARedirectAgentButNoProxy(String action, boolean advertised) {
        Answer cea = new ScriptedHomeServers(1, "route.home.action=" + action)
                .simulated
                .connect()
                .ask(cer("c.example"));
        assertThat(cea.getAll(Avps.AUTH_APPLICATION_ID).contains(0xffffffffL)).isEqualTo(advertised);
    }

    /** Section 5.3. */
    @Test
    void aCerIsNeverRelayed() {
        Answer cea =
                nas.ask(message(0xc0, HexMessages.CER, 0, 1, HexMessages.identity("a.example") + avp(283, "home")));
        assertThat(resultOf(cea)).isEqualTo(5008);
        assertThat(home.drain()).isEmpty();
    }

    @Test
    void leavesEveryOctetAloneButTheHopByHopIdAndAddsRouteRecord() {
        SimulatedNode simulated = new SimulatedNode("route.r.realm=home route.r.action=relay peer.h.host=h.home");
        ScriptedPeer server = simulated.open("h.home", avp(258, 77));
        ScriptedPeer client = simulated.open("a.example");
        // Unknown with M set and clear, P and reserved bits, a vendor's, padding that isn't zero, text that isn't UTF-8
        String odd = "00ffff00 4000000c 00000001 00ffff00 0000000c 00000001 00000001 6f000009 ffaabbcc "
                + "0000011b c0000010 000028af 00000001";
        String avps = odd + avp(283, "home") + avp(282, "x.example") + avp(263, "last");
        client.send(message(0xd3, 0xfffffe, 77, 5, avps));

        Message sent = server.only();
        assertThat(hex(((Request) sent).withIds(5, sent.endToEndId()).encode()))
                .isEqualTo(message(0xd3, 0xfffffe, 77, 5, avps + avp(282, "a.example")));
        server.send(answerTo(sent, 0x41, odd + avp(268, 0x40, "01")));
        assertThat(hex(client.only().encode())).isEqualTo(message(0x41, 0xfffffe, 77, 5, odd + avp(268, 0x40, "01")));
    }

    @Test
    void equalHopByHopIdsOfTwoClientsStayApart() {
        ScriptedPeer other = homes.simulated.open("c.example");
        nas.send(login(7, "first", "home", ""));
        other.send(login(7, "second", "home", ""));
        List<Message> sent = home.drain();
        home.send(reply(sent.get(1), "h1.home", 2002, "") + reply(sent.get(0), "h1.home", 2001, ""));
        assertThat(List.of(nas.only(), other.only()))
                .extracting(Message::hopByHopId, RelayedMessages::resultOf)
                .containsExactly(tuple(7, 2001), tuple(7, 2002));
    }

    static Stream<Arguments> refused() {
        return Stream.of(
                Arguments.of(3005, "passed through b.example", login(1, "home", avp(282, "B.example"))),
                Arguments.of(3002, "No connected peer", login(1, "home", avp(282, "h1.home"))),
                Arguments.of(3003, "realm elsewhere", login(1, "elsewhere", "")),
                Arguments.of(3002, "no route to x.elsewhere", login(1, "elsewhere", avp(293, "x.elsewhere"))),
                Arguments.of(3002, "application 4", message(0xc0, 272, 4, 1, avp(283, "home"))),
                Arguments.of(3002, "no route", message(0x80, 265, 1, 1, avp(283, "home"))),
                Arguments.of(3008, "E bit", message(0xe0, 265, 1, 1, avp(283, "home"))),
                Arguments.of(5004, "Route-Record", login(1, "home", avp(282, "a b"))),
                Arguments.of(5015, "maxMessageSize", login(1, "home", avp(25, "x".repeat(3980)))));
    }

    @ParameterizedTest(name = "{0}: {1}")
    @MethodSource("refused")
    void whatCannotGoOnIsAnswered(int result, String text, String request) {
        Answer answer = nas.ask(request);
        assertThat(resultOf(answer)).isEqualTo(result);
        assertThat(answer.get(Avps.ERROR_MESSAGE)).contains(text);
        assertThat(answer.get(Avps.ORIGIN_HOST)).isEqualTo("b.example");
        assertThat(home.drain()).isEmpty();
    }

    @Test
    void aServersRequestReachesTheNasByItsHostAlone() {
        home.send(message(
                0xc0, 258, 1, 9, avp(263, "s") + origin("h1.home") + avp(283, "example") + avp(293, "A.example")));
        Request sent = nas.expect(258);
        assertThat(sent.getAll(Avps.ROUTE_RECORD)).containsExactly("h1.home");
        nas.send(reply(sent, "a.example", 2001, ""));
        assertThat(home.only().hopByHopId()).isEqualTo(9);
    }

    @Test
    void aHostThatIsNoPeerIsLeftToTheRealmsRoute() {
        assertThat(homes.serve(login(1, "home", avp(293, "behind.home")))).isEqualTo(1);
    }

    @Test
    void aRouteForOwnRequestsRelaysNothing() {
        ScriptedHomeServers client = new ScriptedHomeServers(1, "route.home.peers=h1");
        assertThat(resultOf(client.nas.ask(login(1, "home", "")))).isEqualTo(3003);
        assertThat(resultOf(client.nas.ask(login(2, "home", avp(293, "h1.home")))))
                .isEqualTo(3002);
    }

    @Test
    void theDefaultRouteLeavesARealmWithHandlersAlone() {
        ScriptedHomeServers agent =
                new ScriptedHomeServers(1, "route.any.realm=* route.any.action=relay route.any.peers=h1");
        assertThat(resultOf(agent.nas.ask(message(0xc0, 999, 1, 1, HexMessages.loginAvps()))))
                .isEqualTo(3001);
    }

    static Stream<Function<Request, String>> unusableAnswers() {
        return Stream.of(
                sent -> aaa(sent, 2001, "00000116 40000000"),
                sent -> aaa(sent.withIds(sent.hopByHopId(), 99), 2001, ""),
                sent -> "");
    }

    @ParameterizedTest
    @MethodSource("unusableAnswers")
    void aBrokenOrMissingAnswerBecomes3002(Function<Request, String> answer) {
        nas.send(login(1, "home", proxyInfo("p.example", "x")));
        home.send(answer.apply(home.expect(HexMessages.AAR)));
        homes.simulated.advance(ofSeconds(10));
        Message back = nas.only();
        assertThat(resultOf(back)).isEqualTo(3002);
        assertThat(hex(back.encode())).endsWith(proxyInfo("p.example", "x"));
    }

    @Test
    void damagedRequestsAndAnswersHarmNoConnection() {
        ScriptedHomeServers fuzzed = new ScriptedHomeServers(2, "route.home.action=relay route.home.peers=h1+h2");
        Random random = new Random(6733);
        String extras = avp(292, "aaa://h2.home")
                + avp(261, 6)
                + avp(262, 9)
                + avp(620, "home")
                + avp(623, 0, avp(624, 0, "0000000000000001") + avp(626, 0) + avp(627, 1));
        for (int i = 0; i < 3000; i++) {
            fuzzed.nas.send(
                    damaged(login(i, "home", avp(1, "x.y!al@home") + avp(282, "p.example") + avp(301, 3)), random));
            for (int round = 0; round < 9; round++) {
                for (ScriptedPeer server : List.of(fuzzed.server(1), fuzzed.server(2))) {
                    int result = List.of(2001, 3002, 3004, 3006, 3011).get(random.nextInt(5));
                    server.drain()
                            .forEach(sent -> server.send(damaged(
                                    answerTo(sent, 0x40, avp(268, result) + origin("h1.home") + extras), random)));
                }
            }
            assertThat(fuzzed.nas.only().hopByHopId()).isEqualTo(i);
        }
    }

    private static String damaged(String message, Random random) {
        byte[] octets = bytes(message);
        for (int changes = random.nextInt(3); changes > 0; changes--) {
            octets[20 + random.nextInt(octets.length - 20)] = (byte) random.nextInt();
        }
        return hex(octets);
    }
}
