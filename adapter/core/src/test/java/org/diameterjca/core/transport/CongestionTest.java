package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.core.testing.TestNodes;
import org.junit.jupiter.api.Test;

class CongestionTest {
    /** Its window never fills, because each request times out, but what it hasn't read stays in memory. */
    @Test
    void aPeerThatDoesNotReadRequestsGetsNoMore() throws Exception {
        ExecutorService threads = Executors.newCachedThreadPool();
        Request large = AaRequest.builder()
                .destinationRealm("example")
                .addClass(new byte[1_000_000])
                .build();
        try (Node node = TestNodes.start(SimulatedNode.config("listen=tcp://127.0.0.1:0 applications=1"), threads);
                SocketPeer peer = SocketPeer.open(node, "a.example")) {
            peer.ask(HexMessages.SAMPLE_DWR);
            Supplier<Throwable> send = () -> catchThrowable(() -> node.sendAndWait(large, Duration.ofMillis(1)));
            long taken = Stream.generate(send)
                    .limit(200)
                    .takeWhile(RequestTimeoutException.class::isInstance)
                    .count();
            assertThat(taken).as("16 MiB, and what the kernel buffers").isBetween(16L, 60L);
            assertThat(send.get()).isInstanceOf(OverloadException.class);

            for (int i = 0; i < taken; i++) {
                peer.read();
            }
            await().until(() -> send.get() instanceof RequestTimeoutException);
        } finally {
            threads.shutdown();
        }
    }
}
