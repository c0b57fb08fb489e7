package org.diameterjca.jdbc;

import java.time.Duration;
import java.util.function.Function;
import javax.sql.DataSource;
import org.diameterjca.applications.auth.SessionStoreContract;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.diameterjca.core.support.TaskExecutor;

class ServerSessionsOnH2Test extends SessionStoreContract {
    @Override
    protected Function<NodeContext, SessionLayer> layer() {
        DataSource database = JdbcStoreTest.newDatabase();
        return node -> SessionLayer.inCluster(
                node,
                context -> ClusterMembership.of(
                        context,
                        1,
                        threads ->
                                new JdbcStore(() -> database, TaskExecutor.on(Runnable::run), Duration.ofMinutes(1))));
    }
}
