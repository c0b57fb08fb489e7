package org.diameterjca.stack.routing;

import java.util.function.Consumer;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.peer.InboundTransaction;
import org.jspecify.annotations.Nullable;

/**
 * Which requests go to a handler.
 *
 * @param commandCode a code, or {@link #ANY_COMMAND}
 * @param realm a Destination-Realm in lower case; null for the node's own or, in transit, for any
 * @param name the handler as errors name it
 * @param handler called on an event loop with a valid request: it must not block, and must see that it is answered
 * @param inTransit whether it takes the requests on routes with the action proxy, not those for this node
 */
public record HandlerBinding(
        Application application,
        int commandCode,
        @Nullable String realm,
        String name,
        Consumer<InboundTransaction> handler,
        boolean inTransit) {
    public static final int ANY_COMMAND = -1;

    public HandlerBinding(
            Application application,
            int commandCode,
            @Nullable String realm,
            String name,
            Consumer<InboundTransaction> handler) {
        this(application, commandCode, realm, name, handler, false);
    }
}
