package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** No acknowledged record is lost or doubled, whatever is killed. */
@Tag("slow")
class DurabilityIT {
    private static final int SESSIONS = 8;
    private static final int BEFORE_THE_KILL = 1500;
    private static final Pattern NUMBER = Pattern.compile("\"number\":(\\d+)");

    private final Path data = Folders.create("data");

    @Test
    void onH2() throws Exception {
        killAndRestart(nas -> {});
    }

    @Test
    void onPostgreSql() throws Exception {
        try (PostgreSql database = new PostgreSql()) {
            killAndRestart(
                    nas -> {
                        database.stop();
                        assertThat(nas.resultOf(TestNas.record("outage", 0).build()))
                                .isEqualTo(4002);
                        assertThat(nas.resultOf(
                                        TestNas.login("alice@example.com").build()))
                                .isEqualTo(2001);
                        database.start();
                        await().atMost(TestNas.PATIENCE)
                                .until(() ->
                                        nas.resultOf(TestNas.record("outage", 0).build()) == 2001);
                    },
                    "--database",
                    database.url());
        }
    }

    private void killAndRestart(ThrowingConsumer<TestNas> afterwards, Object... options) throws Exception {
        int port = FreePorts.next();
        List<Integer> acknowledged;
        try (Launched server = Launched.server(port, data, options)) {
            ProcessHandle jvm = server.awaitReady();
            acknowledged = streamUntilKilled(port, jvm);
        }
        assertThat(acknowledged.stream().mapToInt(count -> count).sum()).isGreaterThanOrEqualTo(BEFORE_THE_KILL);

        try (Launched server = Launched.server(port, data, options)) {
            server.awaitReady();
            try (TestNas nas = new TestNas(port)) {
                for (int session = 0; session < SESSIONS; session++) {
                    int count = acknowledged.get(session);
                    // The one in flight may have been stored too.
                    assertThat(numbersOf(server, session)).isIn(upTo(count), upTo(count + 1));
                    assertThat(nas.resultOf(
                                    TestNas.record("s" + session, count).build().asRetransmitted()))
                            .isEqualTo(2001);
                    assertThat(numbersOf(server, session)).isEqualTo(upTo(count + 1));
                }
                assertThat(nas.resultOf(TestNas.record("odd" + "\ud83d\ude00".repeat(3000), 0)
                                .userName("'; --")
                                .accountingInputOctets(-1)
                                .eventTimestamp(Instant.parse("2100-01-01T00:00:00Z"))
                                .build()))
                        .isEqualTo(2001);
                afterwards.accept(nas);
            }
        }
    }

    /** How many records of each session were acknowledged. The kill comes in the middle of the stream. */
    private static List<Integer> streamUntilKilled(int port, ProcessHandle jvm) throws Exception {
        AtomicInteger total = new AtomicInteger();
        ExecutorService senders = Executors.newFixedThreadPool(SESSIONS);
        try (TestNas nas = new TestNas(port)) {
            return IntStream.range(0, SESSIONS)
                    .mapToObj(session -> CompletableFuture.supplyAsync(
                            () -> {
                                int count = 0;
                                while (nas.send(TestNas.record("s" + session, count)
                                                .build())
                                        .handle((answer, failure) -> answer != null && answer.isSuccess())
                                        .join()) {
                                    count++;
                                    if (total.incrementAndGet() == BEFORE_THE_KILL) {
                                        jvm.destroyForcibly();
                                    }
                                }
                                return count;
                            },
                            senders))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
        } finally {
            senders.shutdown();
        }
    }

    private static List<Integer> numbersOf(Launched server, int session) throws IOException {
        return NUMBER.matcher(
                        server.operate("GET", "/records?session=s" + session).body())
                .results()
                .map(number -> Integer.valueOf(number.group(1)))
                .toList();
    }

    private static List<Integer> upTo(int count) {
        return IntStream.range(0, count).boxed().toList();
    }
}
