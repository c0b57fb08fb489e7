package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.TestKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlsPortsTest {
    private final Simulation simulation = new Simulation();

    private Node start(String settings) throws IOException {
        String keys = TestKeys.shared().settings("b.example").replace(" secure", " tls");
        return simulation.start(SimulatedNode.config(keys + settings), SimulatedNode.withoutJitter());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tls://h                 | [tls://h:5868, tls://h:5658]
            tls-sctp://h,[::1]      | [tls-sctp://h,[::1]:5868, tls-sctp://h,[::1]:5658]
            tls://h:5658            | [tls://h:5658]
            tls://h:5868 tls://h    | [tls://h:5868, tls://h:5658]
            tls://h tcp://h:5868    | [tls://h:5658, tcp://h:5868]
            tls://h sctp://h:5868   | [tls://h:5868, tls://h:5658, sctp://h:5868]
            """)
    void tlsWithNoPortListensOnBoth(String listen, String addresses) {
        assertThat(ListenAddress.parseAll(listen)).hasToString(addresses);
    }

    @ParameterizedTest
    @CsvSource({"5868, 5658", "5658, 5868"})
    void oneFreePortIsEnough(int taken, int free) throws IOException {
        simulation.listen(taken, DialAttempt::refuse);
        assertThat(start("listen=tls://127.0.0.1").listening())
                .extracting(ListenAddress::port)
                .containsExactly(free);
        assertThatThrownBy(() -> start("listen=tls://127.0.0.1")).hasMessageContaining("in use");
    }

    @Test
    void aWrittenPortMustBeFree() throws IOException {
        simulation.listen(5868, DialAttempt::refuse);
        assertThatThrownBy(() -> start("listen=tls://127.0.0.1:5868")).hasMessageContaining("5868 is in use");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            aaas://127.0.0.1       | [5868, 5658]
            AAAS://[::1]           | [5868, 5658]
            aaas://127.0.0.1:5868  | [5868]
            aaas://[::1]:5658      | [5658]
            """)
    void aPeerWithNoPortIsDialledAtBoth(String uri, String ports) throws IOException {
        List<Integer> dialled = new ArrayList<>();
        for (int port : List.of(5868, 5658)) {
            simulation.listen(port, attempt -> {
                dialled.add(port);
                attempt.refuse();
            });
        }
        start("peer.a.host=a.example peer.a.uri=" + uri).handlers().bind(SimulatedNode.logins(SimulatedNode::succeed));
        simulation.loop().advance(Duration.ofSeconds(1));
        assertThat(dialled).hasToString(ports);
    }

    @Test
    void theToolDialsBoth() throws ConfigException {
        String keys = TestKeys.shared().settings("b.example").replace(" secure", " tls");
        assertThat(SimulatedNode.source(keys)
                        .parseForTool("aaas://h")
                        .get(PeerSettings.PEERS)
                        .values()
                        .iterator()
                        .next()
                        .uris())
                .extracting(DiameterUri::port)
                .containsExactly(5868, 5658);
    }
}
