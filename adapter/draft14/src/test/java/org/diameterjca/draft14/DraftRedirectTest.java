package org.diameterjca.draft14;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.draft14.DraftPacket.data;
import static org.diameterjca.draft14.DraftPacket.number;
import static org.diameterjca.draft14.DraftPacket.tagged;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Section 6.3. */
class DraftRedirectTest {
    private static final String HERE = "7f000001";
    private final DraftSimulation world = new DraftSimulation();
    private Node node;
    private DraftPeer broker;

    private void start(String action, String settings) throws Exception {
        world.expectDials(1, 2, 3);
        node = world.start(
                "abc.example.org",
                DraftSimulation.listen(1000) + DraftSimulation.KEY + "applications=1"
                        + DraftSimulation.peer("broker.example.org", 1)
                        + DraftSimulation.route("example.com", action, "broker") + settings);
        broker = world.acceptAndGreet("broker.example.org", 1, 1);
    }

    private static String port(int tag, int port) {
        return tagged(tag, 277, "%08x".formatted(port));
    }

    @Test
    void figure4WeGoToTheHostAndRememberItForItsSessionTimeout() throws Exception {
        start("", DraftSimulation.peer("xyz.example.com", 2));
        DraftPeer home = world.acceptAndGreet("xyz.example.com", 2, 1);
        CompletableFuture<Answer> login = world.send(node, DraftSimulation.login());
        broker.answer(
                broker.read(),
                266,
                9,
                tagged(1, 278, "c0000263")
                        + tagged(2, 278, "c0000264")
                        + port(1, 3)
                        + tagged(2, 278, HERE)
                        + port(2, 2)
                        + tagged(2, 27, "0000003c"));
        home.answer(home.read(), 266, 0, "");
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);

        world.advance(ofSeconds(59));
        world.send(node, DraftSimulation.login());
        home.answer(home.read(), 266, 0, "");
        assertThat(broker.poll()).isEmpty();
        world.advance(ofSeconds(2));
        world.send(node, DraftSimulation.login());
        broker.answer(broker.read(), 266, 9, data(278, HERE) + number(277, 2));
        home.answer(home.read(), 266, 0, "");
        world.send(node, DraftSimulation.login());
        assertThat(broker.poll())
                .as("with no Session-Timeout, nothing is cached")
                .isPresent();
    }

    @ParameterizedTest
    @CsvSource({"xyz.example.net, true", "stranger.example.com, false"})
    void anUnconfiguredHostNeedsAnAllowedAddressAndAnAcceptedName(String host, boolean served) throws Exception {
        start("", "allowedAddresses=127.0.0.0/8");
        world.expectDials(DraftSimulation.PORT);
        CompletableFuture<Answer> login = world.send(node, DraftSimulation.login());
        broker.answer(broker.read(), 266, 9, data(278, "c0000263") + data(278, HERE));
        DraftPeer home = world.acceptAndGreet(host, DraftSimulation.PORT, 1);
        DraftPacket next = home.read();
        assertThat(next.command()).isEqualTo(served ? 265 : 259);
        home.answer(next, 266, 0, "");
        assertThat(login.isDone() && !login.isCompletedExceptionally()).isEqualTo(served);
    }

    @Test
    void figure5ARedirectThatWeCantFollowIsPassedDown() throws Exception {
        start("relay", "");
        DraftPeer abc = world.open("abc.example.net", 1000, 1);
        abc.send(265, abc.login("s", DraftSimulation.ALICE, "x"));
        String v6 = "20010db8000000000000000000000001";
        broker.answer(
                broker.read(),
                266,
                9,
                tagged(9, 278, HERE) + tagged(9, 278, v6) + port(9, 3) + data(278, "c0000263") + number(27, 60));
        DraftPacket answer = abc.read();
        assertThat(List.of(answer.command(), answer.result())).containsExactly(266, 9);
        assertThat(answer.copy(278, 277, 27))
                .isEqualTo(tagged(1, 278, HERE)
                        + tagged(1, 278, v6)
                        + tagged(2, 278, "c0000263")
                        + port(1, 3)
                        + port(2, 1812)
                        + tagged(1, 27, "0000003c")
                        + tagged(2, 27, "0000003c"));
        assertThat(world.wasDialled(3)).isFalse();
    }

    @Test
    void figure4AsTheBroker() throws Exception {
        world.start("broker.example.org", DraftSimulation.listen(DraftSimulation.PORT) + DraftSimulation.KEY + """
            route.r.realm=example.com route.r.action=redirect route.r.redirectUsage=all-realm
            route.r.redirectCacheTime=2m
            route.r.redirectTo=aaa://xyz.example.com:7 aaa://192.0.2.9:8 aaa://localhost:9
            peer.x.host=xyz.example.com peer.x.dialect=draft-14 peer.x.uri=aaa://192.0.2.1:7 aaa://192.0.2.2:7\
            """);
        DraftPeer nas = world.nas();
        DraftPacket answer = nas.ask(265, nas.login("s", DraftSimulation.ALICE, "x"));
        assertThat(List.of(answer.command(), answer.result())).containsExactly(266, 9);
        assertThat(answer.copy(278))
                .startsWith(tagged(1, 278, "c0000201") + tagged(1, 278, "c0000202") + tagged(2, 278, "c0000209"))
                .contains(tagged(3, 278, HERE));
        assertThat(answer.copy(277)).isEqualTo(port(1, 7) + port(2, 8) + port(3, 9));
        assertThat(answer.all(27)).map(DraftPacket.Item::data).containsOnly("00000078");
    }
}
