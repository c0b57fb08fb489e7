package org.diameterjca.stack.grid;

import java.util.List;
import org.diameterjca.stack.config.Plugin;

/** The settings of a cluster. */
public final class ClusterPlugin implements Plugin {
    @Override
    public List<Class<?>> settings() {
        return List.of(ClusterConfig.class);
    }
}
