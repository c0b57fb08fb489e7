package org.diameterjca.e2e;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.config.E2eSettings;
import org.diameterjca.e2e.config.RealmSettings;
import org.jspecify.annotations.Nullable;

/** Plugs secure proxying into a node, as a stage in each direction. */
public final class E2ePlugin implements Plugin, Extension.Factory {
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

    @Override
    public @Nullable Extension newExtension(NodeContext node) throws IOException {
        // These counters are shown on every node, with or without secure proxying.
        Consumer<E2eDropCause> drops = node.monitor().dropCounters(E2eDropCause.class);
        E2eConfig config = node.config().get(E2eSettings.E2E).orElse(null);
        return config == null ? null : new SecureProxying(node, config, drops);
    }

    @Override
    public boolean securesEndToEnd(NodeConfig config) {
        return config.get(E2eSettings.E2E).isPresent();
    }
}
