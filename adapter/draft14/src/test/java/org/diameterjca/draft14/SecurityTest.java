package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.text;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.diameterjca.draft14.wire.NonceCache;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Section 7. */
class SecurityTest {
    private final DraftSimulation world = new DraftSimulation();

    private static String login(DraftPeer nas, int identifier) {
        return nas.message(identifier, 265, nas.login("s" + identifier, DraftSimulation.ALICE, "wonderland"));
    }

    @Test
    void whatIsUnprotectedForgedOrReplayedIsDroppedAndCounted() throws Exception {
        Node server = world.server("");
        DraftPeer nas = world.nas();
        String good = login(nas, 1);
        assertThat(nas.write(good).read().result()).isZero();
        String reflected = nas.lastRead();

        nas.write(good).write(reflected);
        world.open("other.example.net", DraftSimulation.PORT, 1).write(good);
        nas.write(login(nas, 2).replace("616c696365", "616c696366"));
        nas.write(login(nas.key(1, "wrong"), 3))
                .write(login(nas.key(2, DraftPeer.SECRET), 4))
                .write(login(nas.key(1, ""), 5));
        assertThat(nas.poll()).isEmpty();
        assertThat(world.served).hasSize(1);
        assertThat(server.extensions(DraftDialect.class).get(0).drops())
                .isEqualTo(Map.of(
                        DraftDropCause.REPLAYED, 3L, DraftDropCause.BAD_ICV, 3L, DraftDropCause.UNPROTECTED, 1L));
    }

    @Test
    void aDriWithTheWrongSecretOpensNothing() throws Exception {
        world.server("");
        DraftPeer nas = world.nas();
        DraftPeer impostor =
                world.connect("nas@example.net", DraftSimulation.PORT).key(1, "guess");
        impostor.write(impostor.dri(1));
        world.advance(ofSeconds(10));
        assertThat(List.of(world.isClosed(impostor), world.isClosed(nas))).containsExactly(true, false);
    }

    @ParameterizedTest
    @CsvSource({"testing123, 1", "renewed, 0"})
    void aDriThatAReloadOvertakesOpensNothingUnderAnOldKey(String secret, int served) throws Exception {
        Node server = world.server("");
        NodeConfig reloaded = DraftSimulation.config(
                "aaa.example.com",
                DraftSimulation.listen(DraftSimulation.PORT) + "draftKeys=k draftKey.k.secret=" + secret);
        DraftPeer nas = world.connect("nas@example.net", DraftSimulation.PORT);
        world.duringAdmission(nas, () -> server.reconfigure(reloaded));

        nas.write(nas.dri(1) + login(nas, 1));

        assertThat(world.served).hasSize(served);
        assertThat(world.isClosed(nas)).isEqualTo(served == 0);
    }

    @Test
    void whatFollowsTheIcvIsIgnored() throws Exception {
        world.server("");
        DraftPeer nas = world.nas();
        String extended = DraftPacket.frame(
                1, login(nas, 1).substring(16) + text(25, "late") + text(999, "unknown") + "ffffffff");
        assertThat(nas.write(extended).read().result()).isZero();
        assertThat(world.lastServed().has(Avps.CLASS)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"'', -4, 0", "'', 4, 0", "'', -5, 7", "'', 5, 7", "draftMaxAge=1m, -60, 0", "draftMaxAge=1m, -61, 7"})
    void aStaleTimestampGetsResult7AndOurTime(String settings, int seconds, int result) throws Exception {
        world.server(settings);
        DraftPeer nas = world.nas();
        int now = nas.timestamp();
        DraftPacket answer =
                nas.write(login(nas.shiftClock(ofSeconds(seconds)), 1)).read();
        assertThat(List.of(answer.result(), answer.number(262))).containsExactly(result, now);
        assertThat(world.served).hasSize(result == 0 ? 1 : 0);
    }

    @Test
    void afterResult7WeSendAgainInThePeersTime() throws Exception {
        world.expectDials(1);
        Node client = world.start(
                "nas.example.net", DraftSimulation.KEY + "applications=1" + DraftSimulation.peer("aaa.example.com", 1));
        DraftPeer server = world.acceptAndGreet("aaa.example.com", 1, 1).shiftClock(ofSeconds(300));
        CompletableFuture<Answer> login = world.send(client, DraftSimulation.login());
        DraftPacket first = server.read();
        DraftPacket second = server.answer(first, 259, 7, "").read();
        assertThat(second.number(262)).isEqualTo(server.timestamp()).isEqualTo(first.number(262) + 300);
        assertThat(second.only(261)).isNotEqualTo(first.only(261));
        server.answer(second, 266, 0, "");
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);

