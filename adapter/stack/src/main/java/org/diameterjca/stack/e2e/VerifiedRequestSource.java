package org.diameterjca.stack.e2e;

import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.RequestSource;
import org.diameterjca.stack.peer.config.PeerPolicy;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.EventLoop;

/**
 * The source of a verified request. It stands in for the peer, so that it can process the answer before the peer gets
 * it.
 */
abstract class VerifiedRequestSource implements RequestSource {
    private static final Log LOG = new Log("secure");

    final E2eContext context;
    final InboundTransaction original;
    final VerifiedMessage request;

    VerifiedRequestSource(E2eContext context, InboundTransaction original, VerifiedMessage request) {
        this.context = context;
        this.original = original;
        this.request = request;
    }

    /** Sends what the work makes, on a worker. */
    final void reply(Supplier<Answer> work) {
        context.workers().submit(work).whenComplete((answer, failure) -> {
            if (failure == null) {
                original.pass(answer);
            } else {
                LOG.warning("An answer to " + name() + " could not be signed", failure);
                original.refuse(ResultCode.UNABLE_TO_COMPLY, "The answer could not be signed");
            }
        });
    }

    @Override
    public final String name() {
        return original.sender().name();
    }

    @Override
    public final boolean isPeer() {
        return true;
    }

    @Override
    public final boolean standsIn() {
        return true;
    }

    @Override
    public final PeerPolicy policy() {
        return original.sender().policy();
    }

    @Override
    public final EventLoop loop() {
        return original.loop();
    }

    @Override
    public final int maxAnswerLength() {
        return original.sender().maxAnswerLength();
    }
}
