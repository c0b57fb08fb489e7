package org.diameterjca.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.diameterjca.core.support.TaskExecutor;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.Test;

class JdbcStoreTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final DataSource database = newDatabase();
    private final KeyValueStore store = new JdbcStore(() -> database, TaskExecutor.on(Runnable::run), PATIENCE);

    static DataSource newDatabase() {
        return JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "", "");
    }

    private void execute(String sql) throws SQLException {
        try (Connection connection = database.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Test
    void aScanGivesEveryEntryOnce() {
        Map<String, String> entries =
                IntStream.range(0, 2500).boxed().collect(Collectors.toMap(n -> "key" + n, n -> "value é" + n));
        entries.forEach(store::put);
        assertThat(Stream.generate(store.scan())
                        .takeWhile(page -> !page.isEmpty())
                        .flatMap(page -> page.entrySet().stream()))
                .containsExactlyInAnyOrderElementsOf(entries.entrySet());
    }

    @Test
    void aBulkRemovalSparesAnEntryThatHasChanged() {
        store.put("ended", "old");
        store.put("reopened", "new");
        assertThat(store.removeAll(Map.of("ended", "old", "reopened", "old", "absent", "old")))
                .containsExactly("ended");
        assertThat(store.scan().get()).isEqualTo(Map.of("reopened", "new"));
    }

    @Test
    void writesThatWaitTogetherShareACommitAndOnlyOneWinsAKey() throws Exception {
        store.put("held", "old");
        BlockingQueue<Runnable> drains = new LinkedBlockingQueue<>();
        AtomicInteger connections = new AtomicInteger();
        KeyValueStore batching = new JdbcStore(
                () -> {
                    connections.incrementAndGet();
                    return database;
                },
                drains::add,
                PATIENCE);
        List<FutureTask<Boolean>> results = IntStream.range(0, 20)
                .mapToObj(n -> new FutureTask<>(
                        () -> batching.replace(n < 10 ? "held" : "new", n < 10 ? "old" : null, "by " + n)))
                .toList();
        List<Thread> callers = results.stream().map(Thread::new).toList();
        callers.forEach(Thread::start);
        await().until(() -> callers.stream().allMatch(caller -> caller.getState() == Thread.State.TIMED_WAITING));
        drains.take().run();
        List<String> winners = new ArrayList<>();
        for (int n = 0; n < 20; n++) {
            if (results.get(n).get()) {
                winners.add("by " + n);
            }
        }
        assertThat(winners).containsExactly(store.get("held"), store.get("new"));
        assertThat(connections).hasValue(1);
    }

    @Test
    void aCallThatNeverReturnsTimesOut() {
        assertThatThrownBy(() -> new JdbcStore(() -> database, task -> true, Duration.ofMillis(10)).get("k"))
                .hasMessage("The session database did not answer within 10ms, which is clusterTimeout");
    }

    @Test
    void aFailedWriteQuotesNoValue() throws SQLException {
        store.get("k");
        execute("ALTER TABLE diameter_session_store ALTER entry_value VARCHAR(3)");
        assertThatThrownBy(() -> store.put("k", "secret"))
                .hasMessageContaining("22001")
                .hasMessageNotContaining("secret")
                .hasNoCause();
    }

    @Test
    void aSchemaIsMigratedFromItsVersionAndALaterOneIsRefused() throws SQLException {
        store.put("k", "kept");
        try (Connection connection = database.getConnection()) {
            connection.setAutoCommit(false);
            SessionSchema.migrate(
                    connection,
                    List.of(
                            List.of("no SQL"),
                            List.of("UPDATE diameter_session_store SET entry_value = entry_value || ' and migrated'")));
        }
        assertThat(store.get("k")).isEqualTo("kept and migrated");
        assertThatThrownBy(() -> new JdbcStore(() -> database, TaskExecutor.on(Runnable::run), PATIENCE).get("k"))
                .hasMessageContaining("have version 2; this release reads up to 1");
    }

    @Test
    void sessionsAttributesEndsAndOriginStateIdOutliveAKill() throws IOException {
        AtomicBoolean killed = new AtomicBoolean();
        SessionLayerFixture before = start(
                () -> {
                    if (killed.get()) {
                        throw new SessionStoreException("killed", null);
                    }
                    return database;
                },
                Duration.ZERO);
        before.simulated.node().sessions().table().ends().subscribe("stuck", SessionEndEvent::hold);
        before.policy = (request, session) -> {
            session.attributes().put("address", session.id());
            return request.answer(ResultCode.SUCCESS);
        };
        for (String id : List.of("open", "ended")) {
            before.ask(AaRequest.builder().sessionId(id).userName("alice"));
        }
        before.ask(SessionTerminationRequest.builder().sessionId("ended").terminationCause(TerminationCause.LOGOUT));
        before.advance(2);
        killed.set(true);

        SessionLayerFixture after = start(() -> database, Duration.ofHours(1));
        after.advance(30);
        List<SessionEnd> heard = new ArrayList<>();
        after.simulated.node().sessions().table().ends().subscribe("stuck", heard::add);
        assertThat(after.sessions.server().ofUser("alice"))
                .map(Session::attributes)
                .containsExactly(Map.of("address", "open"));
        assertThat(heard)
                .singleElement()
                .matches(end -> end.session().attributes().equals(Map.of("address", "ended")) && end.mayBeRepeat());
        assertThat(Avps.ORIGIN_STATE_ID.read(after.simulated.node().local().originStateId()))
                .isEqualTo(SessionLayerFixture.START.getEpochSecond());
    }

    /** A node that starts so much later. */
    private static SessionLayerFixture start(Supplier<DataSource> source, Duration later) throws IOException {
        return new SessionLayerFixture("", node -> {
            node.local()
                    .identifiers()
                    .replaceOriginStateId(SessionLayerFixture.START.plus(later).getEpochSecond());
            return SessionLayer.inCluster(
                    node,
                    context -> ClusterMembership.of(
                            new SessionContext(
                                    node,
                                    context.loop(),
                                    context.background(),
                                    () -> context.now() + later.toMillis(),
                                    new Random(later.toSeconds())),
                            1,
                            threads -> new JdbcStore(source, TaskExecutor.on(Runnable::run), PATIENCE)));
        });
    }
}
