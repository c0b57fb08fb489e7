package org.diameterjca.core.peer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dwr;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 6733 section 5.3. */
class CapabilitiesExchangeTest {
    private static final String HOST = "a.example";
    private static final String NASREQ = avp(258, 1);

    private final SimulatedNode simulated =
            new SimulatedNode(SimulatedNode.dialled(HOST) + "applications=3,10415:16777251");

    static Stream<Arguments> offers() {
        return Stream.of(
                arguments("only the last application is shared", avp(258, 4) + avp(259, 9) + NASREQ, 2001),
                arguments("a relay", "00000102 4000000c ffffffff", 2001),
                arguments("a vendor's application", avp(260, 0x40, avp(266, 10415) + avp(258, 16777251)), 2001),
                arguments(
                        "three addresses",
                        "00000101 4000000e 0001 c0000201 0000 00000101 4000001a 0002 "
                                + "20010db8000000000000000000000001 0000" + NASREQ,
                        2001),
                arguments("TLS or none", avp(299, 1) + avp(299, 0) + NASREQ, 2001),
                arguments("a wrong M bit", avp(267, 1) + NASREQ, 2001),
                arguments("under another vendor's id", avp(260, 0x40, avp(266, 9) + avp(258, 16777251)), 2001),
                arguments("a group with no application", avp(260, 0x40, avp(266, 9)) + NASREQ, 5005),
                arguments("nothing shared", avp(258, 4), 5010),
                arguments("only TLS", "0000012b 4000000c 00000001" + NASREQ, 5017),
                arguments("an unknown mandatory AVP", "00ffff00 4000000c 00000001" + NASREQ, 5001),
                arguments("an impossible length", NASREQ + "00000116 40000000", 5014));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("offers")
    void judgesACer(String name, String offer, int result) {
        ScriptedPeer peer = simulated.connect();
        Answer cea = peer.ask(cer(HOST, offer));
        assertThat(cea.resultCode().code()).isEqualTo(result);
        assertThat(cea.isError()).isFalse();
        assertThat(peer.isClosed()).isEqualTo(result != 2001);
        Validator.of(Dictionary.standard()).validate(cea);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("offers")
    void judgesACea(String name, String offer, int result) {
        ScriptedPeer peer = answerCer(avp(268, 2001) + HexMessages.identity(HOST) + offer);
        assertThat(peer.isClosed()).isEqualTo(result != 2001);
        assertThat(peer.send(SAMPLE_DWR).drain()).hasSize(result == 2001 ? 1 : 0);
    }

    static Stream<String> refusals() {
        return Stream.of(
                avp(268, 5010) + HexMessages.identity(HOST) + NASREQ,
                avp(268, 2001) + HexMessages.identity("other.example") + NASREQ,
                avp(268, 2001) + origin(HOST) + NASREQ,
                avp(268, 0x40, "07d1") + HexMessages.identity(HOST) + NASREQ,
                avp(297, 0x40, avp(266, 10415)) + HexMessages.identity(HOST) + NASREQ,
                "");
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusingOrFaultyCeaOpensNothing(String avps) {
        assertThat(answerCer(avps).isClosed()).isTrue();
    }

    private ScriptedPeer answerCer(String avps) {
        simulated.advance(SimulatedNode.SETTLING);
        ScriptedPeer peer = simulated.acceptDial();
        return peer.send(answerTo(peer.expect(HexMessages.CER), 0, avps));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRelayTakesEveryApplication(boolean dialled) {
        String relay = "00000102 4000000c ffffffff";
        ScriptedPeer peer =
                dialled ? answerCer(avp(268, 2001) + HexMessages.identity(HOST) + relay) : simulated.open(HOST, relay);
        simulated.send(
                Request.builder(4, 272)
                        .add(Avps.DESTINATION_REALM, "far.example")
                        .build(),
                ofSeconds(1));
        assertThat(peer.expect(272).applicationId()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void describesItselfWithTheFlagsOfSection45(boolean dialled) {
        simulated.advance(dialled ? SimulatedNode.SETTLING : Duration.ZERO);
        Message own =
                dialled ? simulated.acceptDial().only() : simulated.connect().ask(cer(HOST));
        assertThat(hex(own.encode()))
                .contains(
                        origin("b.example"),
                        avp(257, 0x40, "0001 7f000001"),
                        avp(266, 0),
                        avp(269, 0, hex("Diameter JCA".getBytes(UTF_8))),
                        avp(267, 0, "00000001"),
                        avp(278, 1_893_456_000),
                        NASREQ,
                        avp(259, 3),
                        avp(265, 10415),
                        avp(260, 0x40, avp(266, 10415) + avp(258, 16777251)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a.example.org", "a.notexample", "b.example"})
    void anUnknownPeerGets3010AndLearnsNoApplication(String host) {
        ScriptedPeer peer = simulated.connect();
        Answer cea = peer.ask(cer(host));
        assertThat(cea.resultCode().code()).isEqualTo(3010);
        assertThat(cea.isError()).isTrue();
        assertThat(cea.has(Avps.AUTH_APPLICATION_ID)).isFalse();
        assertThat(peer.isClosed()).isTrue();
    }

    @Test
    void nothingIsServedBeforeACer() {
        ScriptedPeer peer = simulated.connect().send(aar(1, "") + cer(HOST));
        assertThat(peer.drain()).isEmpty();
        assertThat(peer.isClosed()).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"'', 10", "capabilitiesTimeout=3s, 3"})
    void aSilentCallerIsDropped(String settings, int seconds) {
        SimulatedNode own = new SimulatedNode(settings);
        ScriptedPeer peer = own.connect();
        own.advance(ofSeconds(seconds).minusMillis(1));
        assertThat(peer.isClosed()).isFalse();
        own.advance(ofMillis(1));
        assertThat(peer.isClosed()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 0xffffffff})
    void answersRepeatAnyIdentifiers(int id) {
        ScriptedPeer peer = simulated.connect();
        assertThat(List.of(
                        message(0x80, HexMessages.CER, 0, id, HexMessages.identity(HOST) + NASREQ),
                        dwr(HOST, id),
                        aar(id, ""),
                        message(0xc0, 999, 1, id, HexMessages.loginAvps())))
                .map(peer::ask)
                .allMatch(answer -> answer.hopByHopId() == id && answer.endToEndId() == id);
    }
}
