package org.diameterjca.core.peer;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.cea;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dpr;
import static org.diameterjca.core.testing.HexMessages.dwr;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row of RFC 6733 section 5.6: the actions as the peer sees them, and the next state. */
class PeerTableTest {
    private static final Set<String> UNSEEN =
            Set.of("R-Accept", "Process-CER", "Process-CEA", "Process-DWR", "Process-DWA", "Elect", "Cleanup");

    private static final Map<String, List<String>> WAY_TO = Map.of(
            "Closed", List.of(),
            "Wait-Conn-Ack", List.of("Start"),
            "Wait-I-CEA", List.of("Start", "I-Rcv-Conn-Ack"),
            "Wait-Conn-Ack/Elect", List.of("Start", "R-Conn-CER"),
            "Wait-Returns", List.of("Start", "I-Rcv-Conn-Ack", "R-Conn-CER"),
            "R-Open", List.of("R-Conn-CER"),
            "I-Open", List.of("Start", "I-Rcv-Conn-Ack", "I-Rcv-CEA"));

    private final Map<String, ScriptedPeer> links = new HashMap<>();
    private final Map<String, Message> lastRequests = new HashMap<>();
    private final Set<String> seen = new HashSet<>();
    private String host;
    private SimulatedNode simulated;
    private boolean openedByCea;

    @ParameterizedTest(name = "{0}, {1}")
    @CsvSource(delimiter = '|', textBlock = """
            Closed              | Start           | I-Snd-Conn-Req                 | Wait-Conn-Ack
            Closed              | R-Conn-CER      | R-Accept Process-CER R-Snd-CEA | R-Open
            Wait-Conn-Ack       | I-Rcv-Conn-Ack  | I-Snd-CER                      | Wait-I-CEA
            Wait-Conn-Ack       | I-Rcv-Conn-Nack | Cleanup                        | Closed
            Wait-Conn-Ack       | R-Conn-CER      | R-Accept Process-CER           | Wait-Conn-Ack/Elect
            Wait-Conn-Ack       | Timeout         | Error                          | Closed
            Wait-I-CEA          | I-Rcv-CEA       | Process-CEA                    | I-Open
            Wait-I-CEA          | R-Conn-CER      | R-Accept Process-CER Elect     | Wait-Returns
            Wait-I-CEA          | I-Peer-Disc     | I-Disc                         | Closed
            Wait-I-CEA          | I-Rcv-Non-CEA   | Error                          | Closed
            Wait-I-CEA          | Timeout         | Error                          | Closed
            Wait-Conn-Ack/Elect | I-Rcv-Conn-Ack  | I-Snd-CER Elect                | Wait-Returns
            Wait-Conn-Ack/Elect | I-Rcv-Conn-Nack | R-Snd-CEA                      | R-Open
            Wait-Conn-Ack/Elect | R-Peer-Disc     | R-Disc                         | Wait-Conn-Ack
            Wait-Conn-Ack/Elect | R-Conn-CER      | R-Reject                       | Wait-Conn-Ack/Elect
            Wait-Conn-Ack/Elect | Timeout         | Error                          | Closed
            Wait-Returns        | Win-Election    | I-Disc R-Snd-CEA               | R-Open
            Wait-Returns        | I-Peer-Disc     | I-Disc R-Snd-CEA               | R-Open
            Wait-Returns        | I-Rcv-CEA       | R-Disc                         | I-Open
            Wait-Returns        | R-Peer-Disc     | R-Disc                         | Wait-I-CEA
            Wait-Returns        | R-Conn-CER      | R-Reject                       | Wait-Returns
            Wait-Returns        | Timeout         | Error                          | Closed
            R-Open              | Send-Message    | R-Snd-Message                  | R-Open
            R-Open              | R-Rcv-Message   | Process                        | R-Open
            R-Open              | R-Rcv-DWR       | Process-DWR R-Snd-DWA          | R-Open
            R-Open              | R-Rcv-DWA       | Process-DWA                    | R-Open
            R-Open              | R-Conn-CER      | R-Reject                       | R-Open
            R-Open              | Stop            | R-Snd-DPR                      | Closing
            R-Open              | R-Rcv-DPR       | R-Snd-DPA                      | Closing
            R-Open              | R-Peer-Disc     | R-Disc                         | Closed
            I-Open              | Send-Message    | I-Snd-Message                  | I-Open
            I-Open              | I-Rcv-Message   | Process                        | I-Open
            I-Open              | I-Rcv-DWR       | Process-DWR I-Snd-DWA          | I-Open
            I-Open              | I-Rcv-DWA       | Process-DWA                    | I-Open
            I-Open              | R-Conn-CER      | R-Reject                       | I-Open
            I-Open              | Stop            | I-Snd-DPR                      | Closing
            I-Open              | I-Rcv-DPR       | I-Snd-DPA                      | Closing
            I-Open              | I-Peer-Disc     | I-Disc                         | Closed
            Closing             | I-Rcv-DPA       | I-Disc                         | Closed
            Closing             | R-Rcv-DPA       | R-Disc                         | Closed
            Closing             | Timeout         | Error                          | Closed
            Closing             | I-Peer-Disc     | I-Disc                         | Closed
            Closing             | R-Peer-Disc     | R-Disc                         | Closed
            """)
    void followsTheRow(String state, String event, String actions, String next) {
        // An election is won as Wait-Returns is entered, so that row's event is the last step of the way there.
        boolean wins = event.equals("Win-Election");
        host = wins ? "a.example" : "c.example";
        simulated = new SimulatedNode(SimulatedNode.dialled(host));
        reach(wins ? "Wait-I-CEA" : state, event);

        raise(wins ? "R-Conn-CER" : event);
        if (state.endsWith("-Open") && event.equals("R-Conn-CER")) {
            // The rejection waits until the open connection has proved to be alive.
            ScriptedPeer open = links.get(state.substring(0, 1));
            open.send(HexMessages.answerTo(open.expect(HexMessages.DWR), host));
        }

        assertThat(look())
                .containsExactlyInAnyOrderElementsOf(Stream.of(actions.split(" "))
                        .filter(action -> !UNSEEN.contains(action))
                        .toList());
        if (next.endsWith("-Open")) {
            simulated.login();
            links.get(next.substring(0, 1)).expect(HexMessages.AAR);
        }
        if (!event.matches(".*(Message|DWR|DWA)")) {
            PeerStateMachine.Event own =
                    PeerStateMachine.Event.valueOf(constant(event.replaceFirst("^.-(Rcv-DP.)", "$1")));
            assertThat(PeerStateMachine.row(PeerStateMachine.State.valueOf(constant(state)), own)
                            .next()
                            .name())
                    .isEqualTo(constant(next));
        }
    }

