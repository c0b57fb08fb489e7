package org.diameterjca.e2e;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.signature.VerifiedMessage;
import org.jspecify.annotations.Nullable;

/** Countersigns the answer at a proxy. */
final class AnswerCountersigner extends AnswerProtection {
    private final RealmPolicy realmPolicy;
    private volatile @Nullable Answer verifiedAnswer;

    AnswerCountersigner(
            E2eContext context, InboundTransaction transaction, VerifiedMessage request, RealmPolicy realmPolicy) {
        super(context, transaction, request);
        this.realmPolicy = realmPolicy;
    }

    void onVerified(Answer answer) {
        verifiedAnswer = answer;
    }

    /** This node's own answer goes unsigned: only the server may be an answer's first signer. */
    @Override
    @Nullable
    Answer onAnswer(Answer answer) {
        Answer verified = verifiedAnswer;
        if (verified == null || !answer.has(context.codes().signature)) {
            return answer;
        }
        sign(
                () -> answer.withAvps(context.signer()
                        .countersign(
                                answer,
                                verified,
                                List.of(request.signed().last().signer()),
                                realmPolicy)),
                transaction::resume);
        return null;
    }
}
