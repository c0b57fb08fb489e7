package org.diameterjca.core;

import java.io.IOException;
import java.util.List;
import org.diameterjca.core.cluster.ClusterSettings;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.delivery.DeliveryLimits;
import org.diameterjca.core.discovery.DnsSettings;
import org.diameterjca.core.duplicate.DuplicateDetector;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.overload.DrmpPriority;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.tls.TlsContext;
import org.diameterjca.core.transport.TransportSettings;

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
                DeliveryLimits.class,
                SessionSettings.class,
                ClusterSettings.class);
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
