package org.diameterjca.stack.grid;

import java.util.ServiceLoader;
import org.diameterjca.api.SessionStoreException;

/** A service, so that the stack and the tools need no JCache. */
public interface GridProvider {
    /** Doesn't block. Throws a {@link SessionStoreException} if this server can never have the grid. */
    Grid open(ClusterConfig config);

    static GridProvider find() {
        return ServiceLoader.load(GridProvider.class, GridProvider.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new SessionStoreException(
                        "clusterCacheManager is set, but only the resource adapter can be in a cluster", null));
    }
}
