package org.diameterjca.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/**
 * The store's tables, and their migrations. Each is a few statements that may be run twice, so two members can start at
 * once with no lock. That is why this needs no migration library, which would also have to be hidden from the server.
 */
final class SessionSchema {
    /** The statements that lead to version 1, 2 and so on. Never change one: add another. */
    private static final List<List<String>> MIGRATIONS =
            List.of(List.of("CREATE TABLE IF NOT EXISTS diameter_session_store (entry_key"
                    + " VARCHAR(512) PRIMARY KEY, entry_value VARCHAR NOT NULL)"));

    private SessionSchema() {}

    static void migrate(Connection connection) throws SQLException {
        migrate(connection, MIGRATIONS);
    }

    static void migrate(Connection connection, List<List<String>> migrations) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            int version = versionIn(connection, sql);
            if (version > migrations.size()) {
                throw new SQLException("Its session tables have version " + version + "; this release reads up to "
                        + migrations.size());
            }
            for (; version < migrations.size(); version++) {
                for (String statement : migrations.get(version)) {
                    sql.execute(statement);
                }
                sql.execute("INSERT INTO diameter_session_schema VALUES (" + (version + 1) + ")");
                connection.commit();
            }
        }
    }

    /** It creates nothing if the table is there, so that the store's user needs no right to. */
    private static int versionIn(Connection connection, Statement sql) throws SQLException {
        try {
            return readVersion(sql);
        } catch (SQLException absent) {
            connection.rollback();
            sql.execute("CREATE TABLE IF NOT EXISTS diameter_session_schema (version INTEGER PRIMARY KEY)");
            return readVersion(sql);
        }
    }

    private static int readVersion(Statement sql) throws SQLException {
        try (ResultSet row = sql.executeQuery("SELECT MAX(version) FROM diameter_session_schema")) {
            return row.next() ? row.getInt(1) : 0;
        }
    }
}
