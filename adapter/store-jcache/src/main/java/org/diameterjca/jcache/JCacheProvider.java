package org.diameterjca.jcache;

import org.diameterjca.api.SessionStoreException;
import org.diameterjca.jcache.grid.ClusterConfig;
import org.diameterjca.jcache.grid.Grid;

/** Names no class of JCache, so that it loads on a server without it. */
public final class JCacheProvider {
    private JCacheProvider() {}

    /** Doesn't block. Throws a {@link SessionStoreException} if this server can never have the grid. */
    public static Grid open(ClusterConfig config) {
        try {
            Class.forName("javax.cache.CacheManager");
        } catch (ClassNotFoundException e) {
            throw new SessionStoreException(
                    "clusterCacheManager is set, but the adapter sees no JCache (javax.cache) in this server", e);
        }
        return JCacheGrid.inJndi(config.cacheManager(), config.cache());
    }
}
