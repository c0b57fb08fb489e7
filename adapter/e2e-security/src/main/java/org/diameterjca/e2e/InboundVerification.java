package org.diameterjca.e2e;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.AuthorizationStage;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.support.Log;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.e2e.signature.E2eFaults;
import org.diameterjca.e2e.signature.SecureAvps;
import org.diameterjca.e2e.signature.SignatureCoverage;
import org.diameterjca.e2e.signature.SignedMessage;
import org.diameterjca.e2e.signature.VerifiedMessage;
import org.jspecify.annotations.Nullable;

/**
 * Verifies each peer's request by the policy of its Origin-Realm. Error answers are not signed, so they cost little.
 */
final class InboundVerification {
    private static final Log LOG = new Log("secure");

    private final E2eContext context;
    private final SecureAvps codes;
    private final ReplayCache replays;

    InboundVerification(E2eContext context, ReplayCache replays) {
        this.context = context;
        this.codes = context.codes();
        this.replays = replays;
    }

    boolean onRequest(InboundTransaction transaction) {
        Request request = transaction.request();
        String realm = LenientAvps.name(request, Avps.ORIGIN_REALM);
        RealmPolicy policy = context.config().policyOf(realm);
        boolean isOurs = context.config().signsFor(transaction.source().name());
        boolean isFree = isOurs || policy.use() == RealmPolicy.Use.NEVER;
        if (!isOurs && policy.equals(RealmPolicy.NONE)) {
            // Or a proxy would strip the signature, and claim such a realm.
            refuse(
                    transaction,
                    E2eFaults.untrusted(
                            "No secureRealm of " + context.host() + " names the Origin-Realm '" + realm + "'"));
        } else if (request.has(codes.signature) && (!isFree || namesThisNode(request))) {
            verify(transaction, policy);
        } else if (isFree) {
            return true;
        } else if (policy.demandsSignature(request) || request.avps().stream().anyMatch(codes::includes)) {
            refuse(
                    transaction,
                    E2eFaults.missing("The request has no Digital-Signature, which " + context.host()
                            + " requires of realm " + realm));
        } else {
            transaction.attach(policy);
            return true;
        }
        return false;
    }

    /** Signs the answer to a signed request. The answer to an unsigned one must have nothing that needs encryption. */
    @Nullable
    Answer onAnswer(InboundTransaction transaction, Answer answer) {
        AnswerProtection protection = transaction.attachment(AnswerProtection.class);
        if (protection != null) {
            // From here on, a refusal must not echo what came encrypted.
            transaction.replaceRequest(protection.received);
            return protection.onAnswer(answer);
        }
        RealmPolicy policy = transaction.attachment(RealmPolicy.class);
        return policy != null && answer.avps().stream().anyMatch(policy::encrypts)
                ? transaction.refusal(
                        ResultCode.MISSING_AVP,
                        "The answer must be encrypted, so the request needs a Digital-Signature")
                : answer;
    }

    private boolean namesThisNode(Request request) {
        return LenientAvps.all(request, codes.nextHop).stream().anyMatch(context.host()::equalsIgnoreCase);
    }

    private void verify(InboundTransaction transaction, RealmPolicy policy) {
        context.workers()
                .offer(transaction.source().name(), transaction.request().length(), () -> {
                    SignedMessage signed = new SignedMessage(transaction.request(), codes);
                    return context.verifier().verify(signed, policy, verified -> take(transaction, verified, policy));
                })
                .thenCompose(Function.identity())
                .whenComplete((next, failure) -> {
                    if (failure == null) {
                        next.ifPresent(opened -> resume(transaction, opened));
                    } else {
                        refuse(transaction, Objects.requireNonNull(Futures.cause(failure)));
                    }
                });
    }

