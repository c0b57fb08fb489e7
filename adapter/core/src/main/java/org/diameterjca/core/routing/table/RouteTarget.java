package org.diameterjca.core.routing.table;

import org.diameterjca.core.config.Setting;

/** Where a route leads if not to Diameter peers. The extension that declares it sends that route's requests. */
public interface RouteTarget {
    /** A plugin that has a kind of route. */
    interface Kind {
        /** The {@code route.NAME.*} setting that makes a route one of this kind. */
        Setting<? extends RouteTarget> routeSetting();
    }
}
