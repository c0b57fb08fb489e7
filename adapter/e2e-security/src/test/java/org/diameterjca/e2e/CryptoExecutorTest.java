package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.Socket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.e2e.signature.CryptoExecutor;
import org.junit.jupiter.api.Test;

class CryptoExecutorTest {
    private final List<Runnable> threads = new ArrayList<>();
    private final List<String> done = new ArrayList<>();
    private final CryptoExecutor workers = new CryptoExecutor(threads::add, 2);

    @Test
    void aFloodRefusesAndDelaysOnlyItsOwnSource() {
        for (int i = 0; i < CryptoExecutor.MAX_PER_LANE; i++) {
            workers.offer("flood", 100, () -> done.add("flood"));
        }
        CompletableFuture<?> oneMore = workers.offer("flood", 100, () -> done.add("flood"));
        workers.offer("other", 100, () -> done.add("other"));
        workers.submit(() -> done.add("answer"));

        assertThat(done).as("what ran on the caller's thread").isEmpty();
        assertThat(threads).hasSize(2);
        threads.forEach(Runnable::run);
        assertThat(SimulatedNode.failureOf(oneMore)).isInstanceOf(OverloadException.class);
        assertThat(done).startsWith("answer", "flood", "other").hasSize(CryptoExecutor.MAX_PER_LANE + 2);
    }

    @Test
    void largeMessagesFillALaneSooner() {
        workers.offer("flood", 16 << 20, () -> 1);

        assertThat(workers.offer("flood", 100, () -> 1)).isCompletedExceptionally();
    }

    @Test
    void aFailureFailsOnlyItsOwnWorkAndIdleWorkersGiveTheirThreadsBack() {
        CompletableFuture<Integer> failing = workers.submit(() -> Integer.parseInt("x"));
        CompletableFuture<Integer> next = workers.submit(() -> 1);
        List.copyOf(threads).forEach(Runnable::run);
        workers.submit(() -> 2);

        assertThat(failing).isCompletedExceptionally();
        assertThat(next).isCompletedWithValue(1);
        assertThat(threads).hasSize(3);
    }

    /** On real sockets and loops, with every thread but the loop's withheld. */
    @Test
    void aWatchdogIsAnsweredWhileARequestWaitsForPublicKeyWork() throws Exception {
        E2eSimulation net = new E2eSimulation();
        net.zero = Instant.now();
        Request record = net.startNas("").send(E2eSimulation.record());
        // The network asks for its first worker, and then for its loop.
        CompletableFuture<Runnable> worker = new CompletableFuture<>();
        Executor host = task -> {
            if (!worker.complete(task)) {
                new Thread(task).start();
            }
        };
        NodeConfig config = SimulatedNode.config(
                "originHost=aaa.example.com originRealm=example.com listen=tcp://127.0.0.1:0 ioThreads=1"
                        + " shutdownTimeout=1ms secureRealm.v.realm=example.net"
                        + net.keys.settings(E2eSimulation.HOME));
        try (Node home = TestNodes.start(config, host, SimulatedNode.logins(SimulatedNode::succeed));
                SocketPeer proxy = new SocketPeer(
                        new Socket("127.0.0.1", home.listening().get(0).port()))) {
            proxy.ask(HexMessages.cer("proxy.example"));
            proxy.write(HexMessages.hex(DishonestProxy.change(record, Avps.ACCOUNTING_INPUT_OCTETS.of(1L))
                    .encode()));

            assertThat(Message.decode(HexMessages.bytes(proxy.ask(HexMessages.dwr("proxy.example", 5))))
                            .commandCode())
                    .isEqualTo(HexMessages.DWR);
            host.execute(worker.join());
            assertThat(Message.decode(HexMessages.bytes(proxy.read())).get(Avps.ERROR_MESSAGE))
                    .startsWith("The signature of nas.example.net doesn't match");
        }
    }
}