        assertThat(server.ask(274, text(263, "s")).result())
                .as("its requests need our time")
                .isEqualTo(7);
        CompletableFuture<Answer> hopeless = world.send(client, DraftSimulation.login());
        server.answer(server.answer(server.read(), 259, 7, "").read(), 259, 7, "");
        assertThat(SimulatedNode.failureOf(hopeless)).isInstanceOf(ErrorAnswerException.class);
    }

    @Test
    void twoNodesWithDifferentClocksConnect() throws Exception {
        world.server("");
        Node client = world.start(
                "nas.example.net",
                DraftSimulation.KEY + "applications=1" + DraftSimulation.peer("aaa.example.com", DraftSimulation.PORT),
                Duration.ofHours(-3));
        world.advance(SimulatedNode.SETTLING);
        assertThat(SimulatedNode.resultOf(world.send(client, DraftSimulation.login())))
                .isEqualTo(2001);
    }

    @Test
    void anyListedKeyIsAcceptedAndAnsweredInKind() throws Exception {
        world.serve(world.start("aaa.example.com", DraftSimulation.listen(DraftSimulation.PORT) + """
            draftKeys=old new draftKey.old.secret=testing123 draftKey.new.id=2 draftKey.new.secret=second
            peer.p.host=p.example.net peer.p.dialect=draft-14 peer.p.draftKeys=own draftKey.own.secret=private\
            """), "1:265");
        DraftPeer nas = world.connect("nas.example.net", DraftSimulation.PORT).key(2, "second");
        nas.greet(1);
        assertThat(nas.write(login(nas, 1)).read().result()).isZero();
        String underOtherKey = nas.login("t", DraftSimulation.ALICE, "wonderland");
        assertThat(nas.key(1, DraftPeer.SECRET).ask(265, underOtherKey).result())
                .isZero();

        DraftPeer p = world.connect("p@example.net", DraftSimulation.PORT);
        assertThat(p.write(p.dri(1)).poll())
                .as("the others' key is not its own")
                .isEmpty();
        p.key(1, "private").greet(1);
    }

    @Test
    void aPayloadThatCantBeReadIsRejected() throws Exception {
        world.server("");
        DraftPeer nas = world.nas();
        String hidden = nas.hidden(text(2, "wonderland"));
        assertThat(nas.ask(265, hidden.replace("00000001000000010014", "00000002000000010014"))
                        .result())
                .isEqualTo(11);
        assertThat(nas.ask(265, nas.hidden("ff".repeat(20))).result()).isEqualTo(14);
        assertThat(nas.ask(265, nas.hidden(nas.hidden(text(2, "x")))).result()).isEqualTo(14);
        assertThat(nas.write(login(nas, 9).replace("001c000100000001", "001c000100000002"))
                        .read()
                        .result())
                .isEqualTo(11);
        assertThat(nas.ask(265, text(263, "s") + nas.hidden(text(999, "private")))
                        .only(279)
                        .wasHidden())
                .isTrue();
        assertThat(world.served).isEmpty();
    }

    @Test
    void figure6ProtectionIsRenewedAtEachHop() throws Exception {
        world.expectDials(1);
        world.start(
                "dia2.example.org",
                DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY
                        + DraftSimulation.peer("dia3.example.com", 1)
                        + DraftSimulation.route("example.com", "relay", "dia3")
                        + "peer.dia3.draftKeys=two draftKey.two.id=9 draftKey.two.secret=secret-2");
        DraftPeer dia3 = world.accept("dia3.example.com", 1).key(9, "secret-2");
        dia3.greet(1);
        DraftPeer dia1 = world.nas();

        dia1.send(
                265,
                dia1.login("s", DraftSimulation.ALICE, "wonderland")
                        + text(30, "open")
                        + dia1.hidden(text(31, "555-0100")));
        DraftPacket onward = dia3.read();
        assertThat(List.of(onward.text(2), onward.text(31))).containsExactly("wonderland", "555-0100");
        assertThat(dia3.lastRead()).doesNotContain(hex("wonderland".getBytes(UTF_8)), hex("555-0100".getBytes(UTF_8)));
        assertThat(onward.all(261)).hasSize(2).doesNotHaveDuplicates();
        assertThat(List.of(onward.all(259).size(), onward.all(262).size())).containsExactly(1, 1);

        dia3.answer(onward, 266, 0, dia3.hidden(text(25, "ticket")));
        assertThat(dia1.read().only(25).wasHidden()).isTrue();
    }

    @Test
    void withoutKeysNothingIsProtected() throws Exception {
        world.serve(world.start("aaa.example.com", DraftSimulation.listen(DraftSimulation.PORT)), "1:265");
        DraftPeer nas = world.connect("nas.example.net", DraftSimulation.PORT).key(0, "");
        nas.greet(1);
        String unpadded =
                number(256, 265) + text(264, "nas.example.net") + nas.login("s", DraftSimulation.ALICE, "wonderland");
        String frame = DraftPacket.frame(1, unpadded.substring(0, unpadded.length() - 4));
        assertThat(nas.write(frame).read().result()).isZero();
        assertThat(nas.write(frame + "0000" + frame).read().result()).isZero();
        assertThat(nas.read().all(259)).isEmpty();
    }

    @Test
    void aFullTableRefusesAndForgetsNothingEarly() throws Exception {
        AtomicLong time = new AtomicLong();
        NonceCache nonces = new NonceCache(time::get, ofSeconds(4), 2);
        nonces.admit(bytes("01"));
        nonces.admit(bytes("02"));
        assertThatThrownBy(() -> nonces.admit(bytes("03"))).hasFieldOrPropertyWithValue("kind", DraftDropCause.BUSY);
        time.set(ofSeconds(10).toNanos());
        nonces.admit(bytes("03"));
        assertThatThrownBy(() -> nonces.admit(bytes("01")))
                .hasFieldOrPropertyWithValue("kind", DraftDropCause.REPLAYED);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "draftKey.k.secret=hush | no draftKeys lists this key",
                "draftKeys=hush | it takes the NAMEs in draftKey.NAME.secret",
                "draftKeys=a b draftKey.a.secret=hush draftKey.b.secret=hush | two of these keys have the same id",
                "draftKeys=a draftKey.a.id=2 | draftKey.a.secret: it is required",
                "peer.p.host=p peer.p.draftKeys=a draftKey.a.secret=hush | it needs peer.p.dialect = draft-14",
                "peer.p.host=p peer.p.dialect=draft-15 | is neither rfc-6733 nor draft-14"
            })
    void aMistakeInTheSettingsIsNamed(String settings, String problem) {
        assertThatThrownBy(() -> DraftSimulation.config("a.example", DraftSimulation.listen(1) + settings))
                .hasMessageContaining(problem)
                .hasMessageNotContaining("hush");
    }
}
