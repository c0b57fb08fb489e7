package org.diameterjca.stack.e2e;

import java.io.IOException;
import java.util.List;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.e2e.config.E2eConfig;
import org.diameterjca.stack.e2e.config.E2eSettings;
import org.diameterjca.stack.e2e.config.RealmSettings;

/** Plugs secure proxying into a node, as a stage in each direction. */
public final class E2ePlugin implements Plugin {
    @Override
    public List<Class<?>> settings() {
        return List.of(E2eSettings.class, RealmSettings.class);
    }

    @Override
    public void checkFiles(NodeConfig config) throws IOException {
        E2eConfig secure = config.get(E2eSettings.E2E).orElse(null);
        if (secure != null) {
            SecureProxying.check(secure, config.originHost());
        }
    }
}
