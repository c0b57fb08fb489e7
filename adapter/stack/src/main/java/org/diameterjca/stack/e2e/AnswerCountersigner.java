package org.diameterjca.stack.e2e;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.stack.e2e.config.RealmPolicy;
import org.diameterjca.stack.peer.InboundTransaction;
import org.jspecify.annotations.Nullable;

/** Countersigns the answer at a proxy. */
final class AnswerCountersigner extends VerifiedRequestSource {
    private final RealmPolicy realmPolicy;
    private volatile @Nullable Answer verifiedAnswer;

    AnswerCountersigner(
            E2eContext context, InboundTransaction original, VerifiedMessage request, RealmPolicy realmPolicy) {
        super(context, original, request);
        this.realmPolicy = realmPolicy;
    }

    void onVerified(Answer answer) {
        verifiedAnswer = answer;
    }

    /** This node's own answer goes unsigned: only the server may be an answer's first signer. */
    @Override
    public void finish(Answer answer) {
        Answer received = verifiedAnswer;
        if (received == null || !answer.has(context.codes().signature)) {
            original.pass(answer);
        } else {
            reply(() -> answer.withAvps(context.signer()
                    .countersign(
                            answer, received, List.of(request.signed().last().signer()), realmPolicy)));
        }
    }
}