    private static String constant(String name) {
        return name.replaceAll("[-/]", "_").toUpperCase(Locale.ROOT);
    }

    private void reach(String state, String event) {
        boolean closing = state.equals("Closing");
        List<String> way = new ArrayList<>(WAY_TO.get(closing ? (event.startsWith("R") ? "R-Open" : "I-Open") : state));
        if (closing) {
            way.add("Stop");
        }
        if (event.endsWith("DWA")) {
            way.add("Tw");
        }
        for (String step : way) {
            raise(step);
            look();
        }
    }

    private void raise(String event) {
        String side = event.substring(0, 1);
        ScriptedPeer link = links.get(side);
        switch (event.replaceFirst("^[IR]-", "")) {
            case "Start" -> simulated.advance(SimulatedNode.SETTLING);
            case "Timeout" -> simulated.advance(ofSeconds(10));
            case "Tw" -> simulated.advance(SimulatedNode.TW);
            case "Stop" -> simulated.node().disconnect();
            case "Send-Message" -> simulated.login();
            case "Conn-CER" ->
                links.put(
                        link == null && !openedByCea ? "R" : "second",
                        simulated.connect().send(cer(host)));
            case "Rcv-Conn-Ack" -> links.put("I", simulated.acceptDial());
            case "Rcv-Conn-Nack" -> simulated.dials.remove().refuse();
            case "Rcv-CEA" -> {
                link.send(cea(lastRequests.get(side), host));
                openedByCea = true;
            }
            case "Rcv-Non-CEA", "Rcv-DWR" -> link.send(dwr(host, 5));
            case "Rcv-DWA", "Rcv-DPA" -> link.send(answerTo(lastRequests.get(side), host));
            case "Rcv-DPR" -> link.send(dpr(host, 0));
            case "Rcv-Message" -> link.send(aar(5, ""));
            case "Peer-Disc" -> link.close();
            default -> throw new IllegalArgumentException(event);
        }
        simulated.advance(Duration.ZERO);
    }

    /** The actions since the last look, by the RFC's names. */
    private Set<String> look() {
        Set<String> actions = new HashSet<>();
        if (!simulated.dials.isEmpty()) {

            actions.add(simulated.dials.element().isCancelled() ? "Error" : "I-Snd-Conn-Req");
        }
        links.forEach((side, link) -> {
            List<Message> messages = link.drain();
            if (side.equals("second")) {
                assertThat(messages).singleElement().matches(cea -> !((Answer) cea).isSuccess());
                actions.add(link.isClosed() ? "R-Reject" : "a second connection");
                return;
            }
            messages.forEach(message -> actions.add(sending(side, message)));
            switch (link.link().otherEnding()) {
                case CLOSED -> actions.add(side + "-Disc");
                case ABORTED -> actions.add("Error");
                case NONE -> {}
            }
        });
        if (actions.contains("Error")) {
            assertThat(links.values()).allMatch(ScriptedPeer::isClosed);
        }
        actions.removeAll(seen);
        seen.addAll(actions);
        return actions;
    }

    private String sending(String side, Message message) {
        boolean request = message instanceof Request;
        if (request) {
            lastRequests.put(side, message);
        } else {
            assertThat(((Answer) message).isSuccess()).isTrue();
        }
        if (message.commandCode() == HexMessages.AAR) {
            return request ? side + "-Snd-Message" : "Process";
        }
        return side + "-Snd-" + Map.of(257, "CE", 280, "DW", 282, "DP").get(message.commandCode())
                + (request ? "R" : "A");
    }
}
