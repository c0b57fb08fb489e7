package org.diameterjca.stack.testing;

import java.util.List;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.config.source.ConfigSource;

/** The plugins that a module's tests run with. */
public final class TestPlugins {
    public static final List<Plugin> ALL = StandardPlugins.ALL;

    private TestPlugins() {}

    public static ConfigSource settings() {
        return new ConfigSource(ALL);
    }
}
