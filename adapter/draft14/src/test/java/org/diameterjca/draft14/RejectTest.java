package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.M;
import static org.diameterjca.draft14.DraftPacket.V;
import static org.diameterjca.draft14.DraftPacket.avp;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Section 5, and the guide's figure 2. */
class RejectTest {
    private final DraftSimulation world = new DraftSimulation();

    static Stream<Arguments> faults() {
        String login = text(263, "s") + text(1, DraftSimulation.ALICE);
        return Stream.of(
                Arguments.of("(a) an unknown command", 999, login, 6, number(256, 999)),
                Arguments.of("(c) an unknown AVP", 265, login + text(999, "abc"), 8, text(999, "abc")),
                Arguments.of("an AVP that only the RFCs have", 265, login + number(274, 1), 8, number(274, 1)),
                Arguments.of(
                        "a vendor's AVP", 265, login + avp(1, M | V, "00007d00ab"), 8, avp(1, M | V, "00007d00ab")),
                Arguments.of("(e) a bad value", 265, login + avp(401, 0, "00000009"), 14, avp(401, 0, "00000009")),
                Arguments.of("a short Integer32", 265, login + data(5, "01"), 14, data(5, "01")),
                Arguments.of("a short CHAP-Password", 265, login + data(3, "01"), 14, data(3, "01")),
                Arguments.of("no Session-Id", 265, text(1, DraftSimulation.ALICE), 15, "00000107"),
                Arguments.of("no EAP-Payload", 268, login, 15, "00000192"),
                Arguments.of("two commands", 265, login + number(256, 271), 2, number(256, 271)),
                Arguments.of("an extension that isn't served", 260, login, 6, number(256, 260)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("faults")
    void aFaultGetsAnMriThatQuotesIt(String fault, int command, String avps, int result, String quoted)
            throws Exception {
        world.server("");
        DraftPeer nas = world.nas();
        DraftPacket mri = nas.write(nas.seal(77, number(256, command) + text(264, "nas@example.net") + avps))
                .read();
        assertThat(List.of(mri.identifier(), mri.all(256).size(), mri.command(), mri.result(), mri.text(264)))
                .containsExactly(77, 1, 259, result, "aaa.example.com");
        assertThat(mri.only(279).data()).startsWith(quoted);
        assertThat(mri.copy(263)).isEqualTo(avps.contains(text(263, "s")) ? text(263, "s") : "");
        assertThat(world.served).isEmpty();
        assertThat(nas.ask(265, nas.login("t", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Test
    void aBadMessageAndAnMriAreNotAnswered() throws Exception {
        Node server = world.server("");
        DraftPeer nas = world.nas();
        nas.write(DraftPacket.frame(1, number(256, 265) + "0000000100040001"));
        nas.write(nas.message(2, 265, "").replaceFirst("fe01", "fe02"));
        nas.send(259, number(268, 1) + text(999, "unknown"));
        assertThat(nas.poll()).isEmpty();
        assertThat(server.extensions(DraftDialect.class).get(0).drops())
                .isEqualTo(Map.of(DraftDropCause.MALFORMED, 2L, DraftDropCause.UNEXPECTED, 1L));
        assertThat(nas.ask(265, avp(999, 0x02, "ab") + nas.login("s", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Test
    void lostFramingEndsThatConnectionOnly() throws Exception {
        world.server("");
        DraftPeer nas = world.nas();
        DraftPeer other =
                world.open("other.example.net", DraftSimulation.PORT, 1).write("fe010004");
        assertThat(world.isClosed(other)).isTrue();
        assertThat(nas.ask(265, nas.login("s", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Test
    void asInitiatorWeReadAnMriAndRejectAFaultyAnswer() throws Exception {
        world.expectDials(1);
        Node client = world.start(
                "nas.example.net", DraftSimulation.KEY + "applications=1" + DraftSimulation.peer("aaa.example.com", 1));
        DraftPeer server = world.acceptAndGreet("aaa.example.com", 1, 1);

        CompletableFuture<Answer> rejected = world.send(client, DraftSimulation.login());
        server.write(server.message(
                server.read().identifier(),
                259,
                data(268, "0000000e" + hex("no".getBytes(UTF_8))) + data(279, number(401, 3))));
        Answer error = ((ErrorAnswerException) SimulatedNode.failureOf(rejected)).answer();
        assertThat(List.of(error.resultCode(), error.get(Avps.ERROR_MESSAGE), error.get(Avps.FAILED_AVP)))
                .containsExactly(
                        ResultCode.INVALID_AVP_VALUE,
                        "no",
                        Group.of(Avps.AUTH_REQUEST_TYPE.of(AuthRequestType.AUTHORIZE_AUTHENTICATE)));

        CompletableFuture<Answer> unknown = world.send(client, DraftSimulation.login());
        DraftPacket mri = server.answer(server.read(), 266, 0, number(999, 1)).read();
        assertThat(List.of(mri.command(), mri.result(), mri.only(279).data())).containsExactly(259, 8, number(999, 1));
        assertThat(SimulatedNode.failureOf(unknown)).isInstanceOf(InvalidAnswerException.class);
    }

    @Test
    void anAnswerOver64KiBBecomesAFailure() throws Exception {
        world.server("");
        world.bean = request -> request.answer(ResultCode.SUCCESS)
                .add(Avps.CLASS, new byte[70_000])
                .build();
        DraftPeer nas = world.nas();
        DraftPacket mri = nas.ask(265, nas.login("s", DraftSimulation.ALICE, "wonderland"));
        assertThat(List.of(mri.command(), mri.result())).containsExactly(259, 1);
    }

    @Test
    void tooManyAvpsAreRefused() throws Exception {
        Node server = world.server("");
        DraftPeer nas = world.nas();
        assertThat(nas.ask(265, text(263, "s") + text(25, "c").repeat(1990)).result())
                .isEqualTo(12);
        assertThat(nas.ask(265, nas.hidden(text(25, "c").repeat(2001))).result())
                .isEqualTo(2);
        assertThat(nas.send(265, text(25, "c").repeat(2001)).poll()).isEmpty();
        assertThat(server.extensions(DraftDialect.class).get(0).drops())
                .isEqualTo(Map.of(DraftDropCause.MALFORMED, 1L));
    }
}
