package org.diameterjca.core.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.diameterjca.core.transport.EventLoop;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The queue's real threads. */
class DeliveryWorkersTest {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Void> release = new CompletableFuture<>();
    private Node node;
    private DeliveryQueue<String> queue;

    private void start(int workers, boolean batches, Consumer<InboundTransaction> handler) throws IOException {
        node = TestNodes.start(SimulatedNode.config("listen=tcp://127.0.0.1:0 ioThreads=2 requestTimeout=1h"), threads);
        queue = node.newDeliveryQueue(
                threads,
                new DeliveryLimits(workers, 100_000, 16, Duration.ofHours(1)),
                () -> batch -> batch.forEach(request -> request.transaction().deliverTo(handler)));
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"),
                        265,
                        null,
                        "logins",
                        false,
                        queue.admission("logins", batches, batches))));
        queue.start();
    }

    @AfterEach
    void everyWorkerEnds() throws InterruptedException {
        release.complete(null);
        queue.close();
        node.close();
        threads.shutdown();
        assertThat(threads.awaitTermination(20, TimeUnit.SECONDS)).isTrue();
    }

    private CompletableFuture<Answer> send(String session, long port, EventLoop loop) {
        return node.inject(
                AaRequest.builder()
                        .sessionId(session)
                        .destinationRealm("example")
                        .nasPort(port)
                        .build(),
                LocalRequestSource.unlimited("test", loop, node.config()));
    }

    @RepeatedTest(5)
    void requestsThatBlockAfterARunOfQuickOnesSpreadOverAllWorkers() throws IOException {
        AtomicInteger blocked = new AtomicInteger();
        start(8, false, transaction -> {
            if (transaction.request().get(Avps.NAS_PORT) == 1) {
                blocked.incrementAndGet();
                release.join();
            }
            SimulatedNode.succeed(transaction);
        });
        EventLoop loop = node.network().nextLoop();
        IntStream.range(0, 5000)
                .mapToObj(i -> send("quick" + i, 0, loop))
                .toList()
                .forEach(CompletableFuture::join);
        IntStream.range(0, 7).forEach(i -> send("blocks" + i, 1, loop));
        assertThat(send("last", 0, loop).join().isSuccess()).isTrue();
        await().until(() -> blocked.get() == 7);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void eachSessionsRequestsComeOnceAndInOrder(boolean batches) throws IOException {
        Map<String, AtomicLong> lastPort = new ConcurrentHashMap<>();
        start(8, batches, transaction -> {
            long port = transaction.request().get(Avps.NAS_PORT);
            AtomicLong last =
                    lastPort.computeIfAbsent(transaction.request().get(Avps.SESSION_ID), id -> new AtomicLong());
            boolean inOrder = last.get() == port;
            if (port % 16 == 0) {
                Thread.yield();
            }
            inOrder &= last.compareAndSet(port, port + 1);
            transaction.answer(
                    transaction
                            .request()
                            .answer(inOrder ? ResultCode.SUCCESS : ResultCode.UNABLE_TO_COMPLY)
                            .build(),
                    "test");
        });
        List<EventLoop> loops =
                List.of(node.network().nextLoop(), node.network().nextLoop());
        assertThat(IntStream.range(0, 20_000)
                        .mapToObj(i -> send("s" + i % 50, i / 50, loops.get(i % 2)))
                        .toList())
                .allMatch(answer -> answer.join().isSuccess());
    }
}
