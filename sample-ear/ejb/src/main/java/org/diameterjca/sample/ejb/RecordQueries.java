package org.diameterjca.sample.ejb;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads accounting records a page at a time. */
public record RecordQueries(Connection connection) {
    private static final String SELECT =
            "SELECT received, message, record_number, record_key FROM accounting_record WHERE ";

    /** The records of one batch have the same time. */
    private static final String OLDER =
            "received >= ? AND received <= ? AND (received < ? OR (record_number, record_key) < (?, ?)) ";

    /** The records of one user, or of all, the newest first. */
    public Page<Records.Stored> newest(@Nullable String user, Period period, @Nullable RecordCursor after, int limit)
            throws SQLException {
        RecordCursor last = after != null ? after : RecordCursor.startOf(period);
        List<Object> values = new ArrayList<>(
                List.of(period.from().atOffset(ZoneOffset.UTC), last.time(), last.time(), last.number(), last.key()));
        if (user != null) {
            values.add(Records.column(user));
        }
        // The inner query has exactly the order of an index, and only its few rows are sorted further. Otherwise a plan
        // that PostgreSQL has kept for a typical user would sort all of a user's records, however many they are.
        String inIndexOrder = SELECT + OLDER + (user == null ? "ORDER BY" : "AND user_name = ? ORDER BY user_name,")
                + " received DESC FETCH FIRST " + (limit + 1) + " ROWS WITH TIES";
        return read(
                "SELECT * FROM (" + inIndexOrder
                        + ") AS newest ORDER BY received DESC, record_number DESC, record_key DESC",
                values,
                limit);
    }

    /** The records of a session, by their numbers. */
    public Page<Records.Stored> ofSession(String sessionId, boolean lastFirst, @Nullable RecordCursor after, int limit)
            throws SQLException {
        long first = lastFirst ? Long.MAX_VALUE : -1;
        return read(
                SELECT + "session_id = ? AND (record_number, record_key) "
                        + (lastFirst
                                ? "< (?, ?) ORDER BY record_number DESC, record_key DESC"
                                : "> (?, ?) ORDER BY record_number, record_key"),
                List.of(
                        Records.column(sessionId),
                        after == null ? first : after.number(),
                        after == null ? "" : after.key()),
                limit);
    }

    /** One row more than the page is read, to know whether there is a next page. */
    private Page<Records.Stored> read(String query, List<Object> values, int limit) throws SQLException {
        try (PreparedStatement select = connection.prepareStatement(query + " LIMIT " + (limit + 1))) {
            for (int i = 0; i < values.size(); i++) {
                select.setObject(i + 1, values.get(i));
            }

            try (ResultSet rows = select.executeQuery()) {
                List<Records.Stored> records = new ArrayList<>();
                String cursor = "";
                while (records.size() < limit && rows.next()) {
                    Records.Stored record = Records.storedIn(rows);
                    records.add(record);
                    cursor = new RecordCursor(record.received(), rows.getLong(3), rows.getString(4)).toString();
                }
                return new Page<>(
                        records, records.size() == limit && rows.next() ? Optional.of(cursor) : Optional.empty());
            }
        }
    }
}
