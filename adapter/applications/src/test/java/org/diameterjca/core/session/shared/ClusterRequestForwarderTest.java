package org.diameterjca.core.session.shared;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Request;
import org.diameterjca.core.cluster.ClusterRequestForwarder;
import org.diameterjca.core.cluster.FailureDetector;
import org.junit.jupiter.api.Test;

class ClusterRequestForwarderTest {
    @Test
    void aMemberSendsOnlyRarsAndAsrsForAnother() {
        MapGrid grid = new MapGrid(new HashMap<>());
        FailureDetector members = new FailureDetector(grid, "b.example", () -> 0, new Random(1));
        List<Integer> sent = new ArrayList<>();
        ClusterRequestForwarder forwarder = new ClusterRequestForwarder(
                grid,
                members,
                request -> {
                    sent.add(request.commandCode());
                    return new CompletableFuture<>();
                },
                Runnable::run,
                Duration.ofSeconds(1));

        List.of(265, 258, 271, 274, 275)
                .forEach(code ->
                        forwarder.ask(members.id(), Request.builder(1, code).build()));
        forwarder.poll();

        assertThat(sent).containsExactlyInAnyOrder(258, 274);
    }
}
