package org.diameterjca.sample.ejb;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Objects;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationVersion;
import org.flywaydb.core.api.migration.Context;
import org.flywaydb.core.api.migration.JavaMigration;

/** The sample's tables, which Flyway brings up to date. */
final class Schema {
    private static final List<JavaMigration> MIGRATIONS = List.of(
            new Script("1", "accounting and one-time passwords"),
            new Script("2", "leases"),
            new Script("3", "prepaid accounts"),
            new Script("4", "records by user"));

    private Schema() {}

    static void migrate(DataSource source) throws SQLException {
        try {
            // The scripts are listed, because finding them would need each server's own kind of class path.
            Flyway.configure(Schema.class.getClassLoader())
                    .dataSource(source)
                    .table("diameter_schema_history")
                    .baselineOnMigrate(true)
                    .baselineVersion("0")
                    .ignoreMigrationPatterns(new String[0])
                    .locations(new String[0])
                    .javaMigrations(MIGRATIONS.toArray(JavaMigration[]::new))
                    .load()
                    .migrate();
        } catch (FlywayException e) {
            throw new SQLException("The schema can't be brought up to date. " + e.getMessage(), e);
        }
    }

    /** Commits a change that means nothing. It fails on a database that can be read but not written. */
    static void testWrite(Connection connection) throws SQLException {
        try (Statement sql = connection.createStatement()) {
            sql.executeUpdate("UPDATE \"diameter_schema_history\" SET \"execution_time\" = \"execution_time\"");
        }
    }

    private record Script(String version, String description) implements JavaMigration {
        @Override
        public MigrationVersion getVersion() {
            return MigrationVersion.fromVersion(version);
        }

        @Override
        public String getDescription() {
            return description;
        }

        @Override
        public Integer getChecksum() {
            return 0;
        }

        @Override
        public boolean canExecuteInTransaction() {
            return true;
        }

        @Override
        public void migrate(Context context) throws IOException, SQLException {
            try (InputStream script =
                            Objects.requireNonNull(Schema.class.getResourceAsStream("schema-" + version + ".sql"));
                    Statement sql = context.getConnection().createStatement()) {
                sql.execute(new String(script.readAllBytes(), UTF_8));
            }
        }
    }
}
