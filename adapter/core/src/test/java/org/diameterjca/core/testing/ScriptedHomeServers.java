package org.diameterjca.core.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;

/**
 * Scripted servers of the realm home, configured as the peers h1, h2 and so on of a {@link SimulatedNode}, and a NAS.
 */
public final class ScriptedHomeServers {
    public final SimulatedNode simulated;
    public final ScriptedPeer nas;
    private final List<ScriptedPeer> servers = new ArrayList<>();

    /** The route "home" is there, for the settings to complete. */
    public ScriptedHomeServers(int count, String settings) {
        String peers = IntStream.rangeClosed(1, count)
                .mapToObj(i -> " peer.h%1$d.host=h%1$d.home ".formatted(i))
                .collect(Collectors.joining());
        simulated = new SimulatedNode(peers + "route.home.realm=home " + settings);
        nas = simulated.open("a.example");
        IntStream.rangeClosed(1, count).forEach(i -> servers.add(simulated.open("h" + i + ".home")));
    }

    /** Counted from 1. */
    public ScriptedPeer server(int number) {
        return servers.get(number - 1);
    }

    /** Connects a server again, and lets it prove itself by three watchdogs. */
    public void revive(int number) {
        String host = "h" + number + ".home";
        ScriptedPeer server = simulated.connect();
        servers.set(number - 1, server);
        server.send(HexMessages.cer(host));
        for (int round = 0; round < 3; round++) {
            simulated.advance(round == 0 ? Duration.ZERO : SimulatedNode.TW);
            Stream.concat(Stream.of(nas), servers.stream())
                    .forEach(peer -> peer.drain().stream()
                            .filter(Request.class::isInstance)
                            .forEach(dwr -> peer.send(HexMessages.answerTo(dwr, host))));
        }
    }

    /** The one server that has got a request answers it. Returns that server's number. */
    public int answer(int result, String more) {
        List<Integer> asked = new ArrayList<>();
        Map<ScriptedPeer, String> answers = new HashMap<>();
        for (int number = 1; number <= servers.size(); number++) {
            for (Message request : server(number).drain()) {
                asked.add(number);
                answers.put(server(number), RelayedMessages.reply(request, "h" + number + ".home", result, more));
            }
        }
        assertThat(asked).hasSize(1);
        answers.forEach(ScriptedPeer::send);
        return asked.get(0);
    }

    /** The NAS sends a request, which one server accepts. Returns that server's number. */
    public int serve(String request) {
        nas.send(request);
        int number = answer(2001, "");
        assertThat(RelayedMessages.resultOf(nas.only())).isEqualTo(2001);
        return number;
    }

    /** A login of the node's own. */
    public CompletableFuture<Answer> send() {
        return simulated.send(AaRequest.builder().destinationRealm("home").build(), Duration.ofSeconds(10));
    }
}
