package org.diameterjca.e2e;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.e2e.config.RealmPolicy;
import org.jspecify.annotations.Nullable;

/** Signs and encrypts each outbound request by the policy of its Destination-Realm, and verifies its answer. */
record OutboundProtection(E2eContext context, LongSupplier nanoTime) {
    void send(OutboundRequest outbound, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next) {
        long start = nanoTime.getAsLong();
        CompletableFuture<SignedRequest> signing = protect(outbound.filtered(), outbound.source());
        if (signing == null) {
            next.accept(outbound, outcome);
            return;
        }
        signing.thenAccept(signed -> {
                    Duration left = outbound.timeout().minusNanos(nanoTime.getAsLong() - start);
                    if (left.isNegative()) {
                        throw new OverloadException("The request timed out while it waited to be signed");
                    }
                    next.accept(outbound.with(signed.request(), left), new AnswerVerification(signed, outcome));
                })
                .exceptionally(failure -> {
                    outcome.complete(null, failure);
                    return null;
                });
    }

    private record AnswerVerification(SignedRequest sent, Outcome outcome) implements Outcome {
        @Override
        public void onAnswer(Answer answer) {
            sent.open(answer).whenComplete(outcome::complete);
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode result) {
            outcome.onFailure(failure, result);
        }
    }

    /** Null if the request goes as it is. The source is null for this node's own request. */
    private @Nullable CompletableFuture<SignedRequest> protect(Request request, @Nullable InboundTransaction source) {
        RealmPolicy policy = context.policyOf(request, Avps.DESTINATION_REALM);
        RequestSource sender = source == null ? null : source.source();
        AnswerProtection inbound = source == null ? null : source.attachment(AnswerProtection.class);
        if (inbound instanceof AnswerCountersigner proxy) {
            return context.workers().submit(() -> countersign(request, policy, proxy));
        }
        if (!policy.demandsSignature(request)) {
            return null;
        }
        if (inbound != null
                && !context.config().signsFor(inbound.transaction.source().name())) {
            return leavesOwnRealm(request)
                    ? CompletableFuture.failedFuture(new NoRouteException(context.host()
                            + " has removed the request's protection, and can't pass it on without secureRealm."
                            + policy.name() + ".countersign"))
                    : null;
        }
        if (sender == null || !sender.isPeer()) {
            return context.workers().submit(() -> sign(request, policy));
        }
        return context.config().signsFor(sender.name()) && !request.has(context.codes().signature)
                ? context.workers().offer(sender.name(), request.length(), () -> sign(request, policy))
                : null;
    }

    private boolean leavesOwnRealm(Request request) {
        return !LenientAvps.name(request, Avps.DESTINATION_REALM)
                .equals(context.local().config().originRealm());
    }

    private SignedRequest sign(Request request, RealmPolicy policy) {
        List<String> ends = endsOf(request, policy);
        Request signed = context.signer().sign(request, policy, nextHops(request, policy, ends), ends);
        return new SignedRequest(context, signed, policy, ends, null);
    }

    private SignedRequest countersign(Request request, RealmPolicy policy, AnswerCountersigner proxy) {
        List<String> ends = endsOf(request, policy);
        List<Avp> avps = context.signer().countersign(request, proxy.received, nextHops(request, policy, ends), policy);
        return new SignedRequest(context, request.withAvps(avps), policy, ends, proxy);
    }

    /** The hosts that may decrypt the request, and sign its answer. */
    private static List<String> endsOf(Request request, RealmPolicy policy) {
        String host = LenientAvps.name(request, Avps.DESTINATION_HOST);
        if (policy.servers().contains(host)) {
            return List.of(host);
        }
        if (host.isEmpty()) {
            return policy.servers();
        }
        boolean isOfRealm = E2eContext.belongs(host, LenientAvps.name(request, Avps.DESTINATION_REALM), policy);
        return Stream.concat(isOfRealm ? Stream.of(host) : Stream.empty(), policy.firstHops().stream())
                .distinct()
                .toList();
    }

    private static List<String> nextHops(Request request, RealmPolicy policy, List<String> ends) {
        if (ends.isEmpty()) {
            throw new NoRouteException("No host may verify the request: it names no host of realm "
                    + LenientAvps.name(request, Avps.DESTINATION_REALM) + ", and secureRealm." + policy.name()
                    + (request.has(Avps.DESTINATION_HOST) ? ".firstHops" : ".servers") + " is empty");
        }
        return policy.nextHops().isEmpty() ? ends : policy.nextHops();
    }
}
