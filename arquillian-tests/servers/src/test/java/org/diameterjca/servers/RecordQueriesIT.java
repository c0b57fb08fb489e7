package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.diameterjca.sample.ejb.Database;
import org.diameterjca.sample.ejb.Page;
import org.diameterjca.sample.ejb.Period;
import org.diameterjca.sample.ejb.RecordCursor;
import org.diameterjca.sample.ejb.RecordQueries;
import org.diameterjca.sample.ejb.Records;
import org.diameterjca.sample.ejb.UsageQueries;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The console's queries of accounting records, on both databases that the sample supports. */
class RecordQueriesIT {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    /** Sessions of four records, forty records to a batch, and a hundred records to a user but for "heavy". */
    private static final String GENERATE = """
        INSERT INTO accounting_record (record_key, session_id, record_type, record_number, origin_host, user_name,
            input_octets, received, message)
        SELECT LPAD(n || '', 64, '0'), 's' || (n / 4),
            CASE WHEN MOD(n, 4) = 3 THEN 'STOP_RECORD' ELSE 'INTERIM_RECORD' END, MOD(n, 4), 'nas',
            CASE WHEN MOD(n / 100, 4) = 0 THEN 'heavy' ELSE 'u' || (n / 100) END, MOD(n, 4) * 1000,
            TIMESTAMP WITH TIME ZONE '2030-01-01 00:00:00+00' + ((n + 2) / 40) * INTERVAL '1' SECOND, ?
        FROM GENERATE_SERIES(%d, %d) AS numbers(n)
        """;

    private static PostgreSql postgres;

    @BeforeAll
    static void start() throws Exception {
        postgres = new PostgreSql();
    }

    @AfterAll
    static void stop() throws Exception {
        if (postgres != null) {
            postgres.close();
        }
    }

    private static Connection open(String database) throws IOException, SQLException {
        Connection connection = DriverManager.getConnection(database.equals("H2") ? "jdbc:h2:mem:" : postgres.url());
        try (Statement sql = connection.createStatement()) {
            sql.execute("DROP TABLE IF EXISTS accounting_record, otp_chain");
            for (String name : List.of("schema-1.sql", "schema-4.sql")) {
                try (InputStream script = RecordQueries.class.getResourceAsStream(name)) {
                    sql.execute(new String(script.readAllBytes(), UTF_8));
                }
            }
        }
        return connection;
    }

    private static void generate(Connection connection, int from, int to) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(GENERATE.formatted(from, to - 1))) {
            insert.setBytes(1, TestNas.record("any", 0).build().encode());
            insert.executeUpdate();
        }
    }

    private static RecordCursor cursorOf(Page<?> page) {
        return page.next().flatMap(RecordCursor::parse).orElse(null);
    }

    @ParameterizedTest
    @ValueSource(strings = {"H2", "PostgreSQL"})
    void pagesAndPeriodsHaveEachSessionOnceThoughBatchesShareATime(String database) throws Exception {
        try (Connection connection = open(database)) {
            generate(connection, 0, 4000);
            UsageQueries usage = new UsageQueries(connection);
            List<String> sessions = new ArrayList<>();
            RecordCursor after = null;
            do {
                Page<UsageQueries.Usage> page = usage.sessions("heavy", Period.ALWAYS, after, 7);
                page.items().forEach(session -> sessions.add(session.sessionId()));
                assertThat(page.items())
                        .allMatch(session ->
                                session.stopped() && session.inputOctets().intValue() == 3000);
                after = cursorOf(page);
            } while (after != null);
            assertThat(sessions).hasSize(250).doesNotHaveDuplicates().startsWith("s924");

            // The session s9 has records on both sides of this time.
            Instant split = START.plusSeconds(1);
            assertThat(usage.totals("heavy", new Period(START, split)).inputOctets())
                    .isEqualTo(9 * 3000);
            assertThat(usage.totals("heavy", new Period(split, Period.ALWAYS.to()))
                            .inputOctets())
                    .isEqualTo(241 * 3000);
            assertThat(usage.sessions("nul\0", Period.ALWAYS, null, 1).items()).isEmpty();

            List<Instant> times = new ArrayList<>();
            do {
                Page<Records.Stored> page = new RecordQueries(connection).newest("heavy", Period.ALWAYS, after, 33);
                page.items().forEach(record -> times.add(record.received()));
                after = cursorOf(page);
            } while (after != null);
            assertThat(times).hasSize(1000).isSortedAccordingTo(Comparator.reverseOrder());
        }
    }

    /** The cost is the number of rows that PostgreSQL reads, which no other load on the machine changes. */
    @Test
    @Tag("slow")
    void aViewReadsAsManyRowsOfAMillionRecordsAsOfATenth() throws Exception {
        try (Connection connection = open("PostgreSQL")) {
            generate(connection, 0, 100_000);
            List<Long> small = rowsRead(connection);
            generate(connection, 100_000, 1_000_000);
            List<Long> large = rowsRead(connection);

            for (int i = 0; i < small.size(); i++) {
                assertThat(large.get(i)).as("%s and %s", small, large).isBetween(1L, small.get(i) * 3 / 2);
            }
            assertThat(new UsageQueries(connection)
                            .totals("heavy", Period.ALWAYS)
                            .partial())
                    .isTrue();
        }
    }

    private static List<Long> rowsRead(Connection connection) throws SQLException {
        RecordQueries records = new RecordQueries(connection);
        UsageQueries usage = new UsageQueries(connection);
        RecordCursor farBack = new RecordCursor(START.plusSeconds(500), 0, "");
        List<Database.Work<?>> views = List.of(
                any -> records.newest(null, Period.ALWAYS, null, 100),
                any -> records.newest(null, Period.ALWAYS, farBack, 100),
                any -> records.newest("u1", Period.ALWAYS, null, 100),
                any -> records.newest("heavy", Period.ALWAYS, null, 100),
                any -> records.ofSession("s7", true, null, 100),
                any -> usage.sessions("u1", Period.ALWAYS, null, 10),
                any -> usage.sessions("heavy", Period.ALWAYS, null, 10),
                any -> usage.totals("u1", Period.ALWAYS),
                any -> usage.totals("heavy", Period.ALWAYS));
        List<Long> counts = new ArrayList<>();
        try (Statement sql = connection.createStatement()) {
            sql.execute("ANALYZE accounting_record");
            // After ten runs, PostgreSQL may keep one plan for all users.
            for (int i = 0; i < 12; i++) {
                records.newest("u1", Period.ALWAYS, null, 100);
                usage.totals("u1", Period.ALWAYS);
            }
            connection.setAutoCommit(false);
            for (Database.Work<?> view : views) {
                long before = rowsSoFar(sql);
                view.with(connection);
                counts.add(rowsSoFar(sql) - before);
            }
            connection.setAutoCommit(true);
        }
        return counts;
    }

    private static long rowsSoFar(Statement sql) throws SQLException {
        try (ResultSet row = sql.executeQuery("SELECT seq_tup_read + idx_tup_fetch FROM pg_stat_xact_user_tables "
                + "WHERE relname = 'accounting_record'")) {
            row.next();
            return row.getLong(1);
        }
    }
}
