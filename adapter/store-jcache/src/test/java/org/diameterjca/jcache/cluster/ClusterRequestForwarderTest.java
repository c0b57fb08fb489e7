package org.diameterjca.jcache.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Request;
import org.diameterjca.jcache.grid.ClusterRequestForwarder;
import org.diameterjca.jcache.grid.FailureDetector;
import org.junit.jupiter.api.Test;

class ClusterRequestForwarderTest {
    @Test
    void aMemberSendsOnlyRarsAndAsrsForAnother() {
        MapGrid grid = new MapGrid(new HashMap<>());
        List<Integer> sent = new ArrayList<>();
        ClusterRequestForwarder forwarder = new ClusterRequestForwarder(
                grid,
                new FailureDetector(grid, "one", "b.example", () -> 0),
                request -> {
                    sent.add(request.commandCode());
                    return new CompletableFuture<>();
                },
                Runnable::run,
                Duration.ofSeconds(1));

        List.of(265, 258, 271, 274, 275)
                .forEach(code -> forwarder.ask("one", Request.builder(1, code).build()));
        forwarder.poll();

        assertThat(sent).containsExactlyInAnyOrder(258, 274);
    }
}
