package org.diameterjca.core.pipeline;

import org.diameterjca.core.local.LocalNode;

/** Checks a request against its command's grammar. A proxy's handler may get AVPs that only the two ends know. */
public record ValidationStage(LocalNode local) implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        (transaction.isForThisNode() ? local.validator() : local.ownMessageValidator()).validate(transaction.request());
        return true;
    }
}
