package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The sample with a database that hangs, is down at the start, or can't write. */
@Tag("slow")
class DatabaseFailuresIT {
    private static final String USERS = """
        alice@example.com Cleartext-Password := "wonderland"
        token One-Time-Password := "otp-md5 99 test BAIL TUFT BITS GANG CHEF THY"
        """;

    private final Path data = Folders.create("data");
    private final int port = FreePorts.next();
    private int records;

    private int resultOfRecord(TestNas nas) {
        return nas.resultOf(TestNas.record("s" + records++, 0).build());
    }

    private static void awaitHealth(Launched server, String status) {
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(
                        () -> assertThat(server.operate("GET", "/health/ready").body())
                                .contains("\"name\":\"database\",\"status\":\"" + status + "\"")
                                .contains("\"name\":\"diameter\",\"status\":\"UP\""));
    }

    @Test
    void onPostgreSql() throws Exception {
        try (PostgreSql database = new PostgreSql()) {
            Path users = Files.writeString(data.resolve("users"), USERS);
            database.signal("STOP");
            try (Launched server = Launched.server(port, data, "--database", database.url(), "--users", users)) {
                try {
                    server.awaitReady();
                    awaitHealth(server, "DOWN");
                } finally {
                    database.signal("CONT");
                }
                awaitHealth(server, "UP");
                try (TestNas nas = new TestNas(port)) {
                    assertThat(resultOfRecord(nas)).isEqualTo(2001);
                    oneRecordOnTwoConnectionsIsAcknowledgedTwice(nas);
                    assertThat(database.query("SELECT count(*) FROM accounting_record WHERE session_id LIKE 'twice%'"))
                            .containsExactly("200");
                    whileItHangs(database, server, nas);
                }
            }
        }
    }

    private void whileItHangs(PostgreSql database, Launched server, TestNas nas) throws Exception {
        database.signal("STOP");
        try {
            // There are more of each than their bean has workers.
            List<CompletableFuture<Answer>> stored = IntStream.range(0, 40)
                    .mapToObj(i -> nas.send(TestNas.record("hung", i).build()))
                    .toList();
            List<CompletableFuture<Answer>> tokens = IntStream.range(0, 40)
                    .mapToObj(i -> nas.send(TestNas.login("token").build()))
                    .toList();
            assertThat(nas.resultOf(TestNas.login("alice@example.com").build())).isEqualTo(2001);
            // The records that queue behind their session's hung call are shed by their delay.
            assertThat(stored)
                    .map(answer -> answer.join().resultNumber())
                    .startsWith(4002)
                    .isSubsetOf(4002, 3004);
            assertThat(tokens).map(answer -> answer.join().resultNumber()).containsOnly(3004);
            awaitHealth(server, "DOWN");
            assertThat(IntStream.range(0, 40).mapToObj(i -> resultOfRecord(nas)))
                    .containsOnly(4002);
        } finally {
            database.signal("CONT");
        }
        awaitHealth(server, "UP");
        await().untilAsserted(() -> assertThat(resultOfRecord(nas)).isEqualTo(2001));
        assertThat(nas.resultOf(TestNas.login("token").build())).isEqualTo(1001);
    }

    private void oneRecordOnTwoConnectionsIsAcknowledgedTwice(TestNas nas) throws Exception {
        try (TestNas other = new TestNas(port, "originHost=other.example.net")) {
            for (int i = 0; i < 200; i++) {
                Request record = TestNas.record("twice" + i, 0).build();
                assertThat(List.of(nas.send(record), other.send(record)))
                        .map(answer -> answer.join().resultNumber())
                        .containsOnly(2001);
            }
        }
    }

    /** A limit on the size of the server's files stands in for a full disk, which only root could arrange. */
    @Test
    void onH2() throws Exception {
        String prlimit = Prerequisites.requireProgram("prlimit", "util-linux");
        try (Launched server = Launched.server(port, data)) {
            String pid = Long.toString(server.awaitReady().pid());
            assertThat(server.output()).doesNotContain("SLF4J");
            try (TestNas nas = new TestNas(port)) {
                assertThat(resultOfRecord(nas))
                        .as("the first record after the start")
                        .isEqualTo(2001);
                oneRecordOnTwoConnectionsIsAcknowledgedTwice(nas);

                Launched.run(data, List.of(prlimit, "--pid", pid, "--fsize=8192:"));
                await().pollInterval(Duration.ofMillis(1)).until(() -> resultOfRecord(nas) == 4002);
                awaitHealth(server, "DOWN");
                Launched.run(data, List.of(prlimit, "--pid", pid, "--fsize=unlimited:"));

                await().atMost(TestNas.PATIENCE).until(() -> resultOfRecord(nas) == 2001);
                assertThat(server.operate("GET", "/records?session=twice199").body())
                        .containsOnlyOnce("INTERIM_RECORD");
                staysSmall(nas);
            }
        }
    }

    /** Without compaction, each of these commits would leave over 10 KiB. */
    private void staysSmall(TestNas nas) throws IOException {
        int count = 8000;
        for (int i = 0; i < count; i++) {
            assertThat(resultOfRecord(nas)).isEqualTo(2001);
        }
        assertThat(Files.readString(data.resolve("server.log"), ISO_8859_1)).doesNotContain("can't be compacted");
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(() ->
                        assertThat(Files.size(data.resolve("diameter.mv.db"))).isLessThan(2048L * count));
    }
}
