package org.diameterjca.core.pipeline;

import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.Log;

/** The last stage. It calls the handler, which must see that the request is answered. */
public final class HandlerStage implements Stage {
    private static final Log LOG = new Log("delivery");

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        try {
            transaction.callHandler();
        } catch (RuntimeException e) {
            LOG.warning(transaction.binding().name() + " failed", e);
            transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The application failed");
        }
        return false;
    }
}
