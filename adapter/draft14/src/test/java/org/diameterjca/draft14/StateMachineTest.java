package org.diameterjca.draft14;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.draft14.DraftPacket.V;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sections 2.5 and 2.6, and the guide's figures 1 and 3. */
class StateMachineTest {
    private final DraftSimulation world = new DraftSimulation();

    private Node client(String settings) throws Exception {
        world.expectDials(1, 2);
        return world.start(
                "nas.example.net",
                DraftSimulation.KEY + "applications=1 acct:1" + DraftSimulation.peer("one.example.com", 1) + settings);
    }

    @Test
    void theResponderSendsItsDriOnConnecting() throws Exception {
        world.server("");
        DraftPacket dri = world.connect("", DraftSimulation.PORT).read();
        assertThat(dri.codes()).containsExactly(256, 264, 257, 266, 258, 258, 267);
        assertThat(List.of(
                        dri.command(),
                        dri.text(264),
                        dri.only(257).data(),
                        dri.only(266).flags(),
                        dri.only(267).flags()))
                .containsExactly(257, "aaa.example.com", "7f000001", 0, 0);
        assertThat(dri.copy(258)).isEqualTo(number(258, 1) + number(258, 5));
        assertThat(dri.items())
                .filteredOn(item -> item.vendor() != 0)
                .isNotEmpty()
                .allMatch(item -> item.flags() == V);
    }

    @Test
    void theGuidesDriFlow() throws Exception {
        world.serve(
                world.start("dia2.example.com", DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY),
                "1:265");
        DraftPeer dia1 = world.connect("dia1@example.net", DraftSimulation.PORT);
        DraftPeer dia3 = world.connect("dia3@example.net", DraftSimulation.PORT);
        assertThat(dia1.greet(1, 4).number(258)).isEqualTo(1); // (a), (b)
        assertThat(dia3.greet(1, 2).number(258)).isEqualTo(1); // (d), (e)
        assertThat(dia1.poll()).isEmpty();

        dia1.write(dia1.dri(1, 4)); // (g)
        assertThat(world.isClosed(dia1)).isTrue();
        DraftPeer rebooted = world.open("dia1@example.net", DraftSimulation.PORT, 1, 4); // (h)
        for (DraftPeer peer : List.of(rebooted, dia3)) {
            assertThat(peer.ask(265, peer.login("s", DraftSimulation.ALICE, "wonderland"))
                            .result())
                    .isZero();
        }
    }

