package org.diameterjca.e2e;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.signature.E2eFaults;
import org.diameterjca.e2e.signature.SecureAvps;
import org.diameterjca.e2e.signature.SignatureCoverage;
import org.diameterjca.e2e.signature.SignedMessage;
import org.diameterjca.e2e.signature.VerifiedMessage;
import org.jspecify.annotations.Nullable;

/**
 * A signed request on its way, and the judge of its answer.
 *
 * @param ends the hosts that may sign the answer first
 * @param proxy null unless this node has only countersigned
 */
record SignedRequest(
        E2eContext context,
        Request request,
        RealmPolicy policy,
        List<String> ends,
        @Nullable AnswerCountersigner proxy) {

    /** All that is kept of an answer that nobody vouches for. */
    private static final List<AvpDefinition<?>> OF_AN_ERROR = List.of(
            Avps.SESSION_ID,
            Avps.ORIGIN_HOST,
            Avps.ORIGIN_REALM,
            Avps.RESULT_CODE,
            Avps.ERROR_MESSAGE,
            Avps.ERROR_REPORTING_HOST,
            Avps.PROXY_INFO);

    private static final int MAX_QUOTED = 300;

    /** The result fails with a {@link DiameterException}, and completes on any thread. */
    CompletableFuture<Answer> open(Answer answer) {
        return judge(answer).whenComplete((opened, failure) -> {
            if (failure != null) {
                context.drops().accept(E2eDropCause.SECURE_ANSWER_REFUSED);
            }
        });
    }

    private CompletableFuture<Answer> judge(Answer answer) {
        if (!answer.has(context.codes().signature)) {
            return unsigned(answer);
        }
        return context.workers()
                .submit(() -> context.verifier()
                        .verify(new SignedMessage(answer, context.codes()), policy, verified -> take(answer, verified)))
                .thenCompose(Function.identity())
                .exceptionallyCompose(failure -> CompletableFuture.failedFuture(
                        Futures.cause(failure) instanceof InvalidMessageException fault
                                ? new InvalidAnswerException(fault.withFaultyMessage(answer))
                                : failure));
    }

    /** Any relay may report a protocol error, which grants nothing and settles nothing. Any other result would. */
    private CompletableFuture<Answer> unsigned(Answer answer) {
        if (proxy != null) {
            return CompletableFuture.completedFuture(answer);
        }
        if (LenientAvps.at(answer, Avps.RESULT_CODE)
                .filter(ResultCode::isProtocolError)
                .isPresent()) {
            return CompletableFuture.completedFuture(answer.withAvps(answer.avps().stream()
                            .filter(avp -> OF_AN_ERROR.stream().anyMatch(avp::is))
                            .toList())
                    .asError());
        }
        String claim = LenientAvps.at(answer, Avps.ERROR_MESSAGE)
                .map(text -> ": "
                        + text.substring(0, Math.min(MAX_QUOTED, text.length())).replaceAll("[^ -~]", "?"))
                .orElse("");
        return CompletableFuture.failedFuture(new InvalidAnswerException(
                E2eFaults.missing("It has no Digital-Signature. It claims the result " + answer.resultNumber() + claim)
                        .withFaultyMessage(answer)));
    }

    private Answer take(Answer answer, VerifiedMessage verified) {
        SecureAvps codes = context.codes();
        SignedMessage signed = verified.signed();
        SignedMessage asked = new SignedMessage(request, codes);
        String signer = signed.first().signer();
        String origin = signed.only(Avps.ORIGIN_HOST).toLowerCase(Locale.ROOT);
        if (!ends.contains(signer)
                || !(signer.equals(origin) || policy.firstHops().contains(signer))) {
            throw E2eFaults.untrusted(signer + " may not sign the answer of " + origin + " to a request for " + ends);
        }
        if (!Arrays.equals(signed.nonce(), asked.nonce())
                || !Arrays.equals(signed.only(codes.requestDigest), asked.digest())) {
            throw E2eFaults.untrusted("It is the answer to another request");
        }
        signed.timestamp();
        if (proxy != null) {
            SignatureCoverage.check(signed, List.of(), policy, codes);
            proxy.onVerified(answer);
            return answer.withSignatures(verified);
        }
        VerifiedMessage opened = verified.opened(context.keys());
        SignatureCoverage.check(signed, opened.decrypted(), policy, codes);
        return answer.withAvps(opened.plainAvps()).withSignatures(opened);
    }
}
