package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.servers.ClusterMember.End;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two Payara Micro instances with the sample, and their sessions on a Hazelcast or in its PostgreSQL. */
@Tag("slow")
class ClusterIT {
    private static final String ALICE = "alice@example.com";
    private static final int SENDERS = 16;

    /** Each sender keeps this many sessions open, so that many outlive the member that opened them. */
    private static final int OPEN_PER_SENDER = 10;

    private static final int LOGINS_BEFORE_THE_KILL = 400;
    private static final int LOGINS = 800;

    private final AtomicInteger logins = new AtomicInteger();
    private final AtomicInteger movedSessions = new AtomicInteger();
    private final AtomicInteger lastEndToEndId = new AtomicInteger();
    private final Map<String, String> expectedEnds = new ConcurrentHashMap<>();
    private final Queue<String> acknowledgedRecords = new ConcurrentLinkedQueue<>();

    private record Open(String id, String server) {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void sessionsOutliveTheMemberThatOpenedThem(boolean onGrid) throws Exception {
        List<Integer> gridPorts = onGrid ? List.of(FreePorts.next(), FreePorts.next()) : List.of();
        try (PostgreSql database = new PostgreSql();
                ClusterMember one = new ClusterMember(1, gridPorts, database.url());
                ClusterMember two = new ClusterMember(2, gridPorts, database.url())) {
            for (ClusterMember member : List.of(one, two)) {
                member.awaitLog(" ready in ");
                member.awaitLog("Members of the cluster: 2");
                assertThat(member.log())
                        .contains(onGrid ? "[127.0.0.1]:" + gridPorts.get(0) : "")
                        .doesNotContainIgnoringCase("multicast discovery");
            }
            disconnectThroughTheOther(one, two);
            disconnectThroughTheOther(two, one);
            if (onGrid) {
                askWhileTheOtherIsFrozen(one, two);
            }
            endSessionsWhileTheOtherIsFrozen(one, two, Duration.ofSeconds(onGrid ? 35 : 12));

            try (TestNas nas = nasOf(one, two)) {
                succeed(
                        nas,
                        TestNas.login(ALICE)
                                .sessionId("named")
                                .destinationHost(one.host)
                                .build());
                killUnderLoad(nas, one);
            }
            // As an agent would pass them on: the NAS's own stack sends nothing to a host that it knows to be down.
            try (TestNas agent = new TestNas(two.port)) {
                List<Avp> names = List.of(Avps.ORIGIN_HOST.of("nas.example.net"), Avps.DESTINATION_HOST.of(one.host));
                assertThat(agent.resultOf(TestNas.logout("named").withDefaults(names)))
                        .isEqualTo(2001);
                expectedEnds.put("named", "TERMINATED");
            }

            assertThat(movedSessions)
                    .as("sessions that went on at the other member")
                    .hasValueGreaterThan(SENDERS * OPEN_PER_SENDER / 2);
            assertThat(two.operate("GET", "/sessions?user=" + ALICE).body().strip())
                    .isEqualTo("[]");
            assertThat(database.query("SELECT session_id || ' ' || record_number FROM accounting_record")
                            .sorted())
                    .containsExactlyElementsOf(
                            acknowledgedRecords.stream().sorted().toList());
            assertEachEndedOnce(one, two);
        }
    }

    private void disconnectThroughTheOther(ClusterMember connected, ClusterMember other) throws Exception {
        String id = "at-" + connected.host;
        try (TestNas nas = new TestNas(connected.port)) {
            succeed(nas, TestNas.login(ALICE).sessionId(id).build());
            assertThat(other.operate("GET", "/sessions?user=" + ALICE).body()).contains(id);
            HttpResponse<String> response = other.operate("POST", "/disconnect?session=" + id);
            assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
            assertThat(nas.requests)
                    .singleElement()
                    .matches(request -> request.commandCode() == 274
                            && request.get(Avps.SESSION_ID).equals(id));
            succeed(nas, TestNas.logout(id));
            expectedEnds.put(id, "ABORTED");
        }
    }

