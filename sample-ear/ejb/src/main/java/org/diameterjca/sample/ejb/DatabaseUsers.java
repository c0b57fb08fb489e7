package org.diameterjca.sample.ejb;

import java.sql.Connection;
import java.sql.SQLException;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.sample.users.Profile;
import org.diameterjca.sample.users.SqlUsers;
import org.diameterjca.sample.users.UserSource;

/** The users in FreeRADIUS's tables, which the operator keeps in the sample's database. */
final class DatabaseUsers implements UserSource {
    /** The class of SQLSTATE for a table that is missing, or that we may not read. */
    private static final String WRONG_TABLE = "42";

    private static final String DATA_EXCEPTION = "22000";

    private final Database database;
    private final SqlUsers users;

    DatabaseUsers(Database database, Dictionary dictionary) {
        FailureLog log = new FailureLog(System::nanoTime);
        this.database = database;
        this.users =
                new SqlUsers(dictionary, warning -> log.report("A row of the users' tables needs attention", warning));
    }

    @Override
    public Profile profile(String userName, Request request) {
        try {
            return database.use(connection -> read(connection, userName, request));
        } catch (SQLException e) {
            database.report("Logins are answered 3004, because the users can't be read", e);
            throw new LedgerUnavailableException(e);
        }
    }

    /** A missing table is no outage of the database, which would stop the accounting too. */
    private Profile read(Connection connection, String userName, Request request) throws SQLException {
        try {
            return users.profile(connection, userName, request);
        } catch (SQLException e) {
            throw String.valueOf(e.getSQLState()).startsWith(WRONG_TABLE)
                    ? new SQLException(e.getMessage(), DATA_EXCEPTION, e)
                    : e;
        }
    }
}
