package org.diameterjca.runtime;

import java.util.List;
import org.diameterjca.applications.accounting.AccountingApplication;
import org.diameterjca.applications.auth.AuthSessionPlugin;
import org.diameterjca.applications.creditcontrol.CreditControlApplication;
import org.diameterjca.applications.declared.DeclaredSessionPlugin;
import org.diameterjca.applications.eap.EapApplication;
import org.diameterjca.applications.nasreq.NasreqApplication;
import org.diameterjca.core.CorePlugin;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.draft14.DraftPlugin;
import org.diameterjca.e2e.E2ePlugin;
import org.diameterjca.jcache.ClusterPlugin;
import org.diameterjca.jdbc.JdbcPlugin;
import org.diameterjca.radius.RadiusPlugin;

/** What the adapter and the tools plug into the core. */
public final class StandardPlugins {
    public static final List<Plugin> ALL = List.of(
            new CorePlugin(),
            new NasreqApplication(),
            new EapApplication(),
            new AuthSessionPlugin(),
            new AccountingApplication(),
            new CreditControlApplication(),
            new DeclaredSessionPlugin(),
            new RadiusPlugin(),
            new E2ePlugin(),
            new DraftPlugin(),
            new ClusterPlugin(),
            new JdbcPlugin());

    private StandardPlugins() {}

    /** A configuration with nothing set yet. */
    public static ConfigSource settings() {
        return new ConfigSource(ALL);
    }
}
