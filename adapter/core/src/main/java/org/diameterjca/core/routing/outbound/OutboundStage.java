package org.diameterjca.core.routing.outbound;

import java.util.function.BiConsumer;

/** An extension's step on the way of an outbound request. Any thread may call it, and it must not block. */
public interface OutboundStage {
    /** Ends the request by itself, or passes it to {@code next}, with another outcome if it must see the answer. */
    void send(OutboundRequest outbound, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next);
}
