package org.diameterjca.servers;

import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.interop.Authority;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.servers.beans.HangingBean;
import org.diameterjca.servers.beans.RecordServlet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Each fault comes while a {@link SteadyLoad} runs, which must not suffer unless it needs what has failed. */
class FaultsLongIT {
    private static final int TLS_PORT = FreePorts.next();
    private static final int BILLING_PORT = FreePorts.next();
    private static final List<Integer> HOME_PORTS = List.of(FreePorts.next(), FreePorts.next());
    private static final Path KEYS = Folders.create("keys");

    /** Far below any timeout that a fault could make a login wait for. */
    private static final Duration UNDISTURBED = Duration.ofSeconds(3);

    private static Authority authority;
    private static LoadedServer server;

    @BeforeAll
    static void start() throws Exception {
        authority = Authority.shared();
        for (String file : List.of("aaa.pem", "aaa.key", "ca.pem")) {
            Files.copy(authority.file(file), KEYS.resolve(file));
        }
        int port = FreePorts.next();
        server = new LoadedServer(
                port,
                LoadedServer.tls(KEYS, "aaa")
                        + """
            listen = tcp://127.0.0.1:%d tls://127.0.0.1:%d
            requireTls = false
            watchdogInterval = 6s
            reconnectInterval = 1s
            requestTimeout = 20s
            shutdownTimeout = 2s
            spoolFolder = %s
            maxSpoolSize = 64KiB
            peer.billing.host = server.billing.example.org
            peer.billing.uri = aaa://127.0.0.1:%d
            peer.home0.host = home0.example.org
            peer.home0.uri = aaa://127.0.0.1:%d
            peer.home1.host = home1.example.org
            peer.home1.uri = aaa://127.0.0.1:%d
            route.home.realm = example.org
            route.home.action = relay
            route.home.peers = home0 home1
            """.formatted(
                                        port,
                                        TLS_PORT,
                                        Folders.create("spool"),
                                        BILLING_PORT,
                                        HOME_PORTS.get(0),
                                        HOME_PORTS.get(1)));
        server.awaitReady();
    }

    @AfterAll
    static void stop() throws Exception {
        if (server != null) {
            server.close();
        }
    }

    private static void assertUndisturbed(SteadyLoad load) throws Exception {
        load.awaitServed(2);
        assertThat(server.finish(load)).containsOnlyKeys(SteadyLoad.SUCCESSES);
        assertThat(load.connectionsLost()).isZero();
        assertThat(load.slowestLogin()).isLessThan(UNDISTURBED);
    }

    private static void awaitState(String peer, String... states) {
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(() -> assertThat(server.stateOf(peer)).isIn((Object[]) states));
    }

    private static Request loginAt(String realm) {
        return TestNas.login("alice@example.com")
                .destinationRealm(realm)
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .build();
    }

    @Test
    void aFrozenServersRequestsFailOverAndItIsUsedAgainAfterItThaws() throws Exception {
        Queue<CompletableFuture<Answer>> relayed = new ConcurrentLinkedQueue<>();
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
        try (Launched first = home(0);
                Launched second = home(1);
                SteadyLoad load = new SteadyLoad("beside-frozen-server.example.net", server.port);
                TestNas nas = new TestNas(server.port)) {
            first.awaitReady();
            second.awaitReady();
            awaitState("home0.example.org", "OPEN");
            awaitState("home1.example.org", "OPEN");
            timer.scheduleAtFixedRate(() -> relayed.add(nas.send(loginAt("example.org"))), 0, 20, MILLISECONDS);
            // After the short freeze, it answers what has been sent elsewhere. In the long one it loses its connection.
            for (String[] until : new String[][] {{"SUSPECT"}, {"CLOSED", "CONNECTING"}}) {
                assertThat(nas.ask(loginAt("example.org")).get(Avps.ORIGIN_HOST))
                        .isEqualTo("home0.example.org");
                first.signal("STOP");
                try {
                    awaitState("home0.example.org", until);
                    assertThat(nas.ask(loginAt("example.org")).get(Avps.ORIGIN_HOST))
                            .isEqualTo("home1.example.org");
                } finally {
                    first.signal("CONT");
                }
                awaitState("home0.example.org", "OPEN");
            }
            assertThat(nas.ask(loginAt("example.org")).get(Avps.ORIGIN_HOST)).isEqualTo("home0.example.org");
            timer.shutdown();
            assertThat(timer.awaitTermination(1, SECONDS)).isTrue();

            assertThat(relayed.stream().map(CompletableFuture::join)).allMatch(Answer::isSuccess);
            assertThat(nas.status().drops().getOrDefault("answer_unexpected", 0L))
                    .isZero();
            System.out.println(relayed.size() + " logins were relayed");
            assertUndisturbed(load);
        } finally {
            timer.shutdownNow();
        }
    }

