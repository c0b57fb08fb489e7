package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.SubscriptionId;
import org.diameterjca.api.creditcontrol.SubscriptionIdType;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The sample's prepaid accounts in Payara, with sessions in its PostgreSQL, through repeats, silence and a SIGKILL. */
@Tag("slow")
class PrepaidIT {
    private static final String SUBSCRIBER = "15550100";
    private static final int SESSIONS = 6;
    private static final int BEFORE_THE_KILL = 300;
    private static final long REPORT = 1000;
    private static final String TOTALS =
            "SELECT paid_in - balance - used - (SELECT COALESCE(SUM(octets), 0) FROM prepaid_reservation)"
                    + " FROM prepaid_account";

    private final int port = FreePorts.next();
    private final Path data = Folders.create("data");

    private static Request request(String subscriber, String session, CcRequestType type, long number) {
        MultipleServicesCreditControl.Builder service = Service.ofRatingGroup(1)
                .control()
                .requestedServiceUnit(RequestedServiceUnit.builder().build());
        if (number > 0) {
            service.addUsedServiceUnit(
                    UsedServiceUnit.builder().ccTotalOctets(REPORT).build());
        }
        return CreditControlRequest.builder()
                .sessionId(session)
                .destinationRealm("example.com")
                .serviceContextId("32251@3gpp.org")
                .ccRequestType(type)
                .ccRequestNumber(number)
                .addSubscriptionId(SubscriptionId.builder()
                        .subscriptionIdType(SubscriptionIdType.END_USER_E164)
                        .subscriptionIdData(subscriber)
                        .build())
                .addMultipleServicesCreditControl(service.build())
                .build();
    }

    private static Request request(String session, long number) {
        return request(
                SUBSCRIBER,
                session,
                number == 0 ? CcRequestType.INITIAL_REQUEST : CcRequestType.UPDATE_REQUEST,
                number);
    }

    private Launched server(PostgreSql database) throws IOException {
        return Launched.server(port, data, "--database", database.url(), "--sessions", "database");
    }

    /**
     * One node connects to both servers, so its Origin-State-Id stays the same. It sends to the second only after three
     * watchdog exchanges (RFC 3539 section 3.4.1), which take a minute with the default interval.
     */
    private TestNas gateway() throws Exception {
        return new TestNas(StandardPlugins.settings()
                .addInline("originHost=test-nas.example.net originRealm=example.net applications=4", "test")
                .addInline("reconnectInterval=1s watchdogInterval=6s", "timers")
                .parseForTool("aaa://127.0.0.1:" + port + ";transport=tcp"));
    }

    private static long field(Launched server, String name) throws IOException {
        return Long.parseLong(server.operate("GET", "/balance?subscriber=" + SUBSCRIBER)
                .body()
                .replaceFirst("(?s).*\"" + name + "\":(-?\\d+).*", "$1"));
    }

    @Test
    void whatWasPaidInIsAlwaysAccountedFor() throws Exception {
        try (PostgreSql database = new PostgreSql();
                Launched first = server(database)) {
            ProcessHandle jvm = first.awaitReady();
            try (TestNas gateway = gateway()) {
                assertThat(gateway.resultOf(request("15550199", "stranger", CcRequestType.INITIAL_REQUEST, 0)))
                        .isEqualTo(5030);
                topUpAndFallSilent(database, first, gateway);
                List<Long> answered = streamUntilKilled(database, gateway, jvm);
                first.close();
                assertThat(database.query(TOTALS)).containsExactly("0");
                try (Launched second = server(database)) {
                    second.awaitReady();
                    finish(second, gateway, answered);
                    assertThat(database.query(TOTALS)).containsExactly("0");
                }
            }
        }
    }

