package org.diameterjca.stack.routing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.config.PeerSettings;
import org.diameterjca.stack.routing.table.Destination;
import org.diameterjca.stack.routing.table.Nai;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.support.Log;

/**
 * Originates this node's own requests. It fills in their identifiers and origin, sends them, and validates their
 * answers.
 */
final class RequestOriginator {
    private static final Log LOG = new Log("accounting");
    private static final Duration LONGEST_TIMEOUT = Duration.ofDays(365);

    private final LocalNode local;
    private final RoutingContext routing;
    private final Semaphore freePlaces;

    RequestOriginator(LocalNode local, RoutingContext routing) {
        this.local = local;
        this.routing = routing;
        this.freePlaces = new Semaphore(local.config().get(PeerSettings.MAX_PENDING_REQUESTS));
    }

    Request complete(Request request) {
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

    CompletableFuture<Answer> send(Request complete, Duration timeout) {
        return send(complete, timeout, this::validate);
    }

    /**
     * For a record, the answer's result counts even if the rest is invalid. Otherwise a server with a faulty ACA would
     * get each record again for ever, although it has stored it.
     */
    CompletableFuture<Answer> sendRecord(Request complete, Duration timeout) {
        return send(complete, timeout, this::validateOrKeepResult);
    }

    private CompletableFuture<Answer> send(Request complete, Duration timeout, UnaryOperator<Answer> validation) {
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
                .thenApply(answer -> checkAnswer(complete, answer, validation));
        Destination destination = Destination.of(complete);
        RouteConfig route =
                routing.table().get().forOwnRequests().find(destination.realm(), destination.applicationId());
        if (routing.exit().takes(complete, destination, route, timeout, call)) {
            return result;
        }
        if (routing.protection() != null
                && new ProtectedTransaction(routing, OutboundTransaction.Role.CLIENT, destination, route, call)
                        .starts(complete, null, Set.of(), timeout)) {
            return result;
        }
        new OutboundTransaction(
                        routing,
                        new NextHopResolver(routing, OutboundTransaction.Role.CLIENT, complete, destination, route),
                        Set.of(),
                        timeout,
                        call)
                .start();
        return result;
    }

    private record Call(CompletableFuture<Answer> result) implements OutboundTransaction.Outcome {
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

    private Answer checkAnswer(Request request, Answer answer, UnaryOperator<Answer> validation) {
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
            return validation.apply(answer);
        } catch (InvalidMessageException fault) {
            throw new InvalidAnswerException(fault.withFaultyMessage(answer));
        }
    }

    /** Many servers leave required AVPs out of a refusal. Its result matters more to the caller than that. */
    private Answer validate(Answer answer) {
        try {
            local.answerValidator().validate(answer);
        } catch (InvalidMessageException fault) {
            boolean refusal = answer.resultNumber() >= 3000;
            if (!refusal || !fault.resultCode().equals(ResultCode.MISSING_AVP)) {
                throw fault;
            }
        }
        return answer;
    }

    /** Nothing but the result is kept of an invalid answer, so that no caller acts on an AVP that was not checked. */
    private Answer validateOrKeepResult(Answer answer) {
        try {
            return validate(answer);
        } catch (InvalidMessageException fault) {
            List<Avp> result = answer.avps().stream()
                    .filter(avp -> avp.is(Avps.RESULT_CODE) || avp.is(Avps.EXPERIMENTAL_RESULT))
                    .limit(1)
                    .toList();
            Answer stripped = answer.withAvps(result);
            if (stripped.resultNumber() == 0 || stripped.resultNumber() != answer.resultNumber()) {
                throw fault;
            }
            LOG.warning("An invalid Accounting-Answer counts by its result " + stripped.resultNumber() + ". "
                    + fault.getMessage());
            return stripped;
        }
    }
}
