package org.diameterjca.applications.accounting;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Opens SQLite files. The RAR carries the driver as a resource, for a class loader of its own: its native code fixes
 * its class names, so it can't be renamed out of the way of an application's version.
 */
final class Sqlite {
    // Result codes of SQLite's C interface.
    static final int BUSY = 5;
    static final int FULL = 13;

    private static final String DRIVER = "sqlite-jdbc.zip";

    private static @Nullable ClassLoader driverLoader;

    private Sqlite() {}

    static Connection connect(Path file) throws IOException, SQLException {
        String address = file.toUri().toString();
        try {
            // Not through org.sqlite.JDBC, which registers with DriverManager and would outlive the adapter.
            return Class.forName("org.sqlite.jdbc4.JDBC4Connection", true, driverLoader())
                    .asSubclass(Connection.class)
                    .getConstructor(String.class, String.class, Properties.class)
                    .newInstance("jdbc:sqlite:" + address, address, new Properties());
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof SQLException failure) {
                throw failure;
            }
            throw new SQLException(
                    "SQLite's driver can't be loaded: " + Objects.requireNonNullElse(e.getCause(), e), e);
        }
    }

    private static synchronized ClassLoader driverLoader() throws IOException {
        if (driverLoader == null) {
            driverLoader = Sqlite.class.getResource(DRIVER) == null
                    ? Sqlite.class.getClassLoader()
                    : new NestedJarClassLoader(DRIVER);
        }
        return driverLoader;
    }
}
