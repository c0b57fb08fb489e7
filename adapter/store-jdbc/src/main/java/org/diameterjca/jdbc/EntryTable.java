package org.diameterjca.jdbc;

import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.diameterjca.api.SessionStoreException;
import org.jspecify.annotations.Nullable;

/** The SQL of the store's table, for H2 and PostgreSQL. Each method is one transaction. Any thread may use it. */
final class EntryTable {
    private static final int PAGE_SIZE = 1000;
    private static final int MAX_ATTEMPTS = 3;
    /** The SQLSTATEs of a race with another member: a duplicate key, a deadlock, and H2's concurrent update. */
    private static final Pattern RACE = Pattern.compile("23505|40...|90131");

    private static final String SELECT = "SELECT entry_key, entry_value FROM diameter_session_store WHERE ";
    private static final String UPDATE =
            "UPDATE diameter_session_store SET entry_value = ? WHERE entry_key = ? AND entry_value = ?";
    private static final String DELETE = "DELETE FROM diameter_session_store WHERE entry_key = ?";
    /** With VALUES, PostgreSQL's driver may merge the rows of a batch, and then can't count them. */
    private static final String POSTGRES_INSERT =
            "INSERT INTO diameter_session_store SELECT ?, ? ON CONFLICT DO NOTHING";

    private static final String PORTABLE_INSERT =
            "INSERT INTO diameter_session_store SELECT ?, ? WHERE NOT EXISTS (SELECT"
                    + " 1 FROM diameter_session_store WHERE entry_key = ?)";

    /** A compare-and-set, or with {@code always} a plain write. Null stands for no entry. */
    record Write(
            String key, @Nullable String expected, @Nullable String next, boolean always) {}

    private interface Work<T> {
        T with(Connection connection) throws SQLException;
    }

    private final Supplier<DataSource> source;
    private final int timeoutMillis;
    private volatile boolean migrated;
    private volatile boolean postgres;

    EntryTable(Supplier<DataSource> source, Duration timeout) {
        this.source = source;
        this.timeoutMillis = (int) Math.min(Integer.MAX_VALUE, timeout.toMillis());
    }

    Map<String, String> read(Set<String> keys) {
        return inTransaction(connection -> {
            try (PreparedStatement select = connection.prepareStatement(SELECT + "entry_key = ANY (?)")) {
                select.setObject(1, keys.toArray(String[]::new));
                return rowsOf(select);
            }
        });
    }

    /** The next entries in the database's order of keys. */
    Map<String, String> pageAfter(String key) {
        return inTransaction(connection -> {
            try (PreparedStatement select =
                    connection.prepareStatement(SELECT + "entry_key > ? ORDER BY entry_key LIMIT " + PAGE_SIZE)) {
                select.setString(1, key);
                return rowsOf(select);
            }
        });
    }

    private static Map<String, String> rowsOf(PreparedStatement select) throws SQLException {
        Map<String, String> entries = new LinkedHashMap<>();
        try (ResultSet rows = select.executeQuery()) {
            while (rows.next()) {
                entries.put(rows.getString(1), rows.getString(2));
            }
        }
        return entries;
    }

    /** Returns those that have taken effect. Their callers wait side by side, so any order of them is right. */
    Set<Write> write(List<Write> writes) {
        List<Write> sorted =
                writes.stream().sorted(Comparator.comparing(Write::key)).toList();
        return inTransaction(connection -> {
            Set<Write> done = Collections.newSetFromMap(new IdentityHashMap<>());
            batch(connection, DELETE, sorted, Write::always, write -> Arrays.asList(write.key()));
            done.addAll(batch(
                    connection,
                    DELETE + " AND entry_value = ?",
                    sorted,
                    write -> write.expected() != null && write.next() == null,
                    write -> Arrays.asList(write.key(), write.expected())));
            done.addAll(batch(
                    connection,
                    UPDATE,
                    sorted,
                    write -> write.expected() != null && write.next() != null,
                    write -> Arrays.asList(write.next(), write.key(), write.expected())));
            done.addAll(batch(
                    connection,
                    postgres ? POSTGRES_INSERT : PORTABLE_INSERT,
                    sorted,
                    write -> write.expected() == null && write.next() != null,
                    write -> postgres
                            ? Arrays.asList(write.key(), write.next())
                            : Arrays.asList(write.key(), write.next(), write.key())));
            return done;
        });
    }

    /** Runs the statement for the selected writes, and returns those that have changed a row. */
    private static List<Write> batch(
            Connection connection,
            String sql,
            List<Write> all,
            Predicate<Write> selects,
            Function<Write, List<@Nullable String>> parameters)
            throws SQLException {
        List<Write> writes = all.stream().filter(selects).toList();
        if (writes.isEmpty()) {
            return writes;
        }
        try (PreparedStatement statement = connection.prepareStatement(sql)) {
            for (Write write : writes) {
                List<@Nullable String> values = parameters.apply(write);
                for (int i = 0; i < values.size(); i++) {
                    statement.setString(i + 1, values.get(i));
                }
                statement.addBatch();
            }
            int[] counts = statement.executeBatch();
            return IntStream.range(0, counts.length)
                    .filter(i -> counts[i] > 0)
                    .mapToObj(writes::get)
                    .toList();
        }
    }

    private <T> T inTransaction(Work<T> work) {
        for (int attempt = 1; ; attempt++) {
            try (Connection connection = source.get().getConnection()) {
                return commit(connection, work);
            } catch (SQLException e) {
                if (attempt == MAX_ATTEMPTS
                        || !RACE.matcher(String.valueOf(e.getSQLState())).matches()) {
                    throw failure(e);
                }
            }
        }
    }

    /** The connection goes back to its pool as it came. */
    private <T> T commit(Connection connection, Work<T> work) throws SQLException {
        boolean autoCommit = connection.getAutoCommit();
        int networkTimeout = connection.getNetworkTimeout();
        connection.setNetworkTimeout(Runnable::run, timeoutMillis);
        connection.setAutoCommit(false);
        T result;
        try {
            if (!migrated) {
                postgres = connection.getMetaData().getDatabaseProductName().equals("PostgreSQL");
                SessionSchema.migrate(connection);
                migrated = true;
            }
            result = work.with(connection);
            connection.commit();
        } catch (SQLException e) {
            try {
                connection.rollback();
                restore(connection, autoCommit, networkTimeout);
            } catch (SQLException broken) {
                e.addSuppressed(broken);
            }
            throw e;
        }
        restore(connection, autoCommit, networkTimeout);
        return result;
    }

    private static void restore(Connection connection, boolean autoCommit, int networkTimeout) throws SQLException {
        connection.setAutoCommit(autoCommit);
        connection.setNetworkTimeout(Runnable::run, networkTimeout);
    }

    /** A batch's own message quotes its values, and so the sessions' attributes, which may hold secrets. */
    private static SessionStoreException failure(SQLException e) {
        String text = e instanceof BatchUpdateException ? "a write got SQLSTATE " + e.getSQLState() : e.getMessage();
        return new SessionStoreException("The session database failed: " + text, null);
    }
}
