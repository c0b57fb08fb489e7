package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.servers.beans.AdminServlet;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Behind our relay with a spare server, no login fails while the first server is redeployed and restarted. */
@Tag("slow")
class FailoverIT {
    private final Path folder = Folders.create("failover");
    private final int firstPort = FreePorts.next();
    private final int httpPort = FreePorts.next();
    private final Path sample = Folders.PROJECT.resolve("sample-ear/war/target/diameter-sample.war");
    private final Map<String, Long> outcomes = new ConcurrentHashMap<>();

    @Test
    void noLoginFails() throws Exception {
        int sparePort = FreePorts.next();
        int relayPort = FreePorts.next();
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        try (Launched spare = Launched.cli(
                        "serve", "--port", sparePort, "--config", write("spare", "originHost = spare.example.com"));
                Launched relay = Launched.cli("serve", "--config", write("relay", relay(relayPort, sparePort)))) {
            spare.awaitReady();
            relay.awaitReady();
            try (TestNas nas = new TestNas(relayPort)) {
                await().atMost(TestNas.PATIENCE).until(() -> nas.resultOf(login()) == 2001);
                Set<CompletableFuture<?>> pending = ConcurrentHashMap.newKeySet();
                timer.scheduleAtFixedRate(
                        () -> pending.add(nas.send(login()).handle(this::count)), 0, 10, TimeUnit.MILLISECONDS);
                for (int start = 0; start < 2; start++) {
                    startRedeployAndStop(start == 0);
                }
                timer.shutdown();
                assertThat(timer.awaitTermination(5, TimeUnit.SECONDS)).isTrue();
                pending.forEach(CompletableFuture::join);
            }
        } finally {
            timer.shutdownNow();
        }
        System.out.println("Logins through a restart and a redeployment: " + outcomes);
        assertThat(outcomes).containsOnlyKeys("aaa.example.com 2001", "spare.example.com 2001");
    }

    private void startRedeployAndStop(boolean redeploys) throws Exception {
        try (Launched first = startFirst()) {
            first.awaitOutput(" ready in ");
            awaitServedBy("aaa.example.com");
            if (redeploys) {
                String command = String.join(
                        "\n", "deploy", "--force=true", "--name=diameter-sample", "--contextroot=/", sample.toString());
                assertThat(Http.call(httpPort, "/admin/admin", command)).startsWith("SUCCESS");
                awaitServedBy("aaa.example.com");
            }
        }
        awaitServedBy("spare.example.com");
    }

    private void awaitServedBy(String host) {
        long goal = outcomes.getOrDefault(host + " 2001", 0L) + 100;
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(() -> assertThat(outcomes.getOrDefault(host + " 2001", 0L))
                        .as("%s", outcomes)
                        .isGreaterThan(goal));
    }

    private static Request login() {
        return TestNas.login("alice@example.com")
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .build();
    }

    private long count(@Nullable Answer answer, @Nullable Throwable failure) {
        return outcomes.merge(
                answer == null ? String.valueOf(failure) : answer.get(Avps.ORIGIN_HOST) + " " + answer.resultNumber(),
                1L,
                Long::sum);
    }

    private String relay(int port, int sparePort) {
        return """
            originHost = relay.example.net
            originRealm = example.net
            listen = tcp://127.0.0.1:%d
            acceptPeers = *.example.net
            reconnectInterval = 200ms
            watchdogInterval = 6s
            peer.first.host = aaa.example.com
            peer.first.uri = aaa://127.0.0.1:%d;transport=tcp
            peer.spare.host = spare.example.com
            peer.spare.uri = aaa://127.0.0.1:%d;transport=tcp
            route.home.realm = example.com
            route.home.action = relay
            route.home.peers = first spare
            """.formatted(port, firstPort, sparePort);
    }

    private Launched startFirst() throws IOException {
        Path admin = folder.resolve("admin.war");
        Wars.of("admin", AdminServlet.class).as(ZipExporter.class).exportTo(admin.toFile(), true);
        Path descriptors = Folders.PROJECT.resolve("descriptors/payara-micro");
        String commands = Files.readString(descriptors.resolve("database-h2.txt"))
                + Files.readString(descriptors.resolve("post-boot.txt")) + "deploy \"" + admin + "\"\n";
        Path root = Folders.create("payara");
        List<String> java = List.of(
                Launched.JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-Dsample.data=" + folder,
                "-Ddiameter.war=" + sample,
                "-Ddiameter.listen=tcp://127.0.0.1:" + firstPort,
                "-Ddiameter.settings=",
                "-Ddiameter.configFile=");
        return Launched.payaraMicro(java, root, httpPort, write("post-boot", commands), "--nohazelcast");
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name + ".txt"), text);
    }
}
