package org.diameterjca.jcache;

import java.util.List;
import org.diameterjca.core.config.Plugin;

/** The settings of a cluster. */
public final class ClusterPlugin implements Plugin {
    @Override
    public List<Class<?>> settings() {
        return List.of(ClusterConfig.class);
    }
}