    private static Launched home(int number) throws IOException {
        Path config = Files.writeString(
                Folders.create("home").resolve("home.properties"),
                "originHost = home" + number + ".example.org\noriginRealm = example.org\nacceptPeers = *.example.com");
        return Launched.cli("serve", "--port", HOME_PORTS.get(number), "--config", config);
    }

    @Test
    void aFrozenClientLosesItsConnection() throws Exception {
        Path login = Files.writeString(Folders.create("login").resolve("login.txt"), """
            AA-Request
              Destination-Realm = example.com
              Auth-Session-State = NO_STATE_MAINTAINED
              User-Name = alice@example.com
              User-Password = wonderland
            """);
        try (SteadyLoad load = new SteadyLoad("beside-frozen-client.example.net", server.port);
                Launched client = Launched.cli(
                        "load", "127.0.0.1:" + server.port, "--file", login, "--rate", 200, "--duration", "5m")) {
            awaitState("cli.example.net", "OPEN");
            load.awaitServed(2);
            assertThat(client.isAlive()).as(client.output()).isTrue();
            client.signal("STOP");
            try {
                awaitState("cli.example.net", "CLOSED");
                try (TestNas successor = new TestNas(server.port, "originHost=cli.example.net")) {
                    assertThat(successor.resultOf(loginAt("example.com"))).isEqualTo(2001);
                }
            } finally {
                client.signal("CONT");
            }
            assertUndisturbed(load);
        }
    }

    @Test
    void aBeanThatHangsHoldsUpOnlyItsOwnRequests() throws Exception {
        server.deploy(Wars.of("hanging", HangingBean.class));
        try (SteadyLoad load = new SteadyLoad("beside-hung-bean.example.net", server.port);
                TestNas nas = new TestNas(server.port, "watchdogInterval=6s overloadControl=false")) {
            List<CompletableFuture<Answer>> held = fillHangingBean(nas);
            // Longer than two watchdogs take to give up a peer.
            load.awaitServed(25);
            assertThat(nas.resultOf(loginAt("hung.example.com"))).isEqualTo(3004);
            assertThat(nas.resultOf(loginAt("example.com"))).isEqualTo(2001);
            assertThat(held.subList(0, 4)).noneMatch(CompletableFuture::isDone);
            // Those in the queue have been shed, although no worker has come back for them.
            assertThat(held.subList(4, 24))
                    .allMatch(answer -> answer.isDone() && answer.join().resultNumber() == 3004);

            server.call("/admin/admin", "release");
            assertThat(held.subList(0, 4))
                    .map(answer -> answer.join().get(Avps.REPLY_MESSAGE))
                    .containsExactlyInAnyOrder("1", "2", "3", "4");
            assertThat(nas.ask(loginAt("hung.example.com")).get(Avps.REPLY_MESSAGE))
                    .isEqualTo("5");

            // An operator can take it out while it hangs.
            server.call("/admin/admin", "hold");
            held = fillHangingBean(nas);
            server.asadmin("undeploy", "hanging");
            assertThat(held.subList(4, 24).stream()
                            .map(answer -> answer.join().resultCode().code()))
                    .containsOnly(3004);
            server.call("/admin/admin", "release");
            assertThat(held.subList(0, 4).stream()
                            .map(answer -> answer.join().resultCode().code()))
                    .isSubsetOf(2001, 3004);
            assertThat(nas.status().drops().getOrDefault("answer_unexpected", 0L))
                    .isZero();
            assertUndisturbed(load);
        }
    }

    /** Four requests for its workers, and twenty for its queue. */
    private static List<CompletableFuture<Answer>> fillHangingBean(TestNas nas) {
        List<CompletableFuture<Answer>> running = sendToHangingBean(nas, 4);
        await().until(() -> server.call("/admin/admin", "threads")
                        .lines()
                        .filter(stack -> stack.contains("HangingBean.hang"))
                        .count()
                == 4);
        List<CompletableFuture<Answer>> queued = sendToHangingBean(nas, 20);
        assertThat(nas.resultOf(loginAt("hung.example.com"))).isEqualTo(3004);
        return Stream.concat(running.stream(), queued.stream()).toList();
    }

