package org.diameterjca.core.pipeline;

import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.metrics.NodeMonitor;

/** Refuses what a peer sends beyond its {@code maxRequestRate}, before any other work is spent on it. */
public record RateLimitStage(NodeMonitor monitor) implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        if (transaction.source().takeRateToken(transaction.arrival())) {
            return true;
        }
        monitor.drop(DropCause.RATE_LIMIT);
        transaction.refuse(ResultCode.TOO_BUSY, "This peer's maxRequestRate is exceeded");
        return false;
    }
}
