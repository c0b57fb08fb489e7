package org.diameterjca.core.peer;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.cea;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 6733 section 5.6.4. */
class ElectionTest {
    @ParameterizedTest
    @CsvSource({"a.example, true", "A.EXAMPLE, true", "c.example, false", "C.example, false", "b.example.net, false"})
    void theGreaterHostClosesTheConnectionItStarted(String host, boolean nodeWins) {
        SimulatedNode simulated = new SimulatedNode(SimulatedNode.dialled(host));
        simulated.advance(SimulatedNode.SETTLING);
        ScriptedPeer byNode = simulated.acceptDial();
        Request cer = byNode.expect(HexMessages.CER);
        ScriptedPeer byPeer = simulated.connect().send(cer(host));
        if (nodeWins) {
            assertThat(((Answer) byPeer.only()).isSuccess()).isTrue();
        } else {
            assertThat(byPeer.drain()).isEmpty();
            byNode.send(cea(cer, host));
        }
        assertThat(byNode.isClosed()).isEqualTo(nodeWins);
        assertThat(byPeer.isClosed()).isEqualTo(!nodeWins);
        assertThat((nodeWins ? byPeer : byNode).ask(aar(1, "")).isSuccess()).isTrue();
    }

    @Test
    void twoNodesThatDialAtOnceStayConnected() throws IOException {
        Simulation simulation = new Simulation();
        List<Node> nodes = new ArrayList<>();
        for (String names : List.of("a 1 b 2", "b 2 a 1")) {
            String settings = "originHost=%s.example listen=tcp://127.0.0.1:%s peer.p.host=%s.example "
                    + "peer.p.uri=aaa://127.0.0.1:%s";
            Node node = simulation.start(
                    SimulatedNode.config(settings.formatted((Object[]) names.split(" "))), new Random(1));
            node.handlers().bind(SimulatedNode.logins(SimulatedNode::succeed));
            nodes.add(node);
        }
        for (Duration wait : List.of(SimulatedNode.SETTLING, Duration.ofHours(1))) {
            simulation.loop().advance(wait);
            for (Node node : nodes) {
                CompletableFuture<Answer> login = node.send(
                        AaRequest.builder().destinationRealm("example").build(), ofSeconds(1));
                simulation.loop().settle();
                assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
            }
        }
        List<CompletableFuture<?>> stops =
                List.of(nodes.get(0).disconnect(), nodes.get(1).disconnect());
        simulation.loop().settle();
        assertThat(stops).as("crossing DPRs need no timeout").allMatch(CompletableFuture::isDone);
    }
}