    private static void topUpAndFallSilent(PostgreSql database, Launched server, TestNas gateway) throws Exception {
        assertThat(gateway.resultOf(request("topped", 0))).isEqualTo(2001);
        assertThat(server.operate("POST", "/topup?subscriber=15550100&octets=-1")
                        .statusCode())
                .isEqualTo(400);
        assertThat(server.operate("POST", "/topup?subscriber=15550199&octets=1").statusCode())
                .isEqualTo(404);
        assertThat(server.operate("POST", "/topup?subscriber=15550100&octets=5").body())
                .contains("\"paidIn\":10000005", "\"reserved\":1000000");
        assertThat(gateway.resultOf(request(SUBSCRIBER, "topped", CcRequestType.TERMINATION_REQUEST, 1)))
                .isEqualTo(2001);
        assertThat(field(server, "reserved")).isZero();

        assertThat(database.query("UPDATE prepaid_account SET validity_seconds = 1"))
                .containsExactly("UPDATE 1");
        assertThat(gateway.resultOf(request("silent", 0))).isEqualTo(2001);
        // Only the end event can do this, since reading the table expires nothing.
        await().until(() ->
                database.query("SELECT 1 FROM prepaid_reservation").findAny().isEmpty());
        assertThat(gateway.resultOf(request("silent", 1))).isEqualTo(5002);
        assertThat(database.query("UPDATE prepaid_account SET validity_seconds = 600"))
                .containsExactly("UPDATE 1");
    }

    /** Sends each request twice, and returns the last number that each session has had answered. */
    private static List<Long> streamUntilKilled(PostgreSql database, TestNas gateway, ProcessHandle jvm)
            throws Exception {
        AtomicInteger total = new AtomicInteger();
        ExecutorService senders = Executors.newFixedThreadPool(SESSIONS);
        try {
            List<CompletableFuture<Long>> streams = IntStream.range(0, SESSIONS)
                    .mapToObj(session -> CompletableFuture.supplyAsync(
                            () -> {
                                long number = 0;
                                while (true) {
                                    List<CompletableFuture<Answer>> copies = List.of(
                                            gateway.send(request("s" + session, number)),
                                            gateway.send(request("s" + session, number)));
                                    if (!copies.stream()
                                            .allMatch(copy -> copy.handle(
                                                            (answer, failure) -> answer != null && answer.isSuccess())
                                                    .join())) {
                                        return number - 1;
                                    }
                                    assertThat(copies.get(1).join().avps())
                                            .isEqualTo(copies.get(0).join().avps());
                                    number++;
                                    if (total.incrementAndGet() == BEFORE_THE_KILL) {
                                        jvm.destroyForcibly();
                                    }
                                }
                            },
                            senders))
                    .toList();
            while (jvm.isAlive() && streams.stream().noneMatch(CompletableFuture::isDone)) {
                assertThat(database.query(TOTALS)).containsExactly("0");
            }
            List<Long> answered = streams.stream().map(CompletableFuture::join).toList();
            assertThat(total).hasValueGreaterThanOrEqualTo(BEFORE_THE_KILL);
            return answered;
        } finally {
            senders.shutdown();
        }
    }

    /** The request that was in flight is served now, or gets its first answer, or is in doubt and gets 5012. */
    private static void finish(Launched server, TestNas gateway, List<Long> answered) throws Exception {
        long reports = 1; // that of the top-up's session
        long inDoubt = 0;
        for (int session = 0; session < SESSIONS; session++) {
            long last = answered.get(session);
            assertThat(settledResultOf(gateway, request("s" + session, last))).isEqualTo(2001);
            int result = settledResultOf(gateway, request("s" + session, last + 1));
            assertThat(result).isIn(2001, 5012);
            assertThat(gateway.resultOf(
                            request(SUBSCRIBER, "s" + session, CcRequestType.TERMINATION_REQUEST, last + 2)))
                    .isEqualTo(2001);
            reports += last + 2;
            inDoubt += result == 5012 ? 1 : 0;
        }
        System.out.println(
                reports + " reports, of which " + inDoubt + " were in doubt, have used " + field(server, "used"));
        assertThat(field(server, "used")).isBetween((reports - inDoubt) * REPORT, reports * REPORT);
        assertThat(field(server, "reserved")).isZero();
    }

    private static int settledResultOf(TestNas gateway, Request request) {
        return await().atMost(TestNas.PATIENCE)
                .ignoreExceptions()
                .until(() -> gateway.resultOf(request), result -> result != 3004);
    }
}
