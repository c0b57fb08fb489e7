package org.diameterjca.sample.ejb;

import java.lang.reflect.InvocationTargetException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * Keeps an H2 file small. With {@code WRITE_DELAY=0}, each commit appends a chunk of some 20 KiB that a single live
 * page keeps alive, and H2 runs no compaction of its own. No SQL compacts an open database, so this calls H2's MVStore,
 * by reflection because the driver is the server's. Only the database's probing thread uses it.
 */
final class H2Compaction {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");

    /** A dead chunk is overwritten after this time. Its successor has been forced to the disk by then. */
    private static final int RETENTION_MILLIS = 1000;

    private static final int TARGET_FILL_PERCENT = 70;
    private static final int MAX_REWRITTEN_OCTETS = 8 << 20;

    private boolean applies = true;

    void run(Connection connection) throws SQLException {
        applies = applies && connection.getMetaData().getURL().matches("jdbc:h2:(?!tcp:|ssl:|mem:).*");
        if (!applies) {
            return;
        }
        try (PreparedStatement any = connection.prepareStatement("SELECT 1")) {
            // Servers wrap connections and statements, but not this object, so it leads to the driver's classes.
            ClassLoader driver = any.getMetaData().getClass().getClassLoader();
            Object store = unwrap(any, Class.forName("org.h2.jdbc.JdbcStatement", false, driver));
            for (String getter : List.of("getConnection", "getSession", "getDatabase", "getStore", "getMvStore")) {
                store = store.getClass().getMethod(getter).invoke(store);
            }
            Class<?> type = store.getClass();
            type.getMethod("setRetentionTime", int.class).invoke(store, RETENTION_MILLIS);
            type.getMethod("compact", int.class, int.class).invoke(store, TARGET_FILL_PERCENT, MAX_REWRITTEN_OCTETS);
            type.getMethod("commit").invoke(store);
            type.getMethod("sync").invoke(store);
        } catch (InvocationTargetException e) {
            throw new SQLException("H2 can't compact its file: " + e.getCause(), e);
        } catch (ReflectiveOperationException e) {
            applies = false;
            LOG.log(
                    System.Logger.Level.WARNING,
                    "This H2 can't be compacted while it runs, so its file will grow fast: " + e);
        }
    }

    /** A server that won't unwrap must not make the database count as down. */
    private static Object unwrap(Statement statement, Class<?> own) throws ClassNotFoundException {
        try {
            return statement.unwrap(own);
        } catch (SQLException | IllegalArgumentException e) {
            throw new ClassNotFoundException("the server hides " + own.getName(), e);
        }
    }
}
