package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * One session of a client, by the state machines of RFC 6733 section 8.1. Its lock guards all its state, and is never
 * held while the application runs.
 */
public final class ClientSessionStateMachine {
    private static final Log LOG = new Log("session");

    /** {@link ClientSession.Listener}, for one session. */
    public interface Events {
        void onEnd(SessionEnd.Cause cause);

        boolean onAbort(Request request);

        boolean onReAuth(Request request);

        boolean onLoginDue(ReAuthRequestType type);

        List<Avp> onInterimDue();
    }

    private enum State {
        IDLE,
        PENDING,
        OPEN,
        DISCON,
        ENDED
    }

    private final String id;
    private final SessionContext context;
    private final ClientSessions table;
    private final Events events;
    private final Executor callbacks;
    private final ClientSessionState grant = new ClientSessionState();
    private final ClientAccounting accounting;
    private final CompletableFuture<SessionEnd.Cause> ended = new CompletableFuture<>();
    private State state = State.IDLE;
    private long applicationId;
    private boolean stateless;
    private boolean wasOpen;
    private @Nullable TerminationCause endWanted;
    private SessionTimers lifetimes = new SessionTimers(null, null, Duration.ZERO);
    private ReAuthRequestType reAuthType = ReAuthRequestType.AUTHORIZE_ONLY;
    private EventLoop.Timer sessionTimer = EventLoop.Timer.NONE;
    private EventLoop.Timer loginTimer = EventLoop.Timer.NONE;
    private EventLoop.Timer graceTimer = EventLoop.Timer.NONE;

    ClientSessionStateMachine(
            String id,
            SessionContext context,
            ClientSessions table,
            AccountingClient accountingClient,
            Events events,
            Executor callbacks) {
        this.id = id;
        this.context = context;
        this.table = table;
        this.events = events;
        this.callbacks = callbacks;
        this.accounting = new ClientAccounting(this, context, accountingClient, grant);
    }

    public String id() {
        return id;
    }

    public synchronized boolean isOpen() {
        return state == State.OPEN;
    }

    public synchronized CompletableFuture<Answer> login(Request request) {
        if (!table.isLogin(request)) {
            throw new IllegalArgumentException("A login is an AA-Request or a Diameter-EAP-Request");
        }
        if (state == State.PENDING) {
            throw new IllegalStateException("The first login of this session is still unanswered");
        }
        if (state == State.DISCON || state == State.ENDED) {
            throw new UnknownSessionException(id);
        }
        if (state == State.IDLE) {
            table.add(this);
            state = State.PENDING;
            applicationId = request.applicationId();
        }
        grant.onLogin(request);
        return sendWithFailover(grant.fill(request, id, ClientSessionState.Purpose.LOGIN))
                .whenCompleteAsync(this::onLoginDone, context.background());
    }

    /** Section 8.18. */
    private CompletableFuture<Answer> sendWithFailover(Request request) {
        CompletableFuture<Answer> first = context.send(request);
        if (!grant.triesAgain() || !request.has(Avps.DESTINATION_HOST)) {
            return first;
        }
        return first.handle((answer, failure) -> SessionResults.isUndelivered(answer, failure)
                        ? context.send(request.without(Avps.DESTINATION_HOST))
                        : first)
                .thenCompose(result -> result);
    }

    private synchronized void onLoginDone(@Nullable Answer answer, @Nullable Throwable failure) {
        if (state != State.PENDING && state != State.OPEN) {
            return;
        }
        Throwable cause = Futures.cause(failure);
        if (answer != null && answer.isSuccess()) {
            open(answer);
        } else if (answer != null && SessionResults.isChallenge(answer) && endWanted == null) {
            grant.onAnswer(answer);
            if (state == State.PENDING) {
                backToIdle();
            }
        } else if (cause instanceof InvalidAnswerException) {
            // The server may think that it has let the user in.
            terminate(SessionEnd.Cause.REAUTHORIZATION_FAILED, TerminationCause.BAD_ANSWER);
        } else if (cause instanceof InvalidMessageException) {
            if (state == State.PENDING) {
                backToIdle(); // nothing was sent
            }
        } else if (state == State.OPEN && SessionResults.isUndelivered(answer, failure) && grant.allowsService()) {
            startAuthorizationTimers();
        } else {
            finish(endWanted == null ? SessionEnd.Cause.REAUTHORIZATION_FAILED : SessionEnd.Cause.TERMINATED);
        }
    }

    /** A login that the user abandons between two rounds then leaves nothing behind. */
    private void backToIdle() {
        state = State.IDLE;
        table.remove(this);
        if (endWanted != null) {
            finish(SessionEnd.Cause.TERMINATED);
        }
    }

    private void open(Answer answer) {
        grant.onAnswer(answer);
        if (state == State.PENDING) {
            stateless = answer.find(Avps.AUTH_SESSION_STATE)
                    .filter(AuthSessionState.NO_STATE_MAINTAINED::equals)
                    .isPresent();
        }
        if (endWanted != null) {
            terminate(SessionEnd.Cause.TERMINATED, TerminationCause.SERVICE_NOT_PROVIDED);
            return;
        }
        state = State.OPEN;
        wasOpen = true;
        lifetimes = SessionTimers.of(answer);
        reAuthType = answer.find(Avps.RE_AUTH_REQUEST_TYPE).orElse(ReAuthRequestType.AUTHORIZE_ONLY);
        sessionTimer.cancel();
        if (lifetimes.session() != null) {
            sessionTimer = context.later(
                    lifetimes.session(), () -> end(SessionEnd.Cause.SESSION_TIMEOUT, TerminationCause.SESSION_TIMEOUT));
        }
        startAuthorizationTimers();
    }

