package org.diameterjca.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What a peer gets for its requests, above all the errors of RFC 6733 section 7. */
class InboundTest {
    private static final String LOGIN = HexMessages.loginAvps();
    private static final String UNKNOWN = "00ffff00 4000000c 00000001";
    private static final String PROXIES = proxy("p2.example") + proxy("p1.example");

    private final SimulatedNode simulated = new SimulatedNode("maxMessageSize=4096 maxGroupDepth=2");
    private final ScriptedPeer peer = simulated.open("a.example");

    private static String proxy(String host) {
        return avp(284, 0x40, avp(280, host) + avp(33, "state"));
    }

    private static String login(String avps) {
        return message(0xc0, HexMessages.AAR, 1, 7, avps);
    }

    private static String nested(int levels) {
        return levels == 0 ? "" : avp(300, 0x40, nested(levels - 1));
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments(3001, true, "command 16777214", message(0xc0, 0xfffffe, 1, 7, LOGIN), ""),
                arguments(3001, true, "application 0", message(0x80, 0xfffffe, 0, 7, origin("a.example")), ""),
                arguments(3002, true, "no route to z.example", aar(7, avp(293, "z.example")), ""),
                arguments(3003, true, "realm other", login(LOGIN.replace(avp(283, "example"), avp(283, "other"))), ""),
                arguments(3007, true, "Application 4", message(0xc0, 272, 4, 7, LOGIN), ""),
                arguments(3008, true, "E bit", message(0xe0, HexMessages.AAR, 1, 7, LOGIN), ""),
                arguments(3009, true, "User-Name", aar(7, avp(1, 0, "61")), avp(1, 0, "61")),
                arguments(5001, false, "AVP 16776960", aar(7, UNKNOWN), UNKNOWN),
                arguments(5004, false, "Auth-Session-State", aar(7, avp(277, 9)), avp(277, 9)),
                arguments(5004, false, "Destination-Host", aar(7, avp(293, "a\nb")), avp(293, "a\nb")),
                arguments(
                        5004,
                        false,
                        "Disconnect-Cause",
                        message(0x80, HexMessages.DPR, 0, 7, origin("a.example") + avp(273, 9)),
                        avp(273, 9)),
                arguments(5004, false, "limit of 2", aar(7, nested(9)), nested(3)),
                arguments(5005, false, "Auth-Request-Type", login(LOGIN.replace(avp(274, 3), "")), avp(274, 0)),
                arguments(5005, true, "Session-Id", login(LOGIN.replace(avp(263, "a.example;1;1"), "")), avp(263, "")),
                arguments(5008, false, "Result-Code", aar(7, avp(268, 2001)), avp(268, 2001)),
                arguments(5009, false, "User-Name", aar(7, avp(1, "a") + avp(1, "b")), avp(1, "b")),
                arguments(5011, false, "version is 2", "02" + aar(7, "").substring(2), ""),
                arguments(5014, false, "Origin-State-Id", aar(7, "00000116 40000000"), avp(278, 0)),
                arguments(5014, false, "NAS-Port", aar(7, avp(5, 0x40, "0001")), avp(5, 0x40, "0001")),
                arguments(5015, false, "multiple of 4", aar(7, "00"), ""),
                arguments(5015, true, "limit of 4096", aar(7, avp(25, "x".repeat(5000))), ""));
    }

    @ParameterizedTest(name = "{0}: {2}")
    @MethodSource("faults")
    void aFaultGetsItsAnswerAndTheConnectionSurvives(
            int result, boolean errorBit, String text, String request, String failed) {
        simulated.handleWith(transaction -> {
            throw new AssertionError("A faulty request was delivered");
        });
        Answer answer = peer.ask(request);
        assertThat(answer.resultCode().code()).isEqualTo(result);
        assertThat(answer.isError()).isEqualTo(errorBit);
        assertThat(answer.get(Avps.ERROR_MESSAGE)).contains(text);
        assertThat(answer.get(Avps.ORIGIN_HOST)).isEqualTo("b.example");
        assertThat(hex(answer.encode()).substring(10, 40))
                .as("command, application and identifiers")
                .isEqualTo(request.substring(10, 40));
        assertThat(answer.avps().stream()
                        .filter(each -> each.code() == 279)
                        .map(each -> hex(each.data()))
                        .collect(Collectors.joining()))
                .isEqualTo(failed.replace(" ", ""));
        assertThat(peer.ask(SAMPLE_DWR).isSuccess()).isTrue();
    }

    static Stream<String> harmless() {
        return Stream.of("00ffff00 0000000c 00000001", nested(2), avp(293, "B.Example"), avp(1, 0x60, "61"));
    }

    @ParameterizedTest
    @MethodSource("harmless")
    void servesARequestWithAnUnknownOptionalOrOtherHarmlessAvp(String more) {
        assertThat(peer.ask(aar(1, more)).resultCode().code()).isEqualTo(2001);
    }

    @Test
    void aWrongMBitCanBeTolerated() {
        assertThat(new SimulatedNode("strictAvpFlags=false")
                        .open("a.example")
                        .ask(aar(1, avp(1, 0, "61")))
                        .isSuccess())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"'', 2001", UNKNOWN + ", 5001", "00000125 40000009 7a000000, 3002"})
    void everyAnswerRepeatsSessionIdAndProxyInfoInOrder(String more, int result) {
        Answer answer = peer.ask(aar(1, PROXIES + more));
        assertThat(answer.resultCode().code()).isEqualTo(result);
        assertThat(answer.isProxiable()).isTrue();
        assertThat(hex(answer.encode()).substring(40))
                .startsWith(avp(263, "a.example;1;1"))
                .endsWith(PROXIES);
    }

    @Test
    void anErrorAnswerKeepsWithinTheSizeLimit() {
        Answer answer = peer.ask(aar(1, avp(0xffff00, "x".repeat(3950))));
        assertThat(answer.resultCode().code()).isEqualTo(5001);
        assertThat(answer.length()).isLessThanOrEqualTo(4096);
        assertThat(hex(answer.encode())).contains(avp(279, 0x40, avp(0xffff00, "")));
    }

    @Test
    void anUnsupportedApplicationLeavesRequestsInFlightAlone() {
        List<InboundTransaction> held = new ArrayList<>();
        simulated.handleWith(held::add);
        peer.send(aar(1, "") + aar(2, ""));
        assertThat(peer.ask(message(0xc0, 272, 4, 3, LOGIN)).resultCode().code())
                .isEqualTo(3007);
        held.forEach(SimulatedNode::succeed);
        held.forEach(SimulatedNode::succeed);
        assertThat(peer.drain())
                .as("one answer each")
                .extracting(Message::hopByHopId)
                .containsExactly(1, 2);
    }

    static Stream<Consumer<InboundTransaction>> faultyHandlers() {
        return Stream.of(
                transaction -> {
                    throw new IllegalStateException("a secret");
                },
                transaction -> transaction.answer(
                        transaction
                                .request()
                                .withIds(9, 9)
                                .answer(ResultCode.SUCCESS)
                                .build(),
                        "test"),
                transaction -> transaction.answer(
                        transaction
                                .request()
                                .answer(ResultCode.SUCCESS)
                                .add(Avps.NAS_PORT, 1L)
                                .build(),
                        "test"),
                transaction -> transaction.answer(
                        transaction
                                .request()
                                .answer(ResultCode.SUCCESS)
                                .add(Avps.CLASS, new byte[5000])
                                .build(),
                        "test"));
    }

    @ParameterizedTest
    @MethodSource("faultyHandlers")
    void aFaultyHandlerGives5012(Consumer<InboundTransaction> handler) {
        simulated.handleWith(handler);
        Answer answer = peer.ask(aar(1, ""));
        assertThat(answer.resultCode().code()).isEqualTo(5012);
        assertThat(answer.toString()).doesNotContain("secret");
        assertThat(peer.isClosed()).isFalse();
    }

    @Test
    void bindingsChooseByCommandAndRealmAndCanBeTakenBack() {
        Application nasreq = Application.parse("1");
        List<HandlerBinding> more = List.of(
                new HandlerBinding(
                        nasreq,
                        HandlerBinding.ANY_COMMAND,
                        null,
                        "any",
                        transaction -> transaction.refuse(ResultCode.of(4010), "any")),
                new HandlerBinding(
                        nasreq,
                        HexMessages.AAR,
                        "other",
                        "other",
                        transaction -> transaction.refuse(ResultCode.of(4011), "other")));
        List<String> requests = List.of(
                aar(1, ""),
                message(0xc0, 999, 1, 1, LOGIN),
                login(LOGIN.replace(avp(283, "example"), avp(283, "OTHER"))));
        simulated.node().handlers().bind(more);
        assertThat(requests)
                .map(request -> peer.ask(request).resultCode().code())
                .containsExactly(2001, 4010, 4011);
        simulated.node().handlers().unbind(more);
        assertThat(requests)
                .map(request -> peer.ask(request).resultCode().code())
                .containsExactly(2001, 3004, 3004);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> simulated.node().handlers().bind(SimulatedNode.logins(SimulatedNode::succeed)))
                .withMessage("logins and logins both handle command 265 of application 1 in realm example");
    }

    @Test
    void everyDamagedRequestGetsOneAnswer() {
        Random random = new Random(6733);
        for (int i = 0; i < 3000; i++) {
            byte[] request = bytes(aar(
                    i,
                    PROXIES
                            + avp(1, "alice")
                            + avp(402, 0x40, avp(403, 5) + avp(404, "1") + avp(405, "r"))
                            + avp(60, "c")));
            for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
                request[20 + random.nextInt(request.length - 20)] = (byte) random.nextInt();
            }
            assertThat(peer.ask(hex(request)).hopByHopId()).isEqualTo(i);
        }
    }

    /** Section 3. */
    @ParameterizedTest
    @CsvSource({"0xcf, 0x40", "0xd0, 0x40", "0x80, 0x00"})
    void anAnswerRepeatsThePBitAndNeitherTheTBitNorReservedOnes(int flags, byte answered) {
        Answer answer = peer.ask(message(flags, HexMessages.AAR, 1, 7, LOGIN + avp(1, 0x5f, "61")));
        assertThat(answer.isSuccess()).isTrue();
        assertThat(answer.encode()[4]).isEqualTo(answered);
    }

    /** Section 7.2. */
    @Test
    void aFaultyAnswerIsNotAnswered() {
        assertThat(peer.send(message(0x40, HexMessages.AAR, 1, 7, "00000116 40000000"))
                        .drain())
                .isEmpty();
        assertThat(peer.isClosed()).isFalse();
    }

    /** Section 6.2. */
    @ParameterizedTest
    @CsvSource({"283, 5012", "293, 5012", "25, 2001"})
    void noAnswerNamesADestinationEvenIfItsCommandIsUnknown(int code, int result) {
        Avp avp = Avp.of(code, 0, true, new byte[] {'a'});
        assertThat(answerOf(4, 272, "", avp).resultCode().code()).isEqualTo(result);
    }

    /** RFC 4072 section 2.8.3. */
    @Test
    void anEapPayloadLeavesWithoutReplyMessage() {
        Avp failure = Avps.EAP_PAYLOAD.parse("0x04010004");
        Answer answer = answerOf(5, 268, avp(462, ""), Avps.REPLY_MESSAGE.of("Barred"), failure);
        assertThat(answer.avps()).contains(failure).noneMatch(avp -> avp.is(Avps.REPLY_MESSAGE));
    }

    private Answer answerOf(int application, int command, String more, Avp... added) {
        simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("" + application), command, null, "test", transaction -> {
                            Answer.Builder answer = transaction.request().answer(ResultCode.SUCCESS);
                            Stream.of(added).forEach(answer::add);
                            transaction.answer(answer.build(), "test");
                        })));
        return peer.ask(
                message(0xc0, command, application, 7, LOGIN.replace(avp(258, 1), avp(258, application)) + more));
    }
}
