package org.diameterjca.core.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.diameterjca.core.testing.HexMessages.SAMPLE_DWR;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.cea;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dpr;
import static org.diameterjca.core.testing.HexMessages.dwr;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.util.concurrent.FastThreadLocal;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.WorkQueue;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.SocketPeer;
import org.diameterjca.core.testing.TestNodes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node on real TCP sockets on loopback. */
class NettyNetworkTest {
    private static final String SUCCESS = avp(268, 2001);

    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final Executor executor = task -> {
        Thread thread = new Thread(task);
        threads.add(thread);
        thread.start();
    };
    private Node node;

    private void start(String settings, Consumer<InboundTransaction> handler) throws IOException {
        node = TestNodes.start(
                SimulatedNode.config(settings.contains("listen=") ? settings : "listen=tcp://127.0.0.1:0 " + settings),
                executor);
        node.handlers().bind(SimulatedNode.logins(handler));
    }

    @AfterEach
    void everyThreadEnds() throws InterruptedException {
        if (node != null) {
            node.close();
        }
        for (Thread thread : threads) {
            thread.join(10_000);
            assertThat(thread.isAlive()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1"})
    void servesALoginAndNamesItsAddress(String host) throws IOException {
        InetAddress address = InetAddress.getByName(host);
        assumeTrue(NetworkInterface.getByInetAddress(address) != null, "No interface has " + host);
        start("listen=tcp://" + (host.contains(":") ? "[" + host + "]" : host) + ":0", SimulatedNode::succeed);
        try (SocketPeer peer = SocketPeer.connect(node)) {
            assertThat(peer.ask(cer("a.example")))
                    .contains(
                            SUCCESS,
                            avp(257, 0x40, (host.contains(":") ? "0002" : "0001") + hex(address.getAddress())));
            assertThat(peer.ask(aar(1, ""))).contains(SUCCESS);
        }
    }

    @Test
    void aMessageCutAtAnyOffsetGetsOneAnswer() throws IOException {
        start("ioThreads=1", SimulatedNode::succeed);
        String whole = SAMPLE_DWR.replace(" ", "");
        try (SocketPeer peer = SocketPeer.open(node, "a.example");
                SocketPeer other = SocketPeer.open(node, "c.example")) {
            for (int cut = 2; cut < whole.length(); cut += 2) {
                peer.write(whole.substring(0, cut));
                other.ask(SAMPLE_DWR); // the one loop has its turn to read the first part alone
                assertThat(peer.ask(whole.substring(cut))).contains(SUCCESS);
            }
            assertThat(SocketPeer.hopByHopId(peer.ask(dwr("a.example", 99)))).isEqualTo(99);
        }
    }

    @Test
    void threeMessagesInOneWriteGetThreeAnswers() throws IOException {
        start("", SimulatedNode::succeed);
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            peer.write(dwr("a.example", 1) + dwr("a.example", 2) + dwr("a.example", 3));
            assertThat(List.of(peer.read(), peer.read(), peer.read()))
                    .map(SocketPeer::hopByHopId)
                    .containsExactly(1, 2, 3);
        }
    }

    @Test
    void paddingStaysZeroAfterLongValues() throws IOException {
        start(
                "",
                transaction -> transaction.answer(
                        transaction
                                .request()
                                .answer(ResultCode.SUCCESS)
                                .add(Avps.USER_NAME, transaction.request().get(Avps.USER_NAME))
                                .build(),
                        "echo"));
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            for (int i = 0; i < 50; i++) {
                String name = avp(1, "x".repeat(i % 2 == 0 ? 9000 : 60_000));
                assertThat(peer.ask(aar(1, name))).endsWith(name);
                assertThat(peer.ask(aar(2, avp(1, "a")))).endsWith("000000014000000961000000");
            }
        }
    }

    @Test
    void anOversizeMessageIsRefusedFromItsHeaderAndSkipped() throws IOException {
        start("", SimulatedNode::succeed);
        String big = aar(1, avp(25, "x".repeat(1 << 20)));
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            assertThat(peer.ask(big.substring(0, 40))).contains(avp(268, 5015));
            assertThat(peer.ask(big.substring(40) + SAMPLE_DWR)).contains(SUCCESS);
        }
    }