    /** Half of the grid is then silent, and Hazelcast would wait for it. */
    private static void askWhileTheOtherIsFrozen(ClusterMember asked, ClusterMember other) throws Exception {
        try (TestNas nas = new TestNas(asked.port)) {
            assertThat(nas.resultOf(TestNas.logout("unknown"))).isEqualTo(5002);
            other.signal("STOP");
            try {
                assertThat(IntStream.range(0, 200)
                                .mapToObj(number -> nas.send(TestNas.logout("unknown" + number)))
                                .toList())
                        .map(answer -> answer.join().resultCode().code())
                        .contains(3004)
                        .isSubsetOf(3004, 5002);
            } finally {
                other.signal("CONT");
            }
            await().atMost(TestNas.PATIENCE).until(() -> nas.resultOf(TestNas.logout("unknown")) == 5002);
        }
    }

    /** The grid drops the frozen member, and merges its old data when it wakes. */
    private void endSessionsWhileTheOtherIsFrozen(ClusterMember awake, ClusterMember frozen, Duration time)
            throws Exception {
        List<String> ids =
                IntStream.range(0, 200).mapToObj(number -> "frozen" + number).toList();
        try (TestNas nas = new TestNas(frozen.port)) {
            ids.forEach(id ->
                    succeed(nas, fromBng(TestNas.login(ALICE).sessionId(id).build())));
        }
        List<String> ended = ids.subList(0, 150);
        Instant thaw = Instant.now().plus(time);
        frozen.signal("STOP");
        try (TestNas nas = new TestNas(awake.port)) {
            ended.forEach(id -> succeed(nas, fromBng(TestNas.logout(id))));
            await().atMost(TestNas.PATIENCE)
                    .until(() -> Instant.now().isAfter(thaw)
                            && awake.log()
                                    .lines()
                                    .filter(line -> line.contains("Members of the cluster"))
                                    .reduce("", (first, last) -> last)
                                    .endsWith("1"));
        } finally {
            frozen.signal("CONT");
        }
        for (ClusterMember member : List.of(frozen, awake)) {
            try (TestNas nas = new TestNas(member.port)) {
                for (String id : ended) {
                    Request login = TestNas.login(ALICE)
                            .sessionId(id)
                            .remove(Avps.USER_PASSWORD)
                            .authRequestType(AuthRequestType.AUTHORIZE_ONLY)
                            .build();
                    assertThat(await().atMost(TestNas.PATIENCE.multipliedBy(2))
                                    .pollDelay(Duration.ZERO)
                                    .pollInSameThread()
                                    .until(() -> nas.resultOf(fromBng(login)), result -> result != 3004))
                            .isEqualTo(5003);
                }
            }
            await().atMost(TestNas.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(member.operate("GET", "/status").body()).containsPattern("\"sessions\":50\\b"));
            assertThat(member.operate("GET", "/sessions?user=" + ALICE).body().split("frozen"))
                    .hasSize(51);
        }
        try (TestNas nas = new TestNas(frozen.port)) {
            ids.subList(150, 200).forEach(id -> succeed(nas, fromBng(TestNas.logout(id))));
        }
        ids.forEach(id -> expectedEnds.put(id, "TERMINATED"));
    }

    /** Each test NAS has another Origin-State-Id, which would end the sessions of the last. */
    private static Request fromBng(Request request) {
        return request.withDefaults(List.of(Avps.ORIGIN_HOST.of("bng.example.net")));
    }

    /** It prefers the first, and fails over by itself. */
    private static TestNas nasOf(ClusterMember first, ClusterMember second) throws ConfigException, IOException {
        ConfigSource source = StandardPlugins.settings()
                .addInline(
                        "originHost=nas.example.net originRealm=example.net applications=acct:1,5"
                                + " route.aaa.realm=example.com route.aaa.peers=aaa1,aaa2",
                        "test");
        for (ClusterMember member : List.of(first, second)) {
            source.addInline(
                    "peer.%1$s.host=%2$s peer.%1$s.uri=aaa://127.0.0.1:%3$d;transport=tcp"
                            .formatted(member.host.substring(0, 4), member.host, member.port),
                    "test");
        }
        return new TestNas(source.parse());
    }

