package org.diameterjca.core.routing.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.diameterjca.core.peer.Capabilities;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.routing.table.RouteConfig.Action;
import org.jspecify.annotations.Nullable;

/**
 * The configured routes, by who may use them. It is replaced as a whole.
 *
 * @param forwards whether this node is a relay or a proxy
 * @param takesAnyApplication whether it is a relay or a redirect agent
 */
public record RoutingTable(
        RouteIndex forOwnRequests,
        RouteIndex forPeersRequests,
        boolean forwards,
        boolean takesAnyApplication,
        Map<String, List<RouteConfig>> proxyRoutesByPeer) {
    public static RoutingTable of(List<RouteConfig> routes) {
        List<Action> actions = routes.stream().map(RouteConfig::action).toList();
        Map<String, List<RouteConfig>> proxyRoutes = new HashMap<>();
        routes.stream()
                .filter(route -> route.action() == Action.PROXY)
                .forEach(route -> hostsOf(route)
                        .forEach(host -> proxyRoutes
                                .computeIfAbsent(host, key -> new ArrayList<>())
                                .add(route)));
        return new RoutingTable(
                new RouteIndex(routes, Action::leadsToPeers),
                new RouteIndex(routes, action -> action != Action.SEND),
                actions.stream().anyMatch(Action::forwards),
                actions.contains(Action.RELAY) || actions.contains(Action.REDIRECT),
                proxyRoutes);
    }

    /** Whether naming this peer as Destination-Host, under a realm with another route, would get around a proxy. */
    public boolean bypassesProxy(Peer named, long applicationId, @Nullable RouteConfig taken) {
        Capabilities theirs = named.capabilities();
        RouteConfig ofItsRealm = theirs == null ? null : forPeersRequests.find(theirs.realm(), applicationId);
        List<RouteConfig> listingIt = proxyRoutesByPeer.getOrDefault(named.host(), List.of());
        boolean guarded = (ofItsRealm != null && ofItsRealm.action() == Action.PROXY)
                || (!listingIt.isEmpty() && listingIt.stream().anyMatch(route -> route.isFor(applicationId)));
        return guarded
                && (taken == null
                        || !(taken.equals(ofItsRealm) || hostsOf(taken).anyMatch(named.host()::equals)));
    }

    public static Stream<String> hostsOf(RouteConfig route) {
        return route.peers().stream().flatMap(List::stream).map(RouteConfig.Share::host);
    }
}