    @Test
    void garbageGetsAResetWhileAnotherPeerIsServed() throws IOException {
        start("ioThreads=1", SimulatedNode::succeed);
        try (SocketPeer good = SocketPeer.open(node, "a.example");
                SocketPeer bad = SocketPeer.open(node, "c.example")) {
            bad.write(hex("GET / HTTP/1.1\r\nHost: b.example\r\n\r\n".getBytes(UTF_8)));
            assertThatThrownBy(bad::read).isInstanceOf(SocketException.class).hasMessageContaining("reset");
            assertThat(good.ask(aar(1, ""))).contains(SUCCESS);
        }
    }

    @Test
    void linksMoveBetweenLoopsWithoutLosingWhatFollowsTheCer() throws Exception {
        start(
                "ioThreads=3 peer.a.host=p0.example peer.b.host=p1.example peer.c.host=p2.example",
                SimulatedNode::succeed);
        inParallel(4, number -> {
            String host = "p" + number + ".example";
            for (int i = 0; i < 100; i++) {
                try (SocketPeer peer = SocketPeer.connect(node)) {
                    peer.write(cer(host) + aar(10, ""));
                    peer.write(aar(11, "") + dpr(host, 0));
                    assertThat(List.of(peer.read(), peer.read(), peer.read(), peer.read()))
                            .allMatch(answer -> answer.contains(SUCCESS))
                            .map(SocketPeer::hopByHopId)
                            .containsExactly(1, 10, 11, 2);
                }
            }
        });
    }