    /** The request for the later stages. It is empty for a retransmission, which gets the first answer. */
    private Optional<Request> take(InboundTransaction transaction, VerifiedMessage verified, RealmPolicy policy) {
        Request request = transaction.request();
        SignedMessage signed = verified.signed();
        checkFirstSigner(signed, policy);
        signed.nonce();
        replays.checkAge(signed.timestamp());
        if (context.policyOf(request, Avps.DESTINATION_REALM).countersign()) {
            SignatureCoverage.check(signed, List.of(), policy, codes);
            transaction.attach(new AnswerCountersigner(context, transaction, verified, policy));
            return Optional.of(request.withSignatures(verified));
        }
        VerifiedMessage opened = verified.opened(context.keys());
        SignatureCoverage.check(signed, opened.decrypted(), policy, codes);
        Request plain = request.withAvps(opened.plainAvps()).withSignatures(opened);
        checkUnsignedPart(plain, opened);
        AuthorizationStage.authorize(plain, transaction.source());
        ReplayCache.Admission admission =
                replays.admit(signed.digest(), signed.first().signer(), signed.timestamp(), request.isRetransmitted());
        AnswerSigner back = new AnswerSigner(context, transaction, opened, policy, admission.entry());
        if (!admission.isFirst()) {
            back.repeatFirstAnswer();
            return Optional.empty();
        }
        transaction.attach(back);
        return Optional.of(plain);
    }

    /** A fault that an agent has added must not become a signed refusal, which the client would take as final. */
    private void checkUnsignedPart(Request plain, VerifiedMessage opened) {
        InvalidMessageException fault = faultOf(plain);
        if (fault != null) {
            List<Avp> signedAlone = opened.signers().stream()
                    .distinct()
                    .flatMap(signer -> opened.signedBy(signer).stream())
                    .toList();
            if (faultOf(plain.withAvps(signedAlone)) == null) {
                throw new InvalidMessageException(fault.resultCode(), String.valueOf(fault.getMessage()));
            }
        }
    }

    private @Nullable InvalidMessageException faultOf(Request request) {
        try {
            context.local().validator().validate(request);
            return null;
        } catch (InvalidMessageException fault) {
            return fault;
        }
    }

    private void checkFirstSigner(SignedMessage signed, RealmPolicy policy) {
        String signer = signed.first().signer();
        String host = signed.only(Avps.ORIGIN_HOST).toLowerCase(Locale.ROOT);
        String realm = signed.only(Avps.ORIGIN_REALM).toLowerCase(Locale.ROOT);
        boolean isFirstHop = policy.firstHops().contains(signer);
        boolean maySign = E2eContext.belongs(host, realm, policy)
                ? isFirstHop || signer.equals(host)
                : isFirstHop && (signer.equals(host) || !liesInRealmOfOthers(host, signer));
        if (!maySign) {
            throw E2eFaults.untrusted(signer + " may not sign for " + host + " of realm " + realm);
        }
    }

    /** Sessions and restarts go by Origin-Host, so one realm's first hop must not speak for another realm's host. */
    private boolean liesInRealmOfOthers(String host, String firstHop) {
        return context.config().policies().stream()
                .filter(policy -> !policy.firstHops().contains(firstHop))
                .flatMap(policy -> policy.realms().stream())
                .anyMatch(realm -> realm.matches(host) || host.endsWith("." + realm.text()));
    }

    private void resume(InboundTransaction transaction, Request opened) {
        try {
            transaction.loop().execute(() -> {
                transaction.replaceRequest(opened);
                transaction.resume();
            });
        } catch (RejectedExecutionException stopped) {
            transaction.refuse(ResultCode.TOO_BUSY, context.host() + " has stopped");
        }
    }

    private void refuse(InboundTransaction transaction, Throwable failure) {
        context.drops()
                .accept(
                        failure instanceof OverloadException
                                ? E2eDropCause.SECURE_QUEUE_FULL
                                : E2eDropCause.SECURE_REQUEST_REFUSED);
        if (failure instanceof InvalidMessageException fault) {
            transaction.refuse(fault);
        } else if (failure instanceof OverloadException) {
            transaction.refuse(ResultCode.TOO_BUSY, String.valueOf(failure.getMessage()));
        } else {
            LOG.warning("A request from " + transaction.source().name() + " could not be verified", failure);
            transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The request could not be verified");
        }
    }
}
