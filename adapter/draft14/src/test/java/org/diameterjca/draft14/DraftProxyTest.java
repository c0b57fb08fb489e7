package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.M;
import static org.diameterjca.draft14.DraftPacket.P;
import static org.diameterjca.draft14.DraftPacket.V;
import static org.diameterjca.draft14.DraftPacket.avp;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.tagged;
import static org.diameterjca.draft14.DraftPacket.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.core.Node;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.draft14.translation.EnvelopeAvps;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sections 6.1 and 6.2, with a node in each place of their figures. */
class DraftProxyTest {
    private static final String DIA1_STATE = data(33, "000000000000000000000000c000020178");
    private final DraftSimulation world = new DraftSimulation();

    @BeforeEach
    void listen() throws IOException {
        world.expectDials(1, 2);
    }

    private Node relay(String more) throws Exception {
        return world.start(
                "dia2.example.org",
                DraftSimulation.listen(DraftSimulation.PORT)
                        + DraftSimulation.KEY
                        + DraftSimulation.peer("dia3.example.com", 1)
                        + DraftSimulation.route("example.com", "relay", "dia3")
                        + more);
    }

    @Test
    void figure1TheUsersRealmRoutesAndTheOrderStays() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3@example.com", 1, 1);
        DraftPeer dia1 = world.nas();
        String middle = text(31, "b")
                + number(401, 3)
                + text(999, "c")
                + avp(7, V | P, "00000009ab")
                + text(1, DraftSimulation.ALICE)
                + text(30, "a");
        dia1.write(dia1.seal(41, number(256, 265) + text(263, "s") + text(264, "nas@example.net") + middle));

