package org.diameterjca.core.routing.outbound;

import java.time.Duration;
import java.util.Set;
import org.diameterjca.api.Request;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.jspecify.annotations.Nullable;

/**
 * A request on its way through the {@link OutboundChain}.
 *
 * @param source the transaction that is being forwarded, or null for this node's own request
 * @param visited the hosts that have had the request, to which it must not go again (RFC 6733 section 6.1.7)
 */
public record OutboundRequest(
        Request request,
        Destination destination,
        @Nullable RouteConfig route,
        Role role,
        @Nullable InboundTransaction source,
        Set<String> visited,
        Duration timeout) {
    /** What this node is to the request. */
    public enum Role {
        CLIENT,
        RELAY,
        PROXY
    }

    /** The request without the AVPs that its route omits. */
    public Request filtered() {
        return route == null ? request : route.omitted().apply(request);
    }

    public OutboundRequest with(Request rewritten, Duration timeLeft) {
        return new OutboundRequest(rewritten, destination, route, role, source, visited, timeLeft);
    }
}
