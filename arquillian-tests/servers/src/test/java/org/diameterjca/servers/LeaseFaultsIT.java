package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.servers.beans.AdminServlet;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The {@link LeaseScenario} with the sample in Payara Micro, and its sessions and leases in PostgreSQL. */
@Tag("slow")
class LeaseFaultsIT implements LeaseScenario.Target {
    private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(40);

    private final Path folder = Folders.create("leases");
    private final Path sample = Folders.PROJECT.resolve("sample-ear/war/target/diameter-sample.war");
    private final int port = FreePorts.next();
    private final int httpPort = FreePorts.next();
    private final Set<Long> originStateIds = new HashSet<>();
    private int radiusPort;
    private PostgreSql database;
    private Launched server;
    private TestNas nas;

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noAddressIsHeldTwiceAndThePoolEndsWhole() throws Exception {
        radiusPort = FreePorts.udpPair();
        try (PostgreSql own = new PostgreSql()) {
            database = own;
            try {
                start();
                Map<String, Integer> counts = new LeaseScenario(this, 1, SESSION_TIMEOUT).run(1);
                System.out.println("Through a redeployment, a kill and a hung database: " + counts);
                assertThat(counts.get("logins")).isGreaterThan(20);
                assertThat(originStateIds).hasSize(1).doesNotContain(0L);
            } finally {
                database.signal("CONT");
                Optional.ofNullable(nas).ifPresent(TestNas::close);
                Optional.ofNullable(server).ifPresent(Launched::close);
            }
        }
    }

    private void start() throws Exception {
        Path admin = folder.resolve("admin.war");
        Wars.of("admin", AdminServlet.class).as(ZipExporter.class).exportTo(admin.toFile(), true);
        String users = "free Auth-Type := Accept\n" + LeaseScenario.users(SESSION_TIMEOUT);
        List<String> java = List.of(
                Launched.JAVA,
                "-Xmx768m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Ddiameter.listen=tcp://127.0.0.1:" + port,
                "-Ddiameter.settings=sessionDataSource=jdbc/diameter"
                        + " radiusListen=auth://127.0.0.1:%d acct://127.0.0.1:%d".formatted(radiusPort, radiusPort + 1)
                        + " radiusClient.c.address=127.0.0.1 radiusClient.c.secret=" + FreeRadius.SECRET,
                "-Ddiameter.configFile=",
                "-Ddiameter.war=" + sample,
                "-Dsample.database=" + database.url(),
                "-Dsample.pools=" + LeaseScenario.POOLS,
                "-Dsample.leaseGrace=10",
                "-Dsample.users=" + Files.writeString(folder.resolve("users"), users));
        String commands = "deploy \"" + admin + "\"\n"
                + Files.readString(Folders.MICRO_DESCRIPTORS.resolve("database-postgresql.txt"))
                + Files.readString(Folders.MICRO_DESCRIPTORS.resolve("post-boot.txt"));
        server = Launched.payaraMicro(
                java,
                Folders.create("payara"),
                httpPort,
                Files.writeString(folder.resolve("post-boot.txt"), commands),
                "--nohazelcast");
        server.awaitOutput(" ready in ");
        nas = new TestNas(port);
        awaitService();
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(10_000);
            socket.getOutputStream()
                    .write(HexMessages.bytes(HexMessages.cer("probe.example.net", HexMessages.avp(258, 1))));
            byte[] start = socket.getInputStream().readNBytes(Integer.BYTES);
            int length = ByteBuffer.wrap(start).getInt() & 0xffffff;
            byte[] cea = ByteBuffer.allocate(length)
                    .put(start)
                    .put(socket.getInputStream().readNBytes(length - start.length))
                    .array();
            originStateIds.add(Message.decode(cea).get(Avps.ORIGIN_STATE_ID));
        }
    }

    /** The STR needs the session store, and the record the sample's database. */
    private void awaitService() {
        await(
                TestNas.PATIENCE,
                () -> nas.resultOf(TestNas.logout("unknown")) == 5002
                        && nas.resultOf(TestNas.record("probe", 0).build()) == 2001);
    }

    @Override
    public Optional<Answer> ask(Request request) {
        return server.isAlive()
                ? Optional.ofNullable(
                        nas.send(request).exceptionally(failure -> null).join())
                : Optional.empty();
    }

    @Override
    public RawRadius.Wire radius() {
        return RawRadius.udp(1000);
    }

    @Override
    public int radiusPort() {
        return radiusPort;
    }

    @Override
    public void begin(LeaseScenario.Fault fault, Random random) throws Exception {
        switch (fault) {
            case KILL -> {
                server.process().destroyForcibly();
                server.process().onExit().join();
                await(TestNas.PATIENCE, () -> !server.isAlive());
            }
            case REDEPLOYMENT -> asadmin("undeploy", "diameter-sample");
            case OUTAGE -> {
                database.signal("STOP");
                assertThat(nas.resultOf(TestNas.logout("unknown"))).isEqualTo(3004);
                assertThat(nas.resultOf(TestNas.login("free").build())).isEqualTo(3004);
                assertThat(nas.resultOf(TestNas.login("free")
                                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                                .build()))
                        .isEqualTo(2001);
            }
        }
    }

    @Override
    public void end(LeaseScenario.Fault fault) throws Exception {
        switch (fault) {
            case KILL -> {
                nas.close();
                start();
            }
            case REDEPLOYMENT -> asadmin("deploy", "--name=diameter-sample", "--contextroot=/", sample.toString());
            case OUTAGE -> database.signal("CONT");
        }
        awaitService();
    }

    private void asadmin(String... command) {
        assertThat(Http.call(httpPort, "/admin/admin", String.join("\n", command)))
                .startsWith("SUCCESS");
    }

    @Override
    public long millis() {
        return System.currentTimeMillis();
    }

    @Override
    public void step() {}

    @Override
    public List<String> leases() throws IOException, InterruptedException {
        return database.query("SELECT resource FROM lease WHERE session_id <> ''")
                .toList();
    }

    @Override
    public void await(Duration patience, Callable<Boolean> condition) {
        Awaitility.await().atMost(patience).pollInterval(Duration.ofMillis(500)).until(condition);
    }
}