        DraftPacket onward = dia3.read();
        assertThat(onward.items().stream()
                        .filter(item -> item.vendor() != EnvelopeAvps.VENDOR)
                        .map(DraftPacket::padded)
                        .collect(Collectors.joining()))
                .startsWith(number(256, 265) + text(263, "s") + text(264, "nas@example.net") + middle);
        dia3.answer(onward, 266, 5, text(18, "who?"));
        DraftPacket back = dia1.read();
        assertThat(List.of(
                        back.identifier(),
                        back.command(),
                        back.result(),
                        back.text(264),
                        back.text(18),
                        back.text(269),
                        back.all(33)))
                .containsExactly(41, 266, 5, "dia3@example.com", "who?", "nas@example.net", List.of());
    }

    @Test
    void figure2ProxyStateIsReplacedAndRestored() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 1);
        DraftPeer dia1 = world.nas();
        dia1.send(265, dia1.login("s", DraftSimulation.ALICE, "x") + DIA1_STATE);
        DraftPacket onward = dia3.read();
        assertThat(onward.only(33).data()).startsWith("0000000000000000000000007f000001");
        dia3.answer(onward, 266, 0, "");
        assertThat(dia1.read().copy(33)).isEqualTo(DIA1_STATE);
    }

    @Test
    void twoClientsMayUseOneIdentifier() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 1);
        List<DraftPeer> clients = List.of(world.nas(), world.open("other.example.net", DraftSimulation.PORT, 1));
        clients.forEach(client -> client.write(client.message(7, 265, client.login("s", DraftSimulation.ALICE, "x"))));
        DraftPacket first = dia3.read();
        dia3.answer(dia3.read(), 266, 12, "").answer(first, 266, 0, "");
        assertThat(clients)
                .map(DraftPeer::read)
                .map(answer -> answer.identifier() + " " + answer.result())
                .containsExactly("7 0", "7 12");
    }

    @Test
    void figure3AsDia1WeTakeTheAnswerFromAnotherConfiguredPeer() throws Exception {
        Node dia1 = world.start(
                "dia1.example.net",
                DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY + "applications=1"
                        + DraftSimulation.peer("dia2.example.org", 1) + DraftSimulation.peer("dia4.example.net", 2)
                        + DraftSimulation.route("example.com", "", "dia2"));
        DraftPeer dia2 = world.acceptAndGreet("dia2.example.org", 1, 1);
        DraftPeer dia4 = world.acceptAndGreet("dia4.example.net", 2, 1);
        CompletableFuture<Answer> login = world.send(dia1, DraftSimulation.login());
        DraftPacket request = dia2.read();
        assertThat(request.all(33)).isEmpty();

        world.nas().answer(request, 266, 0, "");
        dia4.write(dia4.message(request.identifier(), 266, number(268, 0) + text(263, "another")));
        assertThat(login).isNotDone();
        dia4.answer(request, 266, 12, "");
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
    }

    @Test
    void aPeerCannotAnswerForARealmOutsideItsAllowedRealms() throws Exception {
        Node dia1 = world.start(
                "dia1.example.net",
                DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY + "applications=1"
                        + DraftSimulation.peer("dia2.example.org", 1)
                        + DraftSimulation.peer("dia4.example.net", 2) + DraftSimulation.route("example.com", "", "dia2")
                        + " peer.dia4.allowedRealms=example.net");
        DraftPeer dia2 = world.acceptAndGreet("dia2.example.org", 1, 1);
        DraftPeer dia4 = world.acceptAndGreet("dia4.example.net", 2, 1);
        CompletableFuture<Answer> login = world.send(dia1, DraftSimulation.login());
        DraftPacket request = dia2.read();

        dia4.answer(request, 266, 0, "");
        assertThat(login).isNotDone();
        dia2.answer(request, 266, 12, "");
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
    }

    @Test
    void figure3AsDia4WePassTheAnswerOn() throws Exception {
        Node dia4 = relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 1);
        DraftPeer dia1 = world.open("dia1@example.net", DraftSimulation.PORT, 1);
        String answer = text(263, "s") + number(268, 0) + text(269, "dia1@example.net");

        dia3.write(dia3.message(41, 266, answer + dia3.hidden(text(25, "ticket"))));
        DraftPacket passed = dia1.read();
        assertThat(List.of(passed.identifier(), passed.codes(), passed.only(25).wasHidden()))
                .containsExactly(41, List.of(256, 264, 263, 268, 269, 25), true);

        dia3.write(dia3.message(42, 266, answer + data(33, "0000000000000000ffffffff7f00000178")));
        assertThat(dia1.read().identifier()).as("Proxy-State has its address").isEqualTo(42);
        dia3.write(dia3.message(43, 266, answer + DIA1_STATE));
        dia3.write(dia3.message(
                44,
                266,
                answer
                        + DraftPacket.padded(passed.items().stream()
                                .filter(item -> item.vendor() != 0)
                                .findFirst()
                                .orElseThrow())));
        world.nas().send(266, answer);
        assertThat(dia1.poll())
                .as("not for another address, in a loop, or from any NAS")
                .isEmpty();
        assertThat(dia4.extensions(DraftDialect.class).get(0).drops()).isEqualTo(Map.of(DraftDropCause.UNEXPECTED, 3L));
    }

    @Test
    void figure3AsDia3WeAnswerByAnotherPathIfTheFirstIsLost() throws Exception {
        List<InboundTransaction> held = new ArrayList<>();
        world.start(
                        "dia3.example.com",
                        DraftSimulation.KEY
                                + DraftSimulation.peer("dia2.example.org", 1)
                                + DraftSimulation.peer("dia4.example.net", 2))
                .handlers()
                .bind(SimulatedNode.logins(held::add));
        DraftPeer dia2 = world.acceptAndGreet("dia2.example.org", 1, 1);
        DraftPeer dia4 = world.acceptAndGreet("dia4.example.net", 2, 1);
        dia2.write(dia2.seal(
                        41,
                        number(256, 265) + text(264, "dia1@example.net") + dia2.login("s", DraftSimulation.ALICE, "x")))
                .close();
        SimulatedNode.succeed(held.get(0));
        DraftPacket answer = dia4.read();
        assertThat(List.of(answer.identifier(), answer.result(), answer.text(269)))
                .containsExactly(41, 0, "dia1@example.net");
    }

    @Test
    void aLostLastHopIsAnsweredWithUnableToDeliver() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 1);
        DraftPeer dia1 = world.nas();
        dia1.send(265, dia1.login("s", DraftSimulation.ALICE, "x"));
        dia3.close();
        world.advance(ofSeconds(10));
        assertThat(dia1.read().result()).isEqualTo(16);
    }

    @Test
    void aLoopThroughAPlainProxyIsDetected() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 1);
        DraftPeer back = world.open("back.example.net", DraftSimulation.PORT, 1);
        DraftPeer dia1 = world.nas();
        dia1.send(265, text(263, "s") + text(1, DraftSimulation.ALICE));
        String record = HexMessages.avp(282, "dia2.example.org");
        String onward = dia3.read().items().stream()
                .filter(item -> item.code() < 259 || item.code() > 262)
                .map(DraftPacket::padded)
                .collect(Collectors.joining());
        DraftPacket answer = back.write(back.seal(1, onward + avp(1401, V, "00007ed9" + record)))
                .read();
        assertThat(answer.result()).isEqualTo(16);
        assertThat(answer.text(268)).contains("has passed through dia2.example.org");
    }

    @ParameterizedTest
    @CsvSource({"260, 261, 4", "262, 263, 4", "277, 278, 3"})
    void mobileIpAndResourceManagementPassUnread(int command, int answerCommand, int extension) throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, extension);
        DraftPeer dia1 = world.open("nas@example.net", DraftSimulation.PORT, extension);
        String request = number(256, command)
                + text(264, "NAS@example.net")
                + avp(1, 0, hex(DraftSimulation.ALICE.getBytes(UTF_8)))
                + text(263, "s")
                + tagged(77, 320, "01")
                + tagged(77, 321, "02")
                + data(3, "ff")
                + avp(500, M | P, "03");
        dia1.write(dia1.seal(41, request));
        DraftPacket onward = dia3.read();
        assertThat(onward.items().stream()
                        .filter(item -> item.vendor() == 0 && item.code() != 261)
                        .map(DraftPacket::padded)
                        .collect(Collectors.joining()))
                .startsWith(request + onward.copy(33));

        dia3.answer(onward, answerCommand, 17, tagged(5, 323, "04") + number(27, 9));
        DraftPacket back = dia1.read();
        assertThat(List.of(back.identifier(), back.command(), back.result(), back.copy(323, 27)))
                .containsExactly(41, answerCommand, 17, tagged(5, 323, "04") + number(27, 9));
        assertThat(back.codes()).containsExactly(256, 264, 268, 263, 269, 323, 27);
    }

    @Test
    void mobileIpNeverGoesToAnRfcPeer() throws Exception {
        world.start(
                "dia2.example.org",
                DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY
                        + "listen=tcp://127.0.0.1:3868 peer.r.host=r.example.com"
                        + DraftSimulation.route("example.com", "relay", "r"));
        ScriptedPeer rfc = world.simulation.connect(3868);
        rfc.ask(HexMessages.cer("r.example.com", HexMessages.avp(258, -1)));
        assertThat(world.open("nas.example.net", DraftSimulation.PORT, 4)
                        .ask(260, text(1, DraftSimulation.ALICE))
                        .result())
                .isEqualTo(16);
        assertThat(rfc.drain()).isEmpty();
    }

    @Test
    void anAccountingIndicationPassesUnreadAndUnanswered() throws Exception {
        relay("");
        DraftPeer dia3 = world.acceptAndGreet("dia3.example.com", 1, 5);
        DraftPeer dia1 = world.nas().send(279, text(269, "dia3.example.com") + number(486, 1));
        DraftPacket onward = dia3.read();
        assertThat(List.of(onward.command(), onward.codes())).containsExactly(279, List.of(256, 264, 269, 486));
        assertThat(dia1.poll()).isEmpty();
    }
}