    private static List<CompletableFuture<Answer>> sendToHangingBean(TestNas nas, int count) {
        return Stream.generate(() -> nas.send(loginAt("hung.example.com")))
                .limit(count)
                .toList();
    }

    @Test
    void whileTheDatabaseIsDownLoginsGoOnAndRecordsStayWithTheNas() throws Exception {
        try (SteadyLoad load = new SteadyLoad("in-outage.example.net", server.port)) {
            server.database.stop();
            try {
                long goal = load.count("login 2001") + 10 * SteadyLoad.SESSIONS_PER_SECOND;
                await().atMost(TestNas.PATIENCE).until(() -> load.count("login 2001") >= goal);
            } finally {
                server.database.start();
            }
            load.awaitServed(12);
            assertThat(server.finish(load)).containsOnlyKeys("login 2001", "record 2001", "record 4002", "logout 2001");
            assertThat(load.slowestLogin()).isLessThan(UNDISTURBED);
        }
    }

    @Test
    void aFullSpoolRefusesRecordsAndDeliversAllThatItTookInOrder() throws Exception {
        server.deploy(Wars.of("billing", RecordServlet.class));
        try (SteadyLoad load = new SteadyLoad("beside-full-spool.example.net", server.port)) {
            long taken = 0;
            while (taken < 10_000 && record(taken).equals("SPOOLED")) {
                taken++;
            }
            load.awaitServed(3);
            assertThat(record(taken + 1)).startsWith("OverloadException").contains("maxSpoolSize");
            assertThat(server.get("SpooledRecords")).isEqualTo(taken).isNotEqualTo(0L);
            System.out.println("The spool took " + taken + " records");

            try (TestNas billing = new TestNas(StandardPlugins.settings()
                    .addInline("originHost=server.billing.example.org originRealm=billing.example.org", "test")
                    .addInline("applications=acct:1 acceptPeers=* listen=tcp://127.0.0.1:" + BILLING_PORT, "test")
                    .parse())) {
                await().atMost(TestNas.PATIENCE)
                        .until(() -> server.log().contains("No more records for billing.example.org"));
                assertThat(server.get("SpooledRecords")).isEqualTo(0L);
                assertThat(record(taken)).isEqualTo("DELIVERED");
                assertThat(billing.requests.stream().map(record -> record.get(Avps.ACCOUNTING_RECORD_NUMBER)))
                        .isEqualTo(LongStream.rangeClosed(0, taken).boxed().toList());
            }
            // Its room is free again.
            assertThat(record(taken + 1)).isEqualTo("SPOOLED");
            assertUndisturbed(load);
        }
    }

    private static String record(long number) {
        return server.call("/billing/record", Long.toString(number));
    }

    @Test
    void aRenewedCertificateServesNewConnectionsAndOpenOnesStay() throws Exception {
        try (SteadyLoad load =
                new SteadyLoad("nas.example.net", "aaas://127.0.0.1:" + TLS_PORT, authority.settings("nas"))) {
            assertThat(handshake()).contains(certificate("aaa"));

            int logged = server.log().length();
            Files.copy(authority.file("aaa-rsa.key"), KEYS.resolve("aaa.key"), REPLACE_EXISTING);
            await().atMost(TestNas.PATIENCE).until(() -> server.log().indexOf("aaa.key", logged) > 0);
            assertThat(handshake()).contains(certificate("aaa"));

            Files.copy(authority.file("aaa-rsa.pem"), KEYS.resolve("aaa.pem"), REPLACE_EXISTING);
            await().atMost(TestNas.PATIENCE)
                    .pollInterval(1, SECONDS)
                    .until(() -> handshake().contains(certificate("aaa-rsa")));
            try (SteadyLoad newcomer = new SteadyLoad(
                    "other.example.net", "aaas://127.0.0.1:" + TLS_PORT, authority.settings("wrong-name"))) {
                // Open connections' certificates are looked at again within ten seconds.
                newcomer.awaitServed(10);
                assertUndisturbed(newcomer);
            }
            assertUndisturbed(load);
        }
    }

    private static String certificate(String name) throws IOException {
        return Files.readString(authority.file(name + ".pem")).strip();
    }

    /** What OpenSSL sees of the server. */
    private static String handshake() throws IOException, InterruptedException {
        String command = "openssl s_client -verify_return_error -CAfile ca.pem -cert nas.pem -key nas.key -connect";
        return Launched.run(authority.directory(), List.of((command + " 127.0.0.1:" + TLS_PORT).split(" ")));
    }
}
