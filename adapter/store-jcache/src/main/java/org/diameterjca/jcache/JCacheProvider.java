package org.diameterjca.jcache;

import java.time.Duration;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.shared.ClusterMembership;

/** Names no class of JCache, so that it loads on a server without it. */
public final class JCacheProvider {
    private static final int WORKERS = 48;

    private JCacheProvider() {}

    /** Doesn't block. Throws a {@link SessionStoreException} if this server can never have the grid. */
    public static KeyValueStore open(ClusterConfig config) {
        try {
            Class.forName("javax.cache.CacheManager");
        } catch (ClassNotFoundException e) {
            throw new SessionStoreException(
                    "clusterCacheManager is set, but the adapter sees no JCache (javax.cache) in this server", e);
        }
        return JCacheGrid.inJndi(config.cacheManager(), config.cache());
    }

    /** Each call may hang, so it runs on a thread of its own. */
    public static SessionCluster join(SessionContext context, KeyValueStore grid, Duration timeout) {
        return ClusterMembership.of(context, WORKERS, calls -> new TimeLimitedGrid(grid, calls::offer, timeout));
    }
}
