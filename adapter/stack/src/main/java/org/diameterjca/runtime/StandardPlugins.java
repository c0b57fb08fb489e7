package org.diameterjca.runtime;

import java.util.List;
import org.diameterjca.stack.CorePlugin;
import org.diameterjca.stack.accounting.AccountingApplication;
import org.diameterjca.stack.auth.AuthSessionPlugin;
import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.config.source.ConfigSource;
import org.diameterjca.stack.draft.DraftPlugin;
import org.diameterjca.stack.e2e.E2ePlugin;
import org.diameterjca.stack.eap.EapApplication;
import org.diameterjca.stack.grid.ClusterPlugin;
import org.diameterjca.stack.nasreq.NasreqApplication;
import org.diameterjca.stack.radius.RadiusPlugin;

/** What the adapter and the tools plug into the core. */
public final class StandardPlugins {
    public static final List<Plugin> ALL = List.of(
            new CorePlugin(),
            new NasreqApplication(),
            new EapApplication(),
            new AuthSessionPlugin(),
            new AccountingApplication(),
            new RadiusPlugin(),
            new E2ePlugin(),
            new DraftPlugin(),
            new ClusterPlugin());

    private StandardPlugins() {}

    /** A configuration with nothing set yet. */
    public static ConfigSource settings() {
        return new ConfigSource(ALL);
    }
}
