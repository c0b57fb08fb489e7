package org.diameterjca.core.routing.outbound;

import java.util.List;
import java.util.function.BiConsumer;

/** The way of every outbound request, relayed or this node's own: the extensions' stages, then the peers. */
public final class OutboundChain {
    private final BiConsumer<OutboundRequest, Outcome> first;

    public OutboundChain(Router router, List<OutboundStage> stages) {
        BiConsumer<OutboundRequest, Outcome> chain =
                (outbound, outcome) -> new OutboundTransaction(router, outbound, outcome).start();
        for (int i = stages.size() - 1; i >= 0; i--) {
            OutboundStage stage = stages.get(i);
            BiConsumer<OutboundRequest, Outcome> next = chain;
            chain = (outbound, outcome) -> stage.send(outbound, outcome, next);
        }
        this.first = chain;
    }

    public void send(OutboundRequest outbound, Outcome outcome) {
        first.accept(outbound, outcome);
    }
}
