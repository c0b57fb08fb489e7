package org.diameterjca.servers;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.Stream;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.Test;

/** libfaketime steps the wall clock of the server's process alone, and leaves its monotonic clock as it is. */
class ClockStepLongIT {
    private final Path offset = Folders.create("clock").resolve("offset");

    @Test
    void aStepEndsNoSessionAndProlongsNone() throws Exception {
        setOffset(0);
        try (LoadedServer server = new LoadedServer(
                FreePorts.next(),
                "watchdogInterval = 6s",
                "LD_PRELOAD=" + library(),
                "FAKETIME_TIMESTAMP_FILE=" + offset,
                "FAKETIME_CACHE_DURATION=1",
                "FAKETIME_DONT_FAKE_MONOTONIC=1",
                "FAKETIME_FORCE_MONOTONIC_FIX=0",
                "NO_FAKE_STAT=1")) {
            server.awaitReady();
            try (SteadyLoad load = new SteadyLoad("steady.example.net", server.port);
                    TestNas nas = new TestNas(server.port)) {
                for (int hours : new int[] {24, -24}) {
                    assertThat(login(nas, "alice@example.com", "long" + hours)).isEqualTo(2001);
                    assertThat(login(nas, LoadedServer.BRIEF_USER, "brief" + hours))
                            .isEqualTo(2001);
                    setOffset(hours);
                    await().until(() -> hoursAhead(server) == hours);

                    load.awaitServed((int) LoadedServer.BRIEF.toSeconds() + 5);
                    assertThat(nas.resultOf(TestNas.logout("long" + hours))).isEqualTo(2001);
                    assertThat(nas.resultOf(TestNas.logout("brief" + hours))).isEqualTo(5002);
                }
                assertThat(server.finish(load)).containsOnlyKeys(SteadyLoad.SUCCESSES);
                assertThat(load.connectionsLost()).isZero();
                assertThat(nas.status().drops().getOrDefault("connection_lost", 0L))
                        .isZero();
                // The sweep has freed the brief ones.
                assertThat(server.get("Sessions")).isEqualTo(0L);
            }
        }
    }

    private static int login(TestNas nas, String user, String session) {
        return nas.resultOf(TestNas.login(user).sessionId(session).build());
    }

    private static long hoursAhead(LoadedServer server) {
        long ahead = Long.parseLong(server.call("/admin/admin", "time")) - System.currentTimeMillis();
        return Math.round((double) ahead / Duration.ofHours(1).toMillis());
    }

    private void setOffset(int hours) throws IOException {
        Path next = Files.writeString(offset.resolveSibling("next"), "%+dh%n".formatted(hours));
        Files.move(next, offset, ATOMIC_MOVE);
    }

    private static Path library() throws IOException {
        try (Stream<Path> architectures = Files.list(Path.of("/usr/lib"))) {
            Optional<Path> library = architectures
                    .map(folder -> folder.resolve("faketime/libfaketimeMT.so.1"))
                    .filter(Files::exists)
                    .findFirst();
            Prerequisites.requirePackage(library.isPresent(), "libfaketime");
            return library.orElseThrow();
        }
    }
}
