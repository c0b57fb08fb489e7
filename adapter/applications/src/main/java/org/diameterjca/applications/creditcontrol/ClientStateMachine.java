package org.diameterjca.applications.creditcontrol;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.AvpContainer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CcSessionFailover;
import org.diameterjca.api.creditcontrol.CreditControlAnswer;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.CreditControlFailureHandling;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditSession;
import org.diameterjca.api.creditcontrol.FinalUnitAction;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.creditcontrol.ReportingReason;
import org.diameterjca.api.creditcontrol.RequestedServiceUnit;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.creditcontrol.UsedServiceUnit;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * The client's session state machines: tables 2, 3 and 4 of RFC 8506. Any thread may call it. The tables' queue of
 * events is {@link #endWanted} and each quota's {@code due}.
 */
final class ClientStateMachine implements CreditSession {
    private static final Log LOG = new Log("session");

    private final String id;
    private final Interrogations interrogations;
    private final Quotas quotas;
    private final Listener listener;
    private final Executor callbacks;
    private final Runnable onIdle;
    private final CompletableFuture<Boolean> granted = new CompletableFuture<>();
    private final CompletableFuture<Void> idle = new CompletableFuture<>();

    /** The listener's calls are chained, so that they come in order. */
    private CompletableFuture<?> lastCall = CompletableFuture.completedFuture(true);

    private State state = State.PENDING_I;
    private long number;
    private CreditControlFailureHandling failureHandling;
    private boolean failoverSupported;
    private boolean withLogin;
    private boolean endTold;
    private boolean ratingChanged;
    private @Nullable TerminationCause endWanted;
    private EventLoop.Timer tx = EventLoop.Timer.NONE;

    /** The first request has its Session-Id. */
    ClientStateMachine(
            CreditControlRequest first,
            Interrogations interrogations,
            Listener listener,
            Executor callbacks,
            Runnable onIdle) {
        this.id = first.sessionId();
        this.interrogations = interrogations;
        this.quotas = new Quotas(first);
        this.listener = listener;
        this.callbacks = callbacks;
        this.onIdle = onIdle;
        this.failureHandling = interrogations.context().config().get(CreditControlSettings.CCFH);
    }

    /** Idle: send CC initial request, start Tx. */
    synchronized void start(Request initial) {
        send(initial);
    }

    /** Idle: send AA-Request with added CC AVPs, start Tx. */
    synchronized void startWithLogin(Supplier<CompletionStage<? extends Answer>> login) {
        withLogin = true;
        CompletionStage<? extends Answer> answer = login.get();
        startTx();
        answer.handle(Reply::of).thenAccept(reply -> onReply(0, reply));
    }

    private void send(Request request) {
        long sent = number;
        if (state != State.PENDING_T) {
            startTx();
        }
        interrogations
                .send(interrogations.complete(request), () -> mayFailOver(sent))
                .thenAccept(reply -> onReply(sent, reply));
    }

    private void startTx() {
        long sent = number;
        tx = interrogations.context().later(interrogations.tx(), () -> onTxExpired(sent));
    }

    /** A new session may always go to another server, and an open one only if its server has said so (section 5.7). */
    private synchronized boolean mayFailOver(long sent) {
        return isAwaited(sent) && (state == State.PENDING_I || failoverSupported);
    }

    private boolean isAwaited(long sent) {
        return sent == number && state != State.IDLE && state != State.OPEN;
    }

    private synchronized void onTxExpired(long sent) {
        if (!isAwaited(sent)) {
            return;
        }
        if ((withLogin && state == State.PENDING_I)
                || !(continues() || failureHandling.equals(CreditControlFailureHandling.RETRY_AND_TERMINATE))) {
            becomeIdle(End.TERMINATE_SERVICE);
        } else {
            notifyGranted(true);
        }
    }

    private boolean continues() {
        return failureHandling.equals(CreditControlFailureHandling.CONTINUE);
    }

    private synchronized void onReply(long sent, Reply reply) {
        if (!isAwaited(sent)) {
            return;
        }
        tx.cancel();
        Answer answer = reply.answer();
        if (answer != null && answer.commandCode() == CreditControlRequest.COMMAND.code()) {
            call(() -> listener.onAnswer(this, CreditControlAnswer.from(answer)));
        }
        if (state == State.PENDING_T) {
            becomeIdle(End.ENDED);
            return;
        }
        try {
            if (answer != null) {
                failureHandling = answer.find(CreditControlAvps.CREDIT_CONTROL_FAILURE_HANDLING)
                        .orElse(failureHandling);
            }
            switch (reply.kind()) {
                case SUCCESS -> open(Objects.requireNonNull(answer));
                case DENIED -> becomeIdle(End.TERMINATE_SERVICE);
                case NOT_APPLICABLE -> becomeIdle(End.CONTINUE_SERVICE);
                case FAILED_ANSWER, TEMPORARY_ERROR, FAILURE_TO_SEND -> fail(reply);
            }
        } catch (InvalidMessageException unreadable) {
            fail(new Reply(Reply.Kind.FAILED_ANSWER, null, new InvalidAnswerException(unreadable)));
        }
    }

    /** A failure during the final units always ends the service (section 5.7), and so does a failed login. */
    private void fail(Reply reply) {
        Answer answer = reply.answer();
        LOG.info("Credit control of session " + id + " has failed. "
                + (answer != null ? "The result is " + answer.resultNumber() : reply.failure()));
        boolean inFinalUnits = quotas.has(Service.SESSION) && quotas.get(Service.SESSION).hasUsedFinalUnits;
        boolean goesOn =
                continues() && !inFinalUnits && !reply.isInvalidRequest() && !(withLogin && state == State.PENDING_I);
        becomeIdle(goesOn ? End.CONTINUE_SERVICE : End.TERMINATE_SERVICE);
    }

    private void open(Answer answer) {
        failoverSupported = answer.find(CreditControlAvps.CC_SESSION_FAILOVER)
                .map(CcSessionFailover.FAILOVER_SUPPORTED::equals)
                .orElse(failoverSupported);
        // The answer to a login comes from the AAA server, which passes later requests on.
        quotas.repeat(Avps.DESTINATION_HOST.of(answer.get(Avps.ORIGIN_HOST)));
        if (quotas.has(Service.SESSION)
                && (quotas.get(Service.SESSION).awaited || answer.has(CreditControlAvps.VALIDITY_TIME))) {
            grant(quotas.get(Service.SESSION), answer, answer);
        }
        for (MultipleServicesCreditControl control :
                answer.getAll(CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL)) {
            Quota quota = quotas.answeredBy(control);
            ResultCode result = control.resultCode().orElse(ResultCode.SUCCESS);
            if (quota != null
                    && (result.isSuccess()
                            || control.finalUnitIndication().isPresent()
                            || control.qosFinalUnitIndication().isPresent())) {
                grant(quota, control, answer);
            } else if (quota != null) {
                quota.awaited = false;
                quota.stopped = true;
                call(() -> listener.onRefused(this, quota.service, result));
            }
        }
        state = State.OPEN;
        proceed();
        notifyGranted(true);
    }

    private void grant(Quota quota, AvpContainer from, Answer answer) {
        quota.awaited = false;
        quota.grant(from);
        quota.validity.cancel();
        from.find(CreditControlAvps.VALIDITY_TIME)
                .or(() -> answer.find(CreditControlAvps.VALIDITY_TIME))
                .filter(time -> !time.isZero())
                .ifPresent(
                        time -> quota.validity = interrogations.context().later(time, () -> onValidityExpired(quota)));
    }

    private synchronized void onValidityExpired(Quota quota) {
        if (!quota.stopped && !(quota.awaited && state == State.PENDING_U)) {
            quota.due = ReportingReason.VALIDITY_TIME;
        }
        proceed();
    }

    /** The rows of the state Open. In any other state, their events wait. */
    private void proceed() {
        if (state != State.OPEN) {
            return;
        }
        quotas.all().forEach(this::checkUnits);
        TerminationCause cause = endWanted;
        if (cause != null) {
            state = State.PENDING_T;
            send(quotas.next(CcRequestType.TERMINATION_REQUEST, ++number).with(Avps.TERMINATION_CAUSE.of(cause)));
        } else if (ratingChanged || quotas.all().stream().anyMatch(quota -> quota.due != null)) {
            if (ratingChanged) {
                markDue(quota -> !quota.stopped, ReportingReason.RATING_CONDITION_CHANGE);
            }
            ratingChanged = false;
            state = State.PENDING_U;
            send(quotas.next(CcRequestType.UPDATE_REQUEST, ++number));
        }
    }

    private void markDue(Predicate<Quota> which, ReportingReason reason) {
        quotas.all().stream().filter(which).forEach(quota -> quota.due = reason);
    }

    /** Section 5.6. After a redirect or a restriction, the last units are reported and none are asked for. */
    private void checkUnits(Quota quota) {
        Group indication = quota.takeFinalIndication();
        if (indication == null) {
            quota.due = quota.due != null ? quota.due : quota.reportingReason();
            return;
        }
        FinalUnitAction action =
                indication.find(CreditControlAvps.FINAL_UNIT_ACTION).orElse(FinalUnitAction.TERMINATE);
        call(() -> listener.onFinalUnits(this, quota.service, action, indication));
        quota.hasUsedFinalUnits = true;
        quota.due = quota.hasUnreported() ? ReportingReason.FINAL : quota.due;
        if (!action.equals(FinalUnitAction.REDIRECT) && !action.equals(FinalUnitAction.RESTRICT_ACCESS)) {
            quota.stopped = true;
            if (quota.service.equals(Service.SESSION)) {
                terminateService();
            }
        }
    }

    private void terminateService() {
        notifyEnd(End.TERMINATE_SERVICE);
        endWanted = endWanted == null ? TerminationCause.ADMINISTRATIVE : endWanted;
    }

    /** Answers a RAR (section 5.5) or an ASR, and only then acts on it. False if the session is over. */
    synchronized boolean offer(InboundTransaction transaction) {
        Request request = transaction.request();
        if (state == State.IDLE || (state == State.PENDING_T && request.commandCode() == BaseCommands.RE_AUTH)) {
            return false;
        }
        ResultCode result = ResultCode.SUCCESS;
        if (request.commandCode() == BaseCommands.ABORT_SESSION) {
            terminateService();
        } else {
            // What the pending request asks for is being authorized again already.
            List<Quota> named = quotas.all().stream()
                    .filter(quota -> isNamed(quota, request) && !(quota.awaited && state != State.OPEN))
                    .toList();
            named.forEach(quota -> {
                quota.stopped = false;
                quota.due = ReportingReason.FORCED_REAUTHORISATION;
            });
            result = named.isEmpty() ? result : ResultCode.LIMITED_SUCCESS;
        }
        transaction.answer(request.answer(result).build(), this);
        // The answer passes through its connection's loop, so the request that follows it must wait for its turn there.
        transaction.loop().execute(() -> interrogations.context().background().execute(this::proceedLater));
        return true;
    }

    private synchronized void proceedLater() {
        proceed();
    }

    private static boolean isNamed(Quota quota, Request rar) {
        return quota.service.equals(Service.SESSION)
                || (rar.find(CreditControlAvps.RATING_GROUP)
                                .map(group -> quota.service.ratingGroup().equals(OptionalLong.of(group)))
                                .orElse(true)
                        && rar.find(CreditControlAvps.SERVICE_IDENTIFIER)
                                .map(each -> quota.service.identifiers().isEmpty()
                                        || quota.service.identifiers().contains(each))
                                .orElse(true)
                        && rar.find(CreditControlAvps.GSU_POOL_IDENTIFIER)
                                .map(quota::isInPool)
                                .orElse(true));
    }

    private void becomeIdle(End end) {
        state = State.IDLE;
        tx.cancel();
        quotas.all().forEach(quota -> quota.validity.cancel());
        onIdle.run();
        notifyEnd(endWanted != null ? End.ENDED : end);
        call(() -> idle.complete(null));
    }

    private void notifyEnd(End end) {
        if (!endTold) {
            endTold = true;
            notifyGranted(end == End.CONTINUE_SERVICE);
            call(() -> listener.onEnd(this, end));
        }
    }

    /** Only the first call counts. */
    private void notifyGranted(boolean service) {
        if (!granted.isDone()) {
            call(() -> granted.complete(service));
        }
    }

    private void call(Runnable event) {
        lastCall = lastCall.thenRunAsync(event, callbacks).exceptionally(failure -> {
            LOG.warning("The listener of credit-control session " + id + " failed", failure);
            return null;
        });
    }

    @Override
    public String id() {
        return id;
    }

    @Override
    public synchronized State state() {
        return state;
    }

    @Override
    public CompletionStage<Boolean> granted() {
        return granted.copy();
    }

    @Override
    public synchronized void use(Service service, UsedServiceUnit units) {
        if (!quotas.has(service)) {
            throw new IllegalArgumentException("No units were requested for " + service);
        }
        quotas.get(service)
                .use(
                        Units.ofUsed(units),
                        Instant.ofEpochMilli(interrogations.context().now()));
        proceed();
    }

    @Override
    public synchronized void request(Service service, RequestedServiceUnit units) {
        Quota quota = quotas.get(service);
        quota.wanted = units;
        quota.stopped = false;
        quota.due = ReportingReason.RATING_CONDITION_CHANGE;
        proceed();
    }

    @Override
    public synchronized void changeRatingCondition(Avp... changed) {
        Stream.of(changed).forEach(quotas::repeat);
        ratingChanged = true;
        proceed();
    }

    @Override
    public synchronized CompletionStage<Void> end(TerminationCause cause) {
        endWanted = endWanted == null ? cause : endWanted;
        proceed();
        return idle.copy();
    }

    @Override
    public String toString() {
        return "Credit-control session " + id;
    }
}