    private void startAuthorizationTimers() {
        loginTimer.cancel();
        graceTimer.cancel();
        if (lifetimes.authorization() != null) {
            // A server that says "at once" every time would otherwise get logins as fast as it answers.
            Duration lifetime = lifetimes.authorization().isZero() ? Duration.ofSeconds(1) : lifetimes.authorization();
            ReAuthRequestType type = reAuthType;
            loginTimer = context.later(lifetime, () -> call(() -> onLoginDue(type)));
            // With no grace period, the login that is due still gets the time of one request.
            Duration grace =
                    lifetimes.grace().isZero() ? context.config().get(Timers.REQUEST_TIMEOUT) : lifetimes.grace();
            graceTimer = context.later(
                    lifetime.plus(grace),
                    () -> end(SessionEnd.Cause.AUTHORIZATION_EXPIRED, TerminationCause.AUTH_EXPIRED));
        }
    }

    private void onLoginDue(ReAuthRequestType type) {
        if (!isOpen() || events.onLoginDue(type)) {
            return;
        }
        if (type.equals(ReAuthRequestType.AUTHORIZE_ONLY)) {
            login(AaRequest.builder()
                    .authRequestType(AuthRequestType.AUTHORIZE_ONLY)
                    .build());
        } else {
            end(SessionEnd.Cause.REAUTHORIZATION_FAILED, TerminationCause.AUTH_EXPIRED);
        }
    }

    public synchronized CompletableFuture<RecordStatus> record(Request record) {
        return accounting.record(record);
    }

    void onInterimDue(Consumer<List<Avp>> sender) {
        call(() -> {
            if (isOpen()) {
                sender.accept(events.onInterimDue());
            }
        });
    }

    public synchronized CompletableFuture<SessionEnd.Cause> end(SessionEnd.Cause cause, TerminationCause told) {
        switch (state) {
            case IDLE -> finish(cause);
            case PENDING -> endWanted = told;
            case OPEN -> terminate(cause, told);
            case DISCON, ENDED -> {}
        }
        return ended;
    }

    private void terminate(SessionEnd.Cause cause, TerminationCause told) {
        if (stateless) {
            finish(cause);
            return;
        }
        state = State.DISCON;
        stopTimers();
        Request str = Request.builder(applicationId, BaseCommands.SESSION_TERMINATION)
                .add(Avps.TERMINATION_CAUSE, told)
                .build();
        sendWithFailover(grant.fill(str, id, ClientSessionState.Purpose.TERMINATION))
                .whenCompleteAsync((answer, failure) -> finish(cause), context.background());
    }

    private synchronized void finish(SessionEnd.Cause cause) {
        if (state == State.ENDED) {
            return;
        }
        state = State.ENDED;
        stopTimers();
        table.remove(this);
        ended.complete(cause);
        if (wasOpen) {
            call(() -> events.onEnd(cause));
        }
    }

    private void stopTimers() {
        sessionTimer.cancel();
        loginTimer.cancel();
        graceTimer.cancel();
        accounting.stopTimers();
    }

    /** Whether it takes this RAR or ASR. */
    synchronized boolean offer(InboundTransaction transaction) {
        boolean abort = transaction.request().commandCode() == BaseCommands.ABORT_SESSION;
        if (state == State.DISCON && abort && grant.isFromServerRealm(transaction.request())) {
            answer(transaction, true);
            return true;
        }
        if (state != State.OPEN || !grant.isFromServerRealm(transaction.request())) {
            return false;
        }
        call(() -> {
            try {
                if (abort) {
                    onAbort(transaction);
                } else {
                    onReAuth(transaction);
                }
            } catch (RuntimeException e) {
                transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The application failed");
                throw e;
            }
        });
        return true;
    }

    private void onAbort(InboundTransaction transaction) {
        boolean complies = events.onAbort(transaction.request());
        answer(transaction, complies);
        if (complies) {
            end(SessionEnd.Cause.ABORTED, TerminationCause.ADMINISTRATIVE);
        }
    }

    private void onReAuth(InboundTransaction transaction) {
        boolean complies = events.onReAuth(transaction.request());
        answer(transaction, complies);
        if (!complies) {
            finish(SessionEnd.Cause.REAUTHORIZATION_FAILED);
            return;
        }
        synchronized (this) {
            grant.onReAuth(transaction.request());
        }
        onLoginDue(transaction.request().get(Avps.RE_AUTH_REQUEST_TYPE));
    }

    private static void answer(InboundTransaction transaction, boolean complies) {
        transaction.answer(
                transaction
                        .request()
                        .answer(complies ? ResultCode.SUCCESS : ResultCode.UNABLE_TO_COMPLY)
                        .build(),
                "a client session");
    }

    private void call(Runnable application) {
        callbacks.execute(() -> {
            try {
                application.run();
            } catch (RuntimeException e) {
                LOG.warning("The listener of session " + id + " failed", e);
            }
        });
    }
}
