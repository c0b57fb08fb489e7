package org.diameterjca.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.inbound.ProxyTransaction;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.TestPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The configurations in docs/reference/routing.md and docs/how-to/tls.md. */
class ManualTest {
    private static final Path DOCS = Path.of("..", "..", "docs");

    private final Simulation simulation = new Simulation();

    @TempDir
    Path folder;

    /** The first configuration after the heading. */
    private NodeConfig config(String page, String heading) throws Exception {
        Matcher block = Pattern.compile("(?ms)^#+ " + heading + "$.*?^```properties$(.*?)^```")
                .matcher(Files.readString(DOCS.resolve(page)));
        assertThat(block.find()).as(heading).isTrue();
        return TestPlugins.settings()
                .addFile(Files.writeString(folder.resolve("node.properties"), block.group(1)))
                .parse();
    }

    private Node start(String role) throws Exception {
        return simulation.start(config("reference/routing.md", role), new Random(1));
    }

    @ParameterizedTest
    @CsvSource({"Relay, nas.example.net", "Proxy, nas.example.net", "Redirect agent, ''"})
    void theClientReachesTheServerThroughEachAgent(String role, String routeRecord) throws Exception {
        List<Request> served = new ArrayList<>();
        start("Server").handlers().bind(SimulatedNode.logins(transaction -> {
            served.add(transaction.request());
            SimulatedNode.succeed(transaction);
        }));
        Node agent = start(role);
        if (role.equals("Proxy")) {
            agent.handlers()
                    .bind(List.of(
                            SimulatedNode.inTransit(Application.parse("1"), HexMessages.AAR, "proxy", transaction -> {
                                ProxyTransaction transit = agent.transit(transaction);
                                transit.forward(transaction.request()).thenAccept(transit::answer);
                            })));
        }
        Node client = start("Client");
        simulation.loop().advance(SimulatedNode.SETTLING);

        CompletableFuture<Answer> login =
                client.send(AaRequest.builder().userName("alice@example.com").build(), Duration.ofSeconds(1));
        simulation.loop().settle();
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
        assertThat(served)
                .map(request -> String.join(" ", request.getAll(Avps.ROUTE_RECORD)))
                .containsExactly(routeRecord);
    }

    @Test
    void theOtherConfigurationsSayWhatThePagesClaim() throws Exception {
        assertThat(config("reference/routing.md", "Discovery").get(RouteSettings.ROUTES))
                .singleElement()
                .matches(RouteConfig::discovery);
        NodeConfig tls = config("how-to/tls.md", "TLS");
        assertThat(tls.get(PeerSettings.DEFAULT_POLICY).requireTls()).isTrue();
        assertThat(tls.get(PeerSettings.PEERS).values())
                .map(peer -> peer.policy().requireTls())
                .containsExactly(true, false);
    }
}
