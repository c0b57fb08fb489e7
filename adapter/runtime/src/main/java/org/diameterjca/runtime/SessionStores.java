package org.diameterjca.runtime;

import java.util.function.Supplier;
import javax.sql.DataSource;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.jcache.ClusterConfig;
import org.diameterjca.jcache.JCacheProvider;
import org.diameterjca.jdbc.JdbcPlugin;
import org.diameterjca.jdbc.JdbcStore;
import org.jspecify.annotations.Nullable;

/** Chooses where a node's sessions are: in memory, in a database or on a data grid. */
final class SessionStores {
    private SessionStores() {}

    /** @param given the host's own data source, in place of the one that the setting names */
    static SessionLayer open(NodeContext node, boolean inContainer, @Nullable DataSource given) {
        ClusterConfig grid = node.config().get(ClusterConfig.CLUSTER).orElse(null);
        Supplier<DataSource> database = given != null
                ? () -> given
                : node.config()
                        .find(JdbcPlugin.DATA_SOURCE)
                        .map(JdbcPlugin::inJndi)
                        .orElse(null);
        if (grid != null && database != null) {
            throw new SessionStoreException(
                    "clusterCacheManager and sessionDataSource are both set; choose one store", null);
        }
        if (database != null) {
            return SessionLayer.inCluster(node, context -> JdbcStore.join(context, database));
        }
        if (grid == null) {
            return SessionLayer.inMemory(node);
        }
        if (!inContainer) {
            throw new SessionStoreException(
                    "clusterCacheManager is set, but only the resource adapter can be in a cluster", null);
        }
        KeyValueStore store = JCacheProvider.open(grid);
        return SessionLayer.inCluster(node, context -> JCacheProvider.join(context, store, grid.timeout()));
    }
}
