package org.diameterjca.stack.routing;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.stack.routing.table.RouteConfig;

/** A translation agent (RFC 6733 section 2.8.4), which takes the requests that are routed to another protocol. */
public interface TranslationAgent {
    /** Whether the lower-case host is the name that a client of the other protocol has in Diameter. */
    boolean speaksFor(String host);

    /** Sends to such a client. The result fails only with a {@link DiameterException}, if no reply comes. */
    CompletableFuture<Answer> sendToClient(Request request, Duration timeout);

    /** Likewise, to the servers of a route. */
    CompletableFuture<Answer> sendToServers(Request request, RouteConfig route, Duration timeout);
}
