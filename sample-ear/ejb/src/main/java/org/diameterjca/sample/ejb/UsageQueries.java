package org.diameterjca.sample.ejb;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Works out a user's sessions and their usage from the accounting records, so that storing a record updates no second
 * table. A session belongs to the period in which the user's last record of it came, so no two periods count it.
 */
public record UsageQueries(Connection connection) {
    private static final int ROWS_AT_ONCE = 500;
    private static final int MAX_ROWS = 200_000;
    private static final int MAX_SESSIONS_IN_TOTALS = 2000;

    /** The inner query is in the order of the index, for the reason that {@link RecordQueries} gives. */
    private static final String RECORDS_OF_USER = """
    SELECT * FROM (SELECT received, session_id, origin_host FROM accounting_record
        WHERE user_name = ? AND received >= ? AND received <= ? AND (received < ? OR session_id < ?)
        ORDER BY user_name, received DESC FETCH FIRST %d ROWS WITH TIES) AS newest
    ORDER BY received DESC, session_id DESC
    """.formatted(ROWS_AT_ONCE);

    /** Counters run from the start of a sub-session (RFC 7155 section 4.6), so the highest is its total. */
    private static final String USAGE_OF_SESSION = """
        SELECT MAX(of_user), MIN(earliest), MAX(latest), MAX(seconds), SUM(octets_in), SUM(octets_out), MIN(stopped),
            MAX(cause)
        FROM (SELECT MAX(CASE WHEN user_name = ? THEN received END) AS of_user, MIN(received) AS earliest,
                MAX(received) AS latest, MAX(session_seconds) AS seconds, MAX(input_octets) AS octets_in,
                MAX(output_octets) AS octets_out, MAX(termination_cause) AS cause,
                MAX(CASE WHEN record_type = 'STOP_RECORD' THEN 1 ELSE 0 END) AS stopped
            FROM accounting_record WHERE session_id = ? GROUP BY sub_session_id) AS sub_sessions
        """;

    /** One session. It is stopped if each of its sub-sessions has a Stop record. */
    public record Usage(
            String sessionId,
            String host,
            Instant firstRecord,
            Instant lastRecord,
            long seconds,
            BigInteger inputOctets,
            BigInteger outputOctets,
            boolean stopped,
            @Nullable String cause) {}

    /** It is partial if the period has too many sessions or records, and then counts only the newest. */
    public record Totals(
            int sessions, long seconds, BigInteger inputOctets, BigInteger outputOctets, boolean partial) {}

    private record Row(RecordCursor position, String host) {}

    public Totals totals(String user, Period period) throws SQLException {
        Page<Usage> page = sessions(user, period, null, MAX_SESSIONS_IN_TOTALS);
        List<Usage> all = page.items();
        return new Totals(
                all.size(),
                all.stream().mapToLong(Usage::seconds).sum(),
                all.stream().map(Usage::inputOctets).reduce(BigInteger.ZERO, BigInteger::add),
                all.stream().map(Usage::outputOctets).reduce(BigInteger.ZERO, BigInteger::add),
                page.next().isPresent());
    }

    /** The newest first. It reads the user's records backwards, and takes each session at its last one. */
    public Page<Usage> sessions(String userName, Period period, @Nullable RecordCursor after, int limit)
            throws SQLException {
        String user = Records.column(userName);
        List<Usage> found = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        RecordCursor last = after != null ? after : RecordCursor.startOf(period);
        try (PreparedStatement select = connection.prepareStatement(USAGE_OF_SESSION)) {
            for (int read = 0; read < MAX_ROWS; read += ROWS_AT_ONCE) {
                List<Row> rows = rowsAfter(last, user, period);
                for (Row row : rows) {
                    Usage usage = seen.add(row.position.key()) ? usageIfLast(select, row, user) : null;
                    if (usage != null) {
                        if (found.size() == limit) {
                            return new Page<>(found, Optional.of(last.toString()));
                        }
                        found.add(usage);
                    }
                    last = row.position;
                }
                if (rows.size() < ROWS_AT_ONCE) {
                    return new Page<>(found, Optional.empty());
                }
            }
        }
        return new Page<>(found, Optional.of(last.toString()));
    }

    private List<Row> rowsAfter(RecordCursor last, String user, Period period) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(RECORDS_OF_USER)) {
            select.setString(1, user);
            select.setObject(2, period.from().atOffset(ZoneOffset.UTC));
            select.setObject(3, last.time());
            select.setObject(4, last.time());
            select.setString(5, last.key());

            List<Row> all = new ArrayList<>();
            try (ResultSet rows = select.executeQuery()) {
                while (rows.next()) {
                    all.add(new Row(new RecordCursor(timeAt(rows, 1), 0, rows.getString(2)), rows.getString(3)));
                }
            }
            return all;
        }
    }

    /** Null if the session has a later record, which puts it on an earlier page or in a later period. */
    private static @Nullable Usage usageIfLast(PreparedStatement select, Row row, String user) throws SQLException {
        select.setString(1, user);
        select.setString(2, row.position.key());
        try (ResultSet sums = select.executeQuery()) {
            if (!sums.next() || sums.getObject(1) == null || timeAt(sums, 1).isAfter(row.position.received())) {
                return null;
            }
            return new Usage(
                    row.position.key(),
                    row.host,
                    timeAt(sums, 2),
                    timeAt(sums, 3),
                    sums.getLong(4),
                    octetsAt(sums, 5),
                    octetsAt(sums, 6),
                    sums.getInt(7) == 1,
                    sums.getString(8));
        }
    }

    private static Instant timeAt(ResultSet rows, int column) throws SQLException {
        return rows.getObject(column, OffsetDateTime.class).toInstant();
    }

    private static BigInteger octetsAt(ResultSet rows, int column) throws SQLException {
        return Objects.requireNonNullElse(rows.getBigDecimal(column), BigDecimal.ZERO)
                .toBigInteger();
    }
}
