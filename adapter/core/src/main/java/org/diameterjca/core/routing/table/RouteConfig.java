package org.diameterjca.core.routing.table;

import java.util.List;
import java.util.Set;
import org.diameterjca.api.Avp;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.config.value.HostPattern;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the routing table (RFC 6733 section 2.7).
 *
 * @param applications empty for all
 * @param peers by priority; those of one priority share the load
 * @param redirection the AVPs that a redirecting answer carries
 * @param target null if the route leads to peers
 */
public record RouteConfig(
        String name,
        List<HostPattern> realms,
        Set<Long> applications,
        Action action,
        List<List<Share>> peers,
        boolean discovery,
        AvpFilter omitted,
        List<Avp> redirection,
        @Nullable RouteTarget target) {

    /** For a request whose Destination-Host is a peer: it goes there or nowhere (RFC 6733 section 6.1.5). */
    public static final RouteConfig DIRECT = new RouteConfig(
            "", List.of(), Set.of(), Action.RELAY, List.of(List.of()), false, AvpFilter.NONE, List.of(), null);

    public boolean isFor(long applicationId) {
        return applications.isEmpty() || applications.contains(applicationId);
    }

    /** What happens to a peer's request. */
    public enum Action {
        /** Nothing: the route is for this node's own requests. */
        SEND,
        LOCAL,
        RELAY,
        PROXY,
        REDIRECT;

        public boolean forwards() {
            return this == RELAY || this == PROXY;
        }

        public boolean leadsToPeers() {
            return this == SEND || forwards();
        }
    }

    /** A peer's part of the load. */
    public record Share(String host, int weight) {}
}
