package org.diameterjca.interop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A client, two proxies and two home servers (draft-calhoun-diameter-impl-guide-04 section 2.4), killed under load. */
@Tag("slow")
class RedundancyIT {
    private static final int IN_FLIGHT = 64;
    private static final String COMMON =
            " acceptPeers=*.example.net *.example.com watchdogInterval=6s reconnectInterval=200ms ioThreads=1 ";
    private static final List<String> PATHS = List.of("p1 h1", "p1 h2", "p2 h1", "p2 h2");

    private final Map<String, Integer> ports = new HashMap<>();
    private final Map<String, PartnerProcess> running = new HashMap<>();
    private final Map<String, LongAdder> answersByPath = new ConcurrentHashMap<>();
    private final Queue<String> wrong = new ConcurrentLinkedQueue<>();
    private final Set<String> unanswered = ConcurrentHashMap.newKeySet();
    private final AtomicLong sent = new AtomicLong();
    private final LongAdder failedOver = new LongAdder();
    private volatile boolean loaded = true;

    @AfterEach
    void killAll() {
        loaded = false;
        running.values().forEach(PartnerProcess::close);
    }

    @Test
    void everyRequestGetsOneAnswer() throws Exception {
        for (String name : List.of("h1", "h2", "p1", "p2")) {
            ports.put(name, Protocol.TCP.freePort());
            start(name);
        }
        try (TestNode client =
                new TestNode("originHost=nas.example.net originRealm=example.net" + COMMON + route("p1", "p2"))) {
            await().atMost(TestNode.PATIENCE)
                    .ignoreExceptions()
                    .until(() -> client.sendAndWait(login("warm-up;" + System.nanoTime()))
                            .isSuccess());
            IntStream.range(0, IN_FLIGHT).forEach(i -> sendNext(client));
            awaitTraffic(PATHS);
            kill("p1", "p2 h1", "p2 h2");
            kill("h1", "p2 h2");
            start("h1");
            start("p1");
            awaitTraffic(PATHS);
            kill("p2", "p1 h1", "p1 h2");
            kill("h2", "p1 h1");
            loaded = false;
            await().atMost(TestNode.PATIENCE).until(unanswered::isEmpty);
            assertThat(client.node().status().drops()).containsEntry("answer_unexpected", 0L);
        }
        assertThat(wrong).isEmpty();
        assertThat(answersByPath.values().stream().mapToLong(LongAdder::sum).sum())
                .isEqualTo(sent.get());
        System.out.println(sent + " requests, of which " + failedOver + " ran at a server with the T bit");
        assertThat(failedOver.sum()).isPositive();
    }

    private static String host(String name) {
        return name + (name.startsWith("p") ? ".example.net" : ".example.com");
    }

    private String route(String one, String other) {
        return Stream.of(one, other)
                        .map(name -> "peer.%1$s.host=%2$s peer.%1$s.uri=aaa://127.0.0.1:%3$d "
                                .formatted(name, host(name), ports.get(name)))
                        .collect(Collectors.joining())
                + "route.home.realm=example.com route.home.peers=" + one + "+" + other;
    }

    private void start(String name) throws Exception {
        String settings = "originHost=" + host(name) + " originRealm="
                + host(name).substring(3) + " listen=tcp://127.0.0.1:" + ports.get(name) + COMMON
                + (name.startsWith("p") ? route("h1", "h2") + " route.home.action=proxy" : "");
        running.put(name, NodeMain.start(settings));
    }

    private void kill(String name, String... pathsLeft) {
        running.remove(name).close();
        awaitTraffic(List.of(pathsLeft));
    }

    private void awaitTraffic(List<String> paths) {
        Map<String, Long> before = paths.stream()
                .collect(Collectors.toMap(path -> path, path -> answers(path).sum()));
        await().atMost(Duration.ofSeconds(45))
                .until(() -> !wrong.isEmpty()
                        || paths.stream().allMatch(path -> answers(path).sum() > before.get(path) + 500));
        assertThat(wrong).isEmpty();
    }

    private LongAdder answers(String path) {
        return answersByPath.computeIfAbsent(path, key -> new LongAdder());
    }

    private static Request login(String session) {
        return AaRequest.builder()
                .userName(Partner.USER)
                .set(Avps.SESSION_ID, session)
                .build();
    }

    private void sendNext(TestNode client) {
        String session = "nas.example.net;" + sent.incrementAndGet();
        unanswered.add(session);
        client.send(login(session)).whenComplete((answer, failure) -> {
            if (failure != null
                    || !answer.isSuccess()
                    || !answer.get(Avps.SESSION_ID).equals(session)
                    || answer.has(Avps.PROXY_INFO)) {
                wrong.add(session + ": " + (failure != null ? failure : answer));
                return;
            }
            answers(new String(answer.get(Avps.CLASS), UTF_8).substring(0, 2) + " "
                            + answer.get(Avps.ORIGIN_HOST).substring(0, 2))
                    .increment();
            failedOver.add(answer.get(Avps.REPLY_MESSAGE).equals("again") ? 1 : 0);
            if (loaded) {
                sendNext(client);
            }
            unanswered.remove(session);
        });
    }
}
