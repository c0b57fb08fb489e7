package org.diameterjca.core.routing.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An immutable routing table (RFC 6733 section 2.7). The longest realm wins, then the route that names the
 * application.
 */
public final class RouteIndex {
    private final Map<String, List<RouteConfig>> byRealm = new HashMap<>();
    private final Map<String, List<RouteConfig>> byDomain = new HashMap<>();
    private final List<RouteConfig> defaults = new ArrayList<>();

    RouteIndex(List<RouteConfig> routes, Predicate<RouteConfig.Action> wanted) {
        routes.stream()
                .filter(route -> wanted.test(route.action()))
                .sorted(Comparator.comparing(route -> route.applications().isEmpty()))
                .forEach(route ->
                        route.realms().forEach(realm -> listFor(realm.text()).add(route)));
    }

    private List<RouteConfig> listFor(String pattern) {
        if (pattern.equals("*")) {
            return defaults;
        }
        return pattern.startsWith("*.")
                ? byDomain.computeIfAbsent(pattern.substring(2), domain -> new ArrayList<>())
                : byRealm.computeIfAbsent(pattern, realm -> new ArrayList<>());
    }

    public @Nullable RouteConfig find(String realm, long applicationId) {
        RouteConfig route = findWithoutDefault(realm, applicationId);
        return route != null ? route : first(defaults, applicationId);
    }

    public @Nullable RouteConfig findWithoutDefault(String realm, long applicationId) {
        RouteConfig route = first(byRealm.get(realm), applicationId);
        for (int dot = realm.indexOf('.');
                route == null && dot > 0 && !byDomain.isEmpty();
                dot = realm.indexOf('.', dot + 1)) {
            route = first(byDomain.get(realm.substring(dot + 1)), applicationId);
        }
        return route;
    }

    /** Whether some application has a route to the realm. */
    public boolean knows(String realm) {
        return !defaults.isEmpty()
                || byRealm.containsKey(realm)
                || byDomain.keySet().stream().anyMatch(domain -> realm.endsWith("." + domain));
    }

    private static @Nullable RouteConfig first(@Nullable List<RouteConfig> routes, long applicationId) {
        for (int i = 0; routes != null && i < routes.size(); i++) {
            RouteConfig route = routes.get(i);
            if (route.isFor(applicationId)) {
                return route;
            }
        }
        return null;
    }
}
