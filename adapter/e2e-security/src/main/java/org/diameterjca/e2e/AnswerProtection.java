package org.diameterjca.e2e;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;
import org.diameterjca.e2e.signature.VerifiedMessage;
import org.jspecify.annotations.Nullable;

/** What a verified request's transaction keeps, so that its answer can be signed. */
abstract class AnswerProtection {
    private static final Log LOG = new Log("secure");

    final E2eContext context;
    final InboundTransaction transaction;

    /** The request as it came, with its signatures and encrypted AVPs. */
    final Request received;

    final VerifiedMessage request;

    AnswerProtection(E2eContext context, InboundTransaction transaction, VerifiedMessage request) {
        this.context = context;
        this.transaction = transaction;
        this.received = transaction.request();
        this.request = request;
    }

    /** See {@link org.diameterjca.core.pipeline.Stage#onAnswer}. */
    abstract @Nullable Answer onAnswer(Answer answer);

    /** Runs the signing on a worker, and hands on its result or a refusal. */
    final void sign(Supplier<Answer> signing, Consumer<Answer> next) {
        context.workers().submit(signing).whenComplete((answer, failure) -> {
            if (failure == null) {
                next.accept(context.local().relayed(received, transaction.source(), answer));
            } else {
                LOG.warning("An answer to " + transaction.source().name() + " could not be signed", failure);
                next.accept(transaction.refusal(ResultCode.UNABLE_TO_COMPLY, "The answer could not be signed"));
            }
        });
    }
}