    private void killUnderLoad(TestNas nas, ClusterMember victim) {
        ExecutorService senders = Executors.newFixedThreadPool(SENDERS);
        try {
            Stream.generate(() -> CompletableFuture.runAsync(() -> runSessions(nas, victim), senders))
                    .limit(SENDERS)
                    .toList()
                    .forEach(CompletableFuture::join);
        } finally {
            senders.shutdownNow();
        }
    }

    private void runSessions(TestNas nas, ClusterMember victim) {
        Deque<Open> open = new ArrayDeque<>();
        for (int number = logins.incrementAndGet(); number <= LOGINS; number = logins.incrementAndGet()) {
            if (number == LOGINS_BEFORE_THE_KILL) {
                victim.kill();
            }
            String id = "s" + number;
            open.add(new Open(
                    id, succeed(nas, TestNas.login(ALICE).sessionId(id).build()).get(Avps.ORIGIN_HOST)));
            account(nas, id, 0, AccountingRecordType.START_RECORD);
            if (open.size() > OPEN_PER_SENDER) {
                close(nas, open.remove());
            }
        }
        open.forEach(session -> close(nas, session));
    }

    private void close(TestNas nas, Open session) {
        account(nas, session.id(), 1, AccountingRecordType.STOP_RECORD);
        if (!succeed(nas, TestNas.logout(session.id())).get(Avps.ORIGIN_HOST).equals(session.server())) {
            movedSessions.incrementAndGet();
        }
        expectedEnds.put(session.id(), "TERMINATED");
    }

    private void account(TestNas nas, String id, int number, AccountingRecordType type) {
        succeed(nas, TestNas.record(id, number).accountingRecordType(type).build());
        acknowledgedRecords.add(id + " " + number);
    }

    /** Sends again only after the two results that ask for that. Any other, 5002 above all, fails the test. */
    private Answer succeed(TestNas nas, Request request) {
        AtomicReference<Request> next = new AtomicReference<>(request);
        Answer last = await().atMost(TestNas.PATIENCE.multipliedBy(2))
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(200))
                .until(
                        () -> nas.ask(
                                next.getAndSet(request.asRetransmitted().withIds(0, lastEndToEndId.incrementAndGet()))),
                        answer -> answer.resultCode().code() != 3004
                                && answer.resultCode().code() != 4002);
        assertThat(last.resultCode().code()).as("%s", last).isEqualTo(2001);
        return last;
    }

    /** An end is told twice only if the kill came between a bean's call and the note of it, and then it says so. */
    private void assertEachEndedOnce(ClusterMember killed, ClusterMember survivor) throws IOException {
        List<End> before = killed.ends();
        await().atMost(TestNas.PATIENCE)
                .untilAsserted(() -> assertThat(Stream.concat(before.stream(), survivor.ends().stream())
                                .map(end -> end.session() + " " + end.cause())
                                .distinct()
                                .sorted())
                        .containsExactlyElementsOf(expectedEnds.entrySet().stream()
                                .map(end -> end.getKey() + " " + end.getValue())
                                .sorted()
                                .toList()));
        List<End> after = survivor.ends();
        assertThat(before).hasSizeGreaterThan(SENDERS).map(End::session).doesNotHaveDuplicates();
        assertThat(after).map(End::session).doesNotHaveDuplicates();
        assertThat(Stream.concat(before.stream(), after.stream())
                        .filter(end -> !end.mayBeRepeat())
                        .map(End::session))
                .doesNotHaveDuplicates();
        System.out.println(expectedEnds.size() + " sessions, " + movedSessions + " moved, " + acknowledgedRecords.size()
                + " records, " + (before.size() + after.size()) + " ends told, "
                + after.stream().filter(End::mayBeRepeat).count() + " of them as possible repeats");
    }
}
