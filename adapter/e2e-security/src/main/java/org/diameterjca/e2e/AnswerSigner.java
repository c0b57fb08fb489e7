package org.diameterjca.e2e;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.AvpId;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.signature.VerifiedMessage;
import org.jspecify.annotations.Nullable;

/** Signs the answer at the node where a request's protection ends. */
final class AnswerSigner extends AnswerProtection {
    private final RealmPolicy realmPolicy;
    private final ReplayCache.Entry entry;

    AnswerSigner(
            E2eContext context,
            InboundTransaction transaction,
            VerifiedMessage request,
            RealmPolicy realmPolicy,
            ReplayCache.Entry entry) {
        super(context, transaction, request);
        this.realmPolicy = realmPolicy;
        this.entry = entry;
    }

    @Override
    @Nullable
    Answer onAnswer(Answer answer) {
        entry.finish(answer);
        sign(() -> signed(answer), transaction::resume);
        return null;
    }

    /** For a retransmission, which may have come through other proxies. */
    void repeatFirstAnswer() {
        entry.answer()
                .thenAccept(first -> sign(
                        () -> {
                            List<Avp> avps = new ArrayList<>(
                                    first.without(Avps.PROXY_INFO).avps());
                            received.avps().stream()
                                    .filter(avp -> avp.is(Avps.PROXY_INFO))
                                    .forEach(avps::add);
                            return signed(first.withAvps(avps));
                        },
                        transaction::pass));
    }

    private Answer signed(Answer answer) {
        try {
            return context.signer()
                    .sign(
                            withoutEchoedSecrets(
                                    transaction.source().policy().omitted().apply(answer)),
                            realmPolicy,
                            request.signed());
        } catch (NoRouteException noKey) {
            return context.signer()
                    .sign(
                            transaction.refusal(ResultCode.UNABLE_TO_COMPLY, String.valueOf(noKey.getMessage())),
                            realmPolicy,
                            request.signed());
        }
    }

    /** Failed-AVP would repeat in the clear what came encrypted. */
    private Answer withoutEchoedSecrets(Answer answer) {
        Set<AvpId> secret = request.decrypted().stream().map(AvpId::of).collect(Collectors.toSet());
        boolean echoes = LenientAvps.all(answer, Avps.FAILED_AVP).stream()
                .flatMap(failed -> failed.avps().stream())
                .anyMatch(avp -> secret.contains(AvpId.of(avp)));
        return echoes ? answer.without(Avps.FAILED_AVP) : answer;
    }
}
