package org.diameterjca.servers;

import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.function.Function;
import org.diameterjca.applications.auth.SessionStoreContract;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.jdbc.JdbcStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** The stores' contract, with the node on a virtual clock and the database real. */
class SessionsOnPostgreSqlIT extends SessionStoreContract {
    private static PostgreSql server;
    private static HikariDataSource pool;

    @BeforeAll
    static void startDatabase() throws IOException, InterruptedException {
        server = new PostgreSql();
        pool = new HikariDataSource();
        pool.setJdbcUrl(server.url() + "&options=-c%20synchronous_commit=off");
    }

    @AfterAll
    static void stopDatabase() throws IOException, InterruptedException {
        if (server != null) {
            pool.close();
            server.close();
        }
    }

    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        try (Connection connection = pool.getConnection();
                Statement sql = connection.createStatement()) {
            sql.execute("DROP TABLE IF EXISTS diameter_session_store, diameter_session_schema");
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
        return node -> SessionLayer.inCluster(
                node,
                context -> ClusterMembership.of(
                        context,
                        1,
                        threads -> new JdbcStore(() -> pool, TaskExecutor.on(Runnable::run), Duration.ofMinutes(1))));
    }
}
