package org.diameterjca.stack.radius;

import java.util.List;
import org.diameterjca.stack.config.Plugin;
import org.diameterjca.stack.config.Setting;
import org.diameterjca.stack.config.SettingReader;
import org.diameterjca.stack.radius.config.RadiusSettings;
import org.diameterjca.stack.routing.table.RouteTarget;

/** Plugs the RADIUS gateway into a node, as a source of requests and a kind of route. */
public final class RadiusPlugin implements Plugin, RouteTarget.Kind {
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
}
