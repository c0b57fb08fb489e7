package org.diameterjca.core.pipeline;

import java.util.function.Consumer;
import org.diameterjca.api.Command;
import org.diameterjca.core.config.value.Application;
import org.jspecify.annotations.Nullable;

/**
 * Which requests go to a handler.
 *
 * @param commandCode a code, or {@link #ANY_COMMAND}
 * @param realm a Destination-Realm in lower case; null for the node's own or, in transit, for any
 * @param name the handler as errors name it
 * @param inTransit whether it takes the requests on routes with the action proxy, not those for this node
 * @param command that of a typed handler, by whose grammar its requests are validated
 * @param admission called on an event loop with a valid request, and must not block. It refuses the request, or sees
 *     that some thread calls {@link InboundTransaction#deliverTo}.
 */
public record HandlerBinding(
        Application application,
        int commandCode,
        @Nullable String realm,
        String name,
        boolean inTransit,
        Consumer<InboundTransaction> admission,
        @Nullable Command command) {
    public static final int ANY_COMMAND = -1;

    /** For a handler of plain requests. */
    public HandlerBinding(
            Application application,
            int commandCode,
            @Nullable String realm,
            String name,
            boolean inTransit,
            Consumer<InboundTransaction> admission) {
        this(application, commandCode, realm, name, inTransit, admission, null);
    }

    /** For a handler of this node's own requests that never blocks, and so runs on the event loop. */
    public HandlerBinding(
            Application application,
            int commandCode,
            @Nullable String realm,
            String name,
            Consumer<InboundTransaction> handler) {
        this(application, commandCode, realm, name, false, transaction -> transaction.deliverTo(handler));
    }
}
