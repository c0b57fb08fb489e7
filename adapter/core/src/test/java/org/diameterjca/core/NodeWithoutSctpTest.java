package org.diameterjca.core;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NodeWithoutSctpTest {
    private static final String PROBLEM = "SCTP is not available here";

    private final Simulation simulation = new Simulation();

    private Node start(String settings) throws IOException {
        return simulation.start(SimulatedNode.config("applications=1 " + settings), new Random(1), PROBLEM);
    }

    @Test
    void oneLineSaysSoAndTcpCarriesOn() throws IOException {
        List<DialAttempt> dials = new ArrayList<>();
        simulation.listen(3, dials::add);
        try (LogLines log = new LogLines("node")) {
            Node node = start("listen=sctp://127.0.0.1:1 tcp://127.0.0.1:2 peer.a.host=a.example "
                    + "peer.a.uri=aaa://127.0.0.1:3;transport=sctp");
            simulation.loop().advance(ofSeconds(100));
            assertThat(log.lines())
                    .filteredOn(line -> line.contains(PROBLEM))
                    .singleElement()
                    .asString()
                    .contains("sctp://127.0.0.1:1", "aaa://127.0.0.1:3");
            assertThat(node.listening()).hasToString("[tcp://127.0.0.1:2]");
        }
        assertThat(dials).isEmpty();
        assertThat(simulation.connect(2).ask(cer("a.example")).isSuccess()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"listen=sctp://127.0.0.1", "listen= peer.a.host=a peer.a.uri=aaa://127.0.0.1;transport=sctp"})
    void aNodeWithOnlySctpFailsToStart(String settings) {
        assertThatThrownBy(() -> start(settings))
                .isInstanceOf(IOException.class)
                .hasMessage("No configured transport is usable. " + PROBLEM);
    }
}
