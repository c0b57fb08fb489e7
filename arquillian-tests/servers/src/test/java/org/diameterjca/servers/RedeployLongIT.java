package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.diameterjca.interop.Authority;
import org.junit.jupiter.api.Test;

/** The adapter and the sample are deployed anew under load, {@code -Dredeploys} times, and nothing piles up. */
class RedeployLongIT {
    private static final int REDEPLOYS = Integer.getInteger("redeploys", 30);

    /** Payara's own pools and caches fill in these. */
    private static final int WARM_UP = 2;

    /** Each failure lets the NAS try elsewhere or later, but for the STR of a session that went with its adapter. */
    private static final String EXPECTED =
            "\\w+ (2001|3004|NoRouteException|ConnectionLostException)|record 4002|logout 5002";

    @Test
    void nothingPilesUp() throws Exception {
        Authority authority = Authority.shared();
        int tlsPort = FreePorts.next();
        int radiusPort = FreePorts.udpPair();
        String settings = """
            listen = tls://127.0.0.1:%d
            spoolFolder = %s
            radiusListen = auth://127.0.0.1:%d
            radiusClient.nas.address = 127.0.0.1
            radiusClient.nas.secret = a-secret-of-the-test
            peer.absent.host = absent.example.org
            peer.absent.uri = aaas://127.0.0.1:%d
            """.formatted(tlsPort, Folders.create("spool"), radiusPort, FreePorts.next());
        try (LoadedServer server =
                new LoadedServer(tlsPort, settings + LoadedServer.tls(authority.directory(), "aaa"))) {
            server.awaitReady();
            Footprint warm;
            long files;
            try (SteadyLoad load =
                    new SteadyLoad("nas.example.net", "aaas://127.0.0.1:" + tlsPort, authority.settings("nas"))) {
                redeploy(server, load, WARM_UP);
                warm = server.footprint();
                files = filesIn(server.temporaryFolder());
                redeploy(server, load, REDEPLOYS);
                assertThat(server.finish(load).keySet()).allMatch(outcome -> outcome.matches(EXPECTED));
            }
            assertThat(warm.adapters()).isPositive();
            assertThat(warm.applications()).isPositive();
            assertThat(warm.spoolDrivers()).isPositive();

            server.undeploy();
            new ServerSocket(tlsPort, 1, InetAddress.getLoopbackAddress()).close();
            new DatagramSocket(radiusPort, InetAddress.getLoopbackAddress()).close();
            await().untilAsserted(() -> assertThat(server.call("/admin/admin", "threads"))
                    .doesNotContain(
                            "diameterjca.core", "diameterjca.runtime", "diameterjca.connector", "diameterjca.shaded"));
            // The JDK's process reaper may keep an adapter for a minute, and Payara's pool timer for five.
            await().atMost(Duration.ofSeconds(330))
                    .pollInterval(Duration.ofSeconds(3))
                    .untilAsserted(() -> assertFreed(server.footprint(), warm));
            assertThat(filesIn(server.temporaryFolder())).isLessThanOrEqualTo(files);
            // Payara's complaint about a class that is wanted from a closed loader
            assertThat(server.log()).doesNotContain("after done was invoked");
        }
    }

    private static void redeploy(LoadedServer server, SteadyLoad load, int times) throws Exception {
        for (int i = 0; i < times; i++) {
            server.redeploy();
            load.awaitServed(1);
            System.out.println(server.footprint());
        }
    }

    private static void assertFreed(Footprint end, Footprint warm) {
        System.out.println("Undeployed: " + end);
        assertThat(end.applications()).isZero();
        assertThat(end.adapters()).isZero();
        assertThat(end.spoolDrivers()).isZero();
        assertThat(end.threads()).isLessThanOrEqualTo(warm.threads());
        assertThat(end.descriptors()).isLessThanOrEqualTo(warm.descriptors());
        // Room for the server's own, and less than one adapter has.
        assertThat(end.directKiB()).isLessThanOrEqualTo(1536);
    }

    /** SQLite's native library stays until the JVM ends. */
    private static long filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> !file.toString().contains("sqlitejdbc")).count();
        }
    }
}
