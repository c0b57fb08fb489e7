package org.diameterjca.core.testing;

import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.source.ConfigSource;

/** The standard plugins, as far as a module's class path has them. So the core's tests run with the core alone. */
public final class TestPlugins {
    public static final List<Plugin> ALL = Stream.of(
                    "core.CorePlugin",
                    "applications.nasreq.NasreqApplication",
                    "applications.eap.EapApplication",
                    "applications.auth.AuthSessionPlugin",
                    "applications.accounting.AccountingApplication",
                    "applications.creditcontrol.CreditControlApplication",
                    "applications.declared.DeclaredSessionPlugin",
                    "radius.RadiusPlugin",
                    "e2e.E2ePlugin",
                    "draft14.DraftPlugin",
                    "jcache.ClusterPlugin",
                    "jdbc.JdbcPlugin")
            .flatMap(TestPlugins::load)
            .toList();

    private TestPlugins() {}

    public static ConfigSource settings() {
        return new ConfigSource(ALL);
    }

    private static Stream<Plugin> load(String name) {
        try {
            return Stream.of((Plugin)
                    Class.forName("org.diameterjca." + name).getConstructor().newInstance());
        } catch (ClassNotFoundException notInThisModule) {
            return Stream.empty();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
