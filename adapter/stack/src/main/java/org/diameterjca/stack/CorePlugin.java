package org.diameterjca.stack;

import java.io.IOException;
import java.util.List;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.config.SettingReader;
import org.diameterjca.stack.discovery.DnsSettings;
import org.diameterjca.stack.duplicate.DuplicateDetector;
import org.diameterjca.stack.local.LocalNode;
import org.diameterjca.stack.overload.DrmpPriority;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.routing.table.RouteSettings;
import org.diameterjca.stack.session.store.SessionSettings;
import org.diameterjca.stack.tls.TlsConfig;
import org.diameterjca.stack.tls.TlsContext;
import org.diameterjca.stack.transport.TransportSettings;

/** The core's own settings. */
public final class CorePlugin implements Plugin {
    @Override
    public List<Class<?>> settings() {
        return List.of(
                NodeConfig.class,
                TransportSettings.class,
                TlsConfig.class,
                LocalNode.class,
                Timers.class,
                PeerSettings.class,
                RouteSettings.class,
                DnsSettings.class,
                DuplicateDetector.class,
                DrmpPriority.class,
                SessionSettings.class);
    }

    @Override
    public boolean hasTransport(SettingReader settings) {
        return !settings.get(TransportSettings.LISTEN).isEmpty()
                || settings.get(PeerSettings.PEERS).values().stream()
                        .anyMatch(peer -> !peer.uris().isEmpty())
                || settings.get(RouteSettings.ROUTES).stream().anyMatch(RouteConfig::discovery);
    }

    @Override
    public void checkFiles(NodeConfig config) throws IOException {
        TlsConfig tls = config.get(TlsConfig.TLS).orElse(null);
        if (tls != null) {
            TlsContext.check(tls, config.originHost());
        }
    }
}
