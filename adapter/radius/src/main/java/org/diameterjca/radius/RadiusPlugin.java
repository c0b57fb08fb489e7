package org.diameterjca.radius;

import java.util.List;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.routing.table.RouteTarget;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.radius.translation.RadiusRepair;
import org.jspecify.annotations.Nullable;

/** Plugs the RADIUS gateway into a node, as a source of requests and a kind of route. */
public final class RadiusPlugin implements Plugin, Extension.Factory, RouteTarget.Kind {
    @Override
    public List<Class<?>> settings() {
        return List.of(RadiusSettings.class);
    }

    @Override
    public boolean hasTransport(SettingReader settings) {
        return settings.get(RadiusSettings.RADIUS).isOn();
    }

    @Override
    public Setting<? extends RouteTarget> routeSetting() {
        return RadiusSettings.ROUTE_SERVERS;
    }

    @Override
    public void checkReload(NodeConfig atStart, NodeConfig next) {
        if (!atStart.get(RadiusSettings.RADIUS).isOn()
                && next.get(RadiusSettings.RADIUS).isOn()) {
            throw new IllegalArgumentException("The first radiusServer needs a restart.");
        }
    }

    @Override
    public @Nullable Extension newExtension(NodeContext node) {
        // These counters are shown on every node, with or without a gateway.
        node.monitor().repairCounters(RadiusRepair.class);
        return node.config().get(RadiusSettings.RADIUS).isOn() ? new RadiusGateway(node) : null;
    }
}
