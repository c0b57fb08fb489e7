package org.diameterjca.core.routing.outbound;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.Nai;
import org.diameterjca.core.routing.table.RouteConfig;

/**
 * Originates this node's own requests. It fills in their identifiers and origin, sends them, and validates their
 * answers.
 */
public final class RequestOriginator {
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

    private final LocalNode local;
    private final Router router;
    private final OutboundChain chain;
    private final Semaphore freePlaces;

    public RequestOriginator(Router router, OutboundChain chain) {
        this.local = router.local();
        this.router = router;
        this.chain = chain;
        this.freePlaces = new Semaphore(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
    }

    /**
     * The request with what the protocol dictates: origin, Session-Id, the Destination-Realm from its User-Name, and a
     * new end-to-end id unless it has the T bit.
     */
    public Request complete(Request request) {
        request.command().ifPresent(local.monitor().traces()::hideSecretsOnceOf);
        List<Avp> defaults = new ArrayList<>(local.origin());
        if (request.isProxiable() && !request.has(Avps.SESSION_ID)) {
            defaults.add(Avps.SESSION_ID.of(local.identifiers().nextSessionId()));
        }
        if (request.isProxiable() && !request.has(Avps.DESTINATION_REALM)) {
            Nai.realmOf(request).ifPresent(realm -> defaults.add(Avps.DESTINATION_REALM.of(realm)));
        }
        return request.withDefaults(defaults)
                .withIds(
                        0,
                        request.isRetransmitted()
                                ? request.endToEndId()
                                : local.identifiers().nextEndToEndId());
    }

    /** Takes a complete request. It never throws a {@link DiameterException}, and may complete on an event loop. */
    public CompletableFuture<Answer> send(Request complete, Duration timeout) {
        return send(complete, timeout, (answer, fault) -> {
            throw fault;
        });
    }

    /** Likewise, with a function that gets each invalid answer, and returns what is usable of it or throws. */
    public CompletableFuture<Answer> send(
            Request complete, Duration timeout, BiFunction<Answer, InvalidMessageException, Answer> salvage) {
        if (timeout.isNegative() || timeout.isZero() || timeout.compareTo(LONGEST_TIMEOUT) > 0) {
            throw new IllegalArgumentException("A timeout is more than zero and at most a year, not " + timeout);
        }
        try {
            checkOwn(complete);
        } catch (InvalidMessageException fault) {
            return CompletableFuture.failedFuture(fault);
        }
        if (!freePlaces.tryAcquire()) {
            int limit = local.config().get(PeerSettings.MAX_PENDING_REQUESTS);
            return CompletableFuture.failedFuture(
                    new OverloadException(limit + " requests are unanswered, which is maxPendingRequests"));
        }
        Call call = new Call(new CompletableFuture<>());
        CompletableFuture<Answer> result = call.result()
                .whenComplete((answer, failure) -> freePlaces.release())
                .thenApply(answer -> checkAnswer(complete, answer, salvage));
        Destination destination = Destination.of(complete);
        RouteConfig route = router.table().forOwnRequests().find(destination.realm(), destination.applicationId());
        chain.send(
                new OutboundRequest(complete, destination, route, OutboundRequest.Role.CLIENT, null, Set.of(), timeout),
                call);
        return result;
    }

    private record Call(CompletableFuture<Answer> result) implements Outcome {
        @Override
        public void onAnswer(Answer answer) {
            result.complete(answer);
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode code) {
            result.completeExceptionally(failure);
        }
    }

    private void checkOwn(Request request) {
        if (request.applicationId() == Application.BASE && !request.isProxiable()) {
            throw new InvalidMessageException(
                    ResultCode.COMMAND_UNSUPPORTED, "Only the adapter sends CER, DWR and DPR");
        }
        local.ownMessageValidator().validate(request);
    }

    private Answer checkAnswer(
            Request request, Answer answer, BiFunction<Answer, InvalidMessageException, Answer> salvage) {
        try {
            if (answer.commandCode() != request.commandCode() || answer.endToEndId() != request.endToEndId()) {
                throw new InvalidMessageException(
                        ResultCode.INVALID_HDR_BITS, "Its command code or end-to-end id is not the request's");
            }
            if (answer.isError()
                    || answer.find(Avps.RESULT_CODE)
                            .filter(ResultCode::isProtocolError)
                            .isPresent()) {
                throw new ErrorAnswerException(answer);
            }
            Command command = request.command().orElse(null);
            return validate(command == null ? answer : answer.as(command), salvage);
        } catch (InvalidMessageException fault) {
            throw new InvalidAnswerException(fault.withFaultyMessage(answer));
        }
    }

    /** Many servers leave required AVPs out of a refusal. Its result matters more to the caller than that. */
    private Answer validate(Answer answer, BiFunction<Answer, InvalidMessageException, Answer> salvage) {
        try {
            local.answerValidator().validate(answer);
        } catch (InvalidMessageException fault) {
            boolean refusal = answer.resultNumber() >= 3000;
            if (!refusal || !fault.resultCode().equals(ResultCode.MISSING_AVP)) {
                return salvage.apply(answer, fault);
            }
        }
        return answer;
    }
}