    @Test
    void manyThreadsSendAtOnceOnADialledConnection() throws Exception {
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
            start(
                    "ioThreads=2 peer.a.host=a.example peer.a.uri=aaa://127.0.0.1:" + server.getLocalPort(),
                    SimulatedNode::succeed);
            try (SocketPeer peer = new SocketPeer(server.accept())) {
                peer.write(cea(Message.decode(bytes(peer.read())), "a.example"));
                Queue<CompletableFuture<Answer>> logins = new LinkedBlockingQueue<>();
                inParallel(
                        8,
                        number -> IntStream.range(0, 100)
                                .forEach(i -> logins.add(node.send(
                                        AaRequest.builder()
                                                .destinationRealm("example")
                                                .build(),
                                        ofSeconds(60)))));
                List<Message> sent = new ArrayList<>();
                while (sent.size() < 800) {
                    sent.add(Message.decode(bytes(peer.read())));
                }
                assertThat(sent).extracting(Message::hopByHopId).doesNotHaveDuplicates();
                assertThat(sent).extracting(Message::endToEndId).doesNotHaveDuplicates();
                for (Message request : sent) {
                    peer.write(aaa(request, 2001, ""));
                }
                assertThat(logins)
                        .map(login -> login.join().get(Avps.SESSION_ID))
                        .hasSize(800)
                        .doesNotHaveDuplicates();
            }
        }
    }

    @Test
    void aBlockedHandlerHoldsUpNeitherWatchdogsNorOtherRequests() throws IOException {
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        WorkQueue<InboundTransaction> queue = new WorkQueue<>(executor, 2, 10, () -> transaction -> {
            if (transaction.request().hopByHopId() == 7) {
                release.join();
            }
            SimulatedNode.succeed(transaction);
        });
        queue.start();
        start("", queue::offer);
        try (SocketPeer peer = SocketPeer.open(node, "a.example")) {
            assertThat(SocketPeer.hopByHopId(peer.ask(aar(7, "") + aar(8, "")))).isEqualTo(8);
            assertThat(SocketPeer.hopByHopId(peer.ask(SAMPLE_DWR))).isEqualTo(1);
            release.complete(true);
            assertThat(SocketPeer.hopByHopId(peer.read())).isEqualTo(7);
        } finally {
            release.complete(true);
            queue.stop(ofSeconds(10));
        }
    }

    @Test
    void aPeerThatDoesNotReadIsPausedAndLosesNothing() throws IOException {
        AtomicInteger served = new AtomicInteger();
        start("ioThreads=1", transaction -> {
            served.incrementAndGet();
            transaction.answer(
                    transaction
                            .request()
                            .answer(ResultCode.SUCCESS)
                            .add(Avps.CLASS, new byte[64 << 10])
                            .build(),
                    "test");
        });
        int requests = 600;
        try (SocketPeer deaf = SocketPeer.open(node, "a.example");
                SocketPeer other = SocketPeer.open(node, "c.example")) {
            for (int i = 0; i < requests; i++) {
                deaf.write(aar(i, ""));
                other.ask(SAMPLE_DWR); // the one loop has its turn to read the request
            }
            assertThat(served.get()).isLessThan(requests / 2);
            for (int i = 0; i < requests; i++) {
                assertThat(SocketPeer.hopByHopId(deaf.read())).isEqualTo(i);
            }
        }
    }

    @Test
    void aConnectionOverTheLimitIsClosedUntilAPlaceIsFree() throws IOException {
        start("maxConnections=1", SimulatedNode::succeed);
        try (SocketPeer first = SocketPeer.open(node, "a.example");
                SocketPeer second = SocketPeer.connect(node)) {
            assertThatThrownBy(second::read).isInstanceOf(EOFException.class);
            assertThat(first.ask(SAMPLE_DWR)).contains(SUCCESS);
        }
        await().ignoreExceptions()
                .untilAsserted(() -> SocketPeer.open(node, "c.example").close());
    }

    @Test
    void closingSendsADprAndFreesThePort() throws IOException {
        start("ioThreads=2", SimulatedNode::succeed);
        String listen = "listen=" + node.listening().get(0);
        assertThatThrownBy(() -> TestNodes.start(SimulatedNode.config(listen), executor))
                .hasMessageStartingWith("Can't listen on " + node.listening().get(0));
        try (SocketPeer ungreeted = SocketPeer.connect(node);
                SocketPeer peer = SocketPeer.open(node, "a.example")) {
            CompletableFuture<?> closed = CompletableFuture.runAsync(node::close, executor);
            String request = peer.read();
            assertThat(request.substring(8)).startsWith("8000011a").contains(avp(273, 0));
            peer.write(answerTo(Message.decode(bytes(request)), "a.example"));
            closed.join();
            assertThatThrownBy(peer::read).isInstanceOf(EOFException.class);
            assertThatThrownBy(ungreeted::read).isInstanceOf(EOFException.class);
        }
        assertThat(SimulatedNode.failureOf(node.send(
                        AaRequest.builder().destinationRealm("example").build(), ofSeconds(1))))
                .isInstanceOf(NoRouteException.class);
        start(listen, SimulatedNode::succeed);
        SocketPeer.open(node, "a.example").close();
    }

    private interface Job {
        void run(int number) throws IOException;
    }

    private void inParallel(int count, Job job) throws Exception {
        List<Future<?>> jobs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int number = i;
            FutureTask<Integer> task = new FutureTask<>(() -> {
                job.run(number);
                return number;
            });
            executor.execute(task);
            jobs.add(task);
        }
        for (Future<?> each : jobs) {
            each.get();
        }
    }

    @Test
    void aNodeLeavesItsHostsPropertiesAndThreadLocalsAlone() throws IOException {
        FastThreadLocal<String> hosts = new FastThreadLocal<>();
        hosts.set("the host's");
        TestNodes.start(SimulatedNode.config("listen=tcp://127.0.0.1:0"), task -> new Thread(task).start())
                .close();
        assertThat(hosts.getAndSet(null)).isEqualTo("the host's");
        assertThat(System.getProperties().stringPropertyNames()).noneMatch(name -> name.startsWith("io.netty"));
    }

    @Test
    void atMaxConnectionsASilentSocketGivesWayButAPeerDoesNot() throws IOException {
        NodeConfig config =
                SimulatedNode.config("listen=tcp://127.0.0.1:0 maxConnections=2 shutdownTimeout=1ms ioThreads=1");
        try (Node full = TestNodes.start(
                        config, task -> new Thread(task).start(), SimulatedNode.logins(SimulatedNode::succeed));
                SocketPeer first = SocketPeer.open(full, "a.example");
                Socket silent = new Socket("127.0.0.1", full.listening().get(0).port())) {
            // The loop has registered the silent socket once it has answered this twice.
            first.ask(HexMessages.dwr("a.example", 1));
            first.ask(HexMessages.dwr("a.example", 2));
            try (SocketPeer second = SocketPeer.open(full, "c.example")) {
                assertThat(silent.getInputStream().read()).isEqualTo(-1);
                assertThat(first.ask(HexMessages.dwr("a.example", 3))).isNotEmpty();
                assertThat(second.ask(HexMessages.dwr("c.example", 1))).isNotEmpty();
            }
        }
    }
}
