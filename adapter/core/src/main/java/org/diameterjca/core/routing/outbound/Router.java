package org.diameterjca.core.routing.outbound;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.discovery.Discovery;
import org.diameterjca.core.discovery.DnsSettings;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.overload.DoicReactingNode;
import org.diameterjca.core.overload.DrmpPriority;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.routing.table.RoutingTable;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;

/** A node's routing state: its peers and routes, and what it has learnt from answers and DNS. Any thread may use it. */
public final class Router {
    private final LocalNode local;
    private final PeerTable peers;
    private final EventLoop loop;
    final PeerSelector selector;
    final SessionAffinityTable affinity;
    final RedirectCache redirects;
    final DoicReactingNode reactingNode;
    final Discovery discovery;

    /** Bounds the requests that wait for DNS. */
    final Semaphore placesInDiscovery;

    private volatile RoutingTable table;

    public Router(LocalNode local, Network network, PeerTable peers) {
        NodeConfig config = local.config();
        this.local = local;
        this.peers = peers;
        this.loop = network.nextLoop();
        this.table = RoutingTable.of(config.get(RouteSettings.ROUTES));
        this.selector = new PeerSelector(peers);
        this.affinity = new SessionAffinityTable(config.get(SessionSettings.MAX_SESSIONS), local.rules());
        this.redirects = new RedirectCache(loop::nanoTime);
        this.reactingNode =
                new DoicReactingNode(loop::nanoTime, new DrmpPriority(config.get(DrmpPriority.DEFAULT_PRIORITY)));
        this.discovery = new Discovery(peers, network, config.get(DnsSettings.DNS_SERVERS));
        this.placesInDiscovery = new Semaphore(config.get(PeerSettings.MAX_PENDING_REQUESTS));
    }

    public LocalNode local() {
        return local;
    }

    public PeerTable peers() {
        return peers;
    }

    /** For timers. */
    public EventLoop loop() {
        return loop;
    }

    public RoutingTable table() {
        return table;
    }

    /** Requests that are under way keep their route. */
    public void useRoutes(List<RouteConfig> routes) {
        table = RoutingTable.of(routes);
    }

    /** The peers of the route to a realm, by priority. */
    public List<String> hostsTowards(String realm, long applicationId) {
        RouteConfig route = table.forOwnRequests().find(realm, applicationId);
        return route == null ? List.of() : RoutingTable.hostsOf(route).toList();
    }

    /** Whether a route or a configured peer leads to the realm. */
    public boolean reaches(String realm) {
        return table.forOwnRequests().knows(realm)
                || table.forPeersRequests().knows(realm)
                || peers.configured().stream()
                        .map(Peer::capabilities)
                        .anyMatch(theirs -> theirs != null && theirs.realm().equals(realm));
    }

    /** Completes when every peer is disconnected. */
    public CompletableFuture<?> stop() {
        discovery.close();
        return peers.stop();
    }
}
