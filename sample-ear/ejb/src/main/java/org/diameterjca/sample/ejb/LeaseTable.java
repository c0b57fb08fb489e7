package org.diameterjca.sample.ejb;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** The SQL of the table {@code lease}. Each change is one statement that names the holder that it expects. */
record LeaseTable(Connection connection) {
    /** A row. It is free if its session is empty. */
    record Lease(String resource, String pool, Holder holder, long unknownSince) {}

    /** A session, as far as a lease names it. */
    record Holder(String sessionId, long started, String user) {
        static final Holder NONE = new Holder("", 0, "");
    }

    private static final int CANDIDATES = 32;
    private static final int ROWS_AT_ONCE = 1000;

    /** Gives the table a row for each address, and takes the others out of their pools. It may be run again. */
    void define(AddressPools pools) throws SQLException {
        Map<String, String> wanted = new HashMap<>();
        pools.resources().forEach((pool, resources) -> resources.forEach(resource -> wanted.put(resource, pool)));
        for (Lease lease : select("resource NOT LIKE '% %'")) {
            String pool = Objects.requireNonNullElse(wanted.remove(lease.resource()), "");
            if (!pool.equals(lease.pool())) {
                change("UPDATE lease SET pool = ? WHERE resource = ?", pool, lease.resource());
            }
        }
        boolean autoCommit = connection.getAutoCommit();
        connection.setAutoCommit(false);
        try (PreparedStatement insert = connection.prepareStatement("INSERT INTO lease VALUES (?, ?, '', 0, '', 0)")) {
            int rows = 0;
            for (Map.Entry<String, String> address : new TreeMap<>(wanted).entrySet()) {
                insert.setString(1, address.getKey());
                insert.setString(2, address.getValue());
                insert.addBatch();
                if (++rows % ROWS_AT_ONCE == 0) {
                    insert.executeBatch();
                }
            }
            insert.executeBatch();
            connection.commit();
        } finally {
            connection.rollback();
            connection.setAutoCommit(autoCommit);
        }
    }

    List<Lease> ofSession(String sessionId) throws SQLException {
        return select("session_id = ?", sessionId);
    }

    Optional<Lease> get(String resource) throws SQLException {
        return select("resource = ?", resource).stream().findFirst();
    }

    /** Some of them, in random order, so that logins at the same time seldom want the same one. */
    List<Lease> freeIn(String pool) throws SQLException {
        List<Lease> free = select("session_id = '' AND pool = ? LIMIT " + CANDIDATES, pool);
        Collections.shuffle(free);
        return free;
    }

    List<Lease> heldAfter(String sessionId, int limit) throws SQLException {
        return select("session_id > ? ORDER BY session_id LIMIT " + limit, sessionId);
    }

    /** False if another session has taken it since it was read. */
    boolean transfer(Lease lease, Holder next) throws SQLException {
        return change(
                "UPDATE lease SET session_id = ?, started = ?, user_name = ?, unknown_since = 0"
                        + " WHERE resource = ? AND session_id = ? AND started = ?",
                next.sessionId(),
                next.started(),
                next.user(),
                lease.resource(),
                lease.holder().sessionId(),
                lease.holder().started());
    }

    /** Adds the row of a user's place, unless it is there. */
    void addPlace(String resource) throws SQLException {
        try {
            change(
                    "INSERT INTO lease SELECT ?, '', '', 0, '', 0 WHERE NOT EXISTS"
                            + " (SELECT 1 FROM lease WHERE resource = ?)",
                    resource,
                    resource);
        } catch (SQLException e) {
            if (!Records.DUPLICATE_KEY.equals(e.getSQLState())) {
                throw e;
            }
        }
    }

    void release(String sessionId, long started) throws SQLException {
        change(
                "UPDATE lease SET session_id = '', started = 0, user_name = '', unknown_since = 0"
                        + " WHERE session_id = ? AND started = ?",
                sessionId,
                started);
    }

    void setUnknownSince(Lease lease, long time) throws SQLException {
        change(
                "UPDATE lease SET unknown_since = ? WHERE resource = ? AND session_id = ? AND started = ?",
                time,
                lease.resource(),
                lease.holder().sessionId(),
                lease.holder().started());
    }

    private boolean change(String sql, Object... parameters) throws SQLException {
        try (PreparedStatement statement = prepare(sql, parameters)) {
            return statement.executeUpdate() > 0;
        }
    }

    private List<Lease> select(String condition, Object... parameters) throws SQLException {
        List<Lease> leases = new ArrayList<>();
        try (PreparedStatement select = prepare(
                        "SELECT resource, pool, session_id, started, user_name, unknown_since FROM lease WHERE "
                                + condition,
                        parameters);
                ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                leases.add(new Lease(
                        rows.getString(1),
                        rows.getString(2),
                        new Holder(rows.getString(3), rows.getLong(4), rows.getString(5)),
                        rows.getLong(6)));
            }
        }
        return leases;
    }

    private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) {
            statement.setObject(i + 1, parameters[i]);
        }
        return statement;
    }
}
