package org.diameterjca.core.pipeline;

/** Hands the request to its binding, which queues it for a worker, sheds it, or goes on with it on the event loop. */
public final class AdmissionStage implements Stage {
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        transaction.binding().admission().accept(transaction);
        return false;
    }
}