    @Test
    void aDriOnANewConnectionEndsTheOld() throws Exception {
        world.server("");
        DraftPeer old = world.nas();
        DraftPeer rebooted = world.nas();
        assertThat(world.isClosed(old)).isTrue();
        assertThat(rebooted.ask(265, rebooted.login("s", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Test
    void theInitiatorWaitsForTheDri() throws Exception {
        Node client = client("");
        DraftPeer server = world.accept("one.example.com", 1);
        assertThat(server.read().command()).isEqualTo(257);
        CompletableFuture<Answer> login = world.send(client, DraftSimulation.login());
        assertThat(server.poll()).isEmpty();

        DraftPacket aar = server.write(server.dri(1)).read();
        server.answer(aar, 266, 0, number(27, 60));
        assertThat(AaAnswer.from(login.getNow(null)).sessionTimeout()).contains(ofSeconds(60));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRebootOrALossFailsOverWithTheSameIdentifier(boolean reboots) throws Exception {
        Node client = client(
                DraftSimulation.peer("two.example.com", 2) + DraftSimulation.route("example.com", "", "one two"));
        DraftPeer one = world.acceptAndGreet("one.example.com", 1, 1);
        DraftPeer two = world.acceptAndGreet("two.example.com", 2, 1);
        CompletableFuture<Answer> login = world.send(client, DraftSimulation.login());
        DraftPacket first = one.read();
        if (reboots) {
            one.write(one.dri(1));
        } else {
            one.close();
        }
        DraftPacket second = two.read();
        assertThat(second.identifier()).isEqualTo(first.identifier());
        two.answer(second, 266, 0, "");
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);

        world.advance(SimulatedNode.TC);
        DraftPeer back = world.acceptAndGreet("one.example.com", 1, 1);
        world.send(client, DraftSimulation.login());
        assertThat(back.read().command()).as("in use at once, with no watchdog").isEqualTo(265);
    }

    @Test
    void anIdleConnectionStaysAndAStoppingNodeJustCloses() throws Exception {
        Node server = world.server("");
        DraftPeer nas = world.nas();
        world.advance(Duration.ofHours(1));
        assertThat(world.isClosed(nas)).isFalse();
        CompletableFuture<?> stopped = server.disconnect();
        assertThat(nas.poll()).isEmpty();
        assertThat(world.isClosed(nas)).isTrue();
        assertThat(stopped).isCompleted();
    }

    @Test
    void noCommandGoesToAPeerWithoutItsExtension() throws Exception {
        Node client = client("");
        DraftPeer accountant = world.acceptAndGreet("one.example.com", 1, 5);
        assertThat(SimulatedNode.failureOf(world.send(client, DraftSimulation.login())))
                .hasMessageContaining("has no extension for command 265");
        assertThat(accountant.poll()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "stranger.example.org, 1, '', 13",
        "nas.example.net, 4, '', 6",
        "nas.example.net, 1, 000003e700080001, 8",
        "nas.example.net, 1, 000001010009000101000000, 14"
    })
    void aDriWithAnErrorGetsAnMri(String host, int extension, String more, int result) throws Exception {
        world.server("");
        DraftPeer peer = world.connect(host, DraftSimulation.PORT);
        peer.read();
        DraftPacket mri = peer.ask(257, number(258, extension) + more);
        assertThat(List.of(mri.command(), mri.result())).containsExactly(259, result);
        assertThat(world.isClosed(peer)).isTrue();
    }

    @Test
    void nothingIsServedBeforeTheDri() throws Exception {
        world.server("");
        DraftPeer hasty = world.connect("nas.example.net", DraftSimulation.PORT);
        hasty.send(265, hasty.login("s", DraftSimulation.ALICE, "wonderland"));
        assertThat(world.isClosed(hasty)).isTrue();
        assertThat(world.served).isEmpty();
    }

    @Test
    void theCodesInTheDraftsTextAreAccepted() throws Exception {
        world.server("");
        DraftPeer nas = world.connect("", DraftSimulation.PORT);
        nas.write(nas.seal(1, number(256, 257) + text(32, "nas.example.net") + data(4, "7f000001")))
                .read();
        DraftPacket answer = nas.write(nas.seal(
                        2,
                        number(256, 265)
                                + text(32, "nas.example.net")
                                + nas.login("s", DraftSimulation.ALICE, "wonderland")))
                .read();
        assertThat(List.of(answer.result(), answer.text(269))).containsExactly(0, "nas.example.net");
        assertThat(world.lastServed().has(Avps.NAS_IDENTIFIER)).isFalse();

        nas.write(nas.seal(3, number(256, 265) + text(32, "rack 7") + text(264, "nas.example.net") + text(263, "t")));
        assertThat(world.lastServed().get(Avps.NAS_IDENTIFIER)).isEqualTo("rack 7");
    }

    @Test
    void onePortTakesBothWiresButADraftPeerOnlyItsOwn() throws Exception {
        world.server("listen=tcp://127.0.0.1:1812 peer.d.host=d.example.net peer.d.dialect=draft-14");
        assertThat(world.simulation
                        .connect(DraftSimulation.PORT)
                        .ask(HexMessages.cer("rfc.example.net"))
                        .resultCode())
                .isEqualTo(ResultCode.SUCCESS);
        assertThat(world.simulation
                        .connect(DraftSimulation.PORT)
                        .ask(HexMessages.cer("d.example.net"))
                        .resultCode())
                .isEqualTo(ResultCode.NO_COMMON_SECURITY);
        DraftPeer nas = world.open("d@example.net", DraftSimulation.PORT, 1);
        assertThat(nas.ask(265, nas.login("s", DraftSimulation.ALICE, "wonderland"))
                        .result())
                .isZero();
    }

    @Test
    void itIsOffUnlessConfigured() throws Exception {
        world.serve(world.start("aaa.example.com", "listen=tcp://127.0.0.1:1812"), "1:265");
        DraftPeer nas = world.connect("nas.example.net", DraftSimulation.PORT);
        nas.write(nas.dri(1));
        world.advance(ofSeconds(10));
        assertThat(nas.poll()).isEmpty();
        assertThat(world.isClosed(nas)).isTrue();
    }

    @Test
    void twoNodesThatDialEachOtherConnectAndStayConnected() throws Exception {
        Node server = world.server(DraftSimulation.peer("nas.example.net", 2));
        Node client = world.start(
                "nas.example.net",
                DraftSimulation.KEY + DraftSimulation.listen(2) + "applications=1"
                        + DraftSimulation.peer("aaa.example.com", DraftSimulation.PORT));
        world.advance(SimulatedNode.SETTLING);
        assertThat(SimulatedNode.resultOf(world.send(client, DraftSimulation.login())))
                .isEqualTo(2001);
        try (LogLines log = LogLines.ofEverything()) {
            world.advance(ofSeconds(300));
            assertThat(log.lines()).isEmpty();
        }
        assertThat(SimulatedNode.resultOf(world.send(client, DraftSimulation.login())))
                .isEqualTo(2001);
        assertThat(server.extensions(DraftDialect.class).get(0).drops()).isEmpty();
    }

    @Test
    void aRequestThatTimedOutIsForgotten() throws Exception {
        Node client = client("");
        DraftPeer server = world.acceptAndGreet("one.example.com", 1, 1);
        CompletableFuture<Answer> login = world.send(client, DraftSimulation.login());
        world.advance(ofSeconds(10));
        server.answer(server.read(), 266, 0, "");
        assertThat(SimulatedNode.failureOf(login)).isInstanceOf(RequestTimeoutException.class);
        assertThat(client.extensions(DraftDialect.class).get(0).drops())
                .isEqualTo(Map.of(DraftDropCause.UNEXPECTED, 1L));
    }

    @Test
    void aNodeThatListensOnlyInTheDraftDialectIsReady() {
        assertThat(new SimulatedNode("listen= draftListen=tcp://127.0.0.1:1812")
                        .node()
                        .status()
                        .isReady())
                .isTrue();
    }
}
