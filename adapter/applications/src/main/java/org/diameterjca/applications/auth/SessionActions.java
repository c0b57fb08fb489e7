package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.diameterjca.api.ActionResult;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.ErrorAnswerException;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.InterimSupervision;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.session.store.Supervision;
import org.diameterjca.core.support.Futures;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** What a server asks of a session's client: the RARs and ASRs of RFC 6733 section 8.1. Its methods may block. */
public final class SessionActions {
    private static final Log LOG = new Log("session");
    /** How long an ASR is sent again to a client that can't be reached. */
    private static final Duration ABORT_PATIENCE = Duration.ofHours(1);

    private final SessionContext context;
    private final SessionTable table;

    SessionActions(SessionContext context, SessionTable table) {
        this.context = context;
        this.table = table;
    }

    /** A RAA with a failure ends the session; a RAR that isn't delivered leaves it open. */
    public CompletableFuture<Answer> reauthorize(String id, ReAuthRequestType type) {
        StoredSession session = table.get(id);
        if (session == null || session.phase() != Phase.OPEN) {
            return CompletableFuture.failedFuture(new UnknownSessionException(id));
        }
        return sendReAuth(session, type, List.of())
                .whenCompleteAsync(
                        (answer, failure) -> {
                            if (!SessionResults.isUndelivered(answer, failure)
                                    && (answer == null || !answer.isSuccess())) {
                                table.end(
                                        id, StoredSession::isAuthorized, SessionEnd.Cause.REAUTHORIZATION_FAILED, null);
                            }
                        },
                        context.background());
    }

    private CompletableFuture<Answer> sendReAuth(StoredSession session, ReAuthRequestType type, List<Avp> more) {
        Request.Builder request = requestTo(session, BaseCommands.RE_AUTH).add(Avps.RE_AUTH_REQUEST_TYPE, type);
        more.forEach(request::add);
        return table.sendToClient(table.writerOf(session.id()), request.build());
    }

    /** See {@link DiameterConnection#sendInSession}. */
    public CompletableFuture<Answer> send(String id, Request request) {
        StoredSession session = table.get(id);
        if (session == null || !session.isAuthorized()) {
            return CompletableFuture.failedFuture(new UnknownSessionException(id));
        }
        return table.sendToClient(
                table.writerOf(id),
                request.with(Avps.SESSION_ID.of(id))
                        .with(Avps.DESTINATION_HOST.of(session.host()))
                        .with(Avps.DESTINATION_REALM.of(session.client().realm())));
    }

    /** See {@link DiameterConnection#change}. */
    public CompletableFuture<ActionResult> change(String id, List<Avp> avps) {
        if (avps.isEmpty()) {
            throw new IllegalArgumentException("A change needs at least one AVP");
        }
        StoredSession session = table.get(id);
        if (session == null || session.phase() != Phase.OPEN) {
            return CompletableFuture.failedFuture(new UnknownSessionException(id));
        }
        return sendReAuth(session, ReAuthRequestType.AUTHORIZE_ONLY, avps)
                .handleAsync(
                        (answer, failure) -> {
                            Answer verdict = verdictIn(answer, failure);
                            if (verdict == null) {
                                throw new CompletionException(
                                        answer != null ? new ErrorAnswerException(answer) : Futures.cause(failure));
                            }
                            if (verdict.isSuccess()) {
                                applyChange(id, Group.of(avps));
                            } else if (ResultPolicy.has(verdict, ResultCode.UNKNOWN_SESSION_ID)) {
                                forget(id);
                            }
                            return resultOf(verdict, verdict.isSuccess());
                        },
                        context.background());
    }

    /** A new Session-Timeout counts from now. A NAS that counts it from the login only ends the session sooner. */
    private void applyChange(String id, Group changes) {
        StoredSession read = table.get(id);
        if (read == null) {
            return;
        }
        table.update(read, session -> {
            if (session.phase() != Phase.OPEN) {
                return session;
            }
            Expiry expiry = changes.find(Avps.SESSION_TIMEOUT)
                    .map(time ->
                            new SessionTimers(time.isZero() ? null : time, null, Duration.ZERO).expiry(context.now()))
                    .filter(next -> session.expiry().cause() == SessionEnd.Cause.SESSION_TIMEOUT
                            || next.time() < session.expiry().time())
                    .orElse(session.expiry());
            Supervision old = session.supervision();
            long interval = changes.find(Avps.ACCT_INTERIM_INTERVAL)
                    .filter(any -> old.interimSeconds() > 0)
                    .map(Duration::toSeconds)
                    .orElse(old.interimSeconds());
            return InterimSupervision.restarted(
                    context, session.with(expiry), new Supervision(old.recovered(), interval, 0, old.port()));
        });
    }

    /** The result is the first attempt's. An ASR that isn't delivered is sent again, and any ASA ends the session. */
    public CompletableFuture<Answer> abort(String id) {
        return beginAbort(id, session -> {
            long giveUp = Math.min(session.expiry().time(), context.now() + ABORT_PATIENCE.toMillis());
            return session.with(new Expiry(giveUp, SessionEnd.Cause.ABORTED))
                    .with(session.supervision().disconnectingUntil(0), giveUp);
        });
    }

    /** See {@link DiameterConnection#disconnect}. */
    public CompletableFuture<ActionResult> disconnect(String id) {
        long giveUp = context.now() + ABORT_PATIENCE.toMillis();
        return beginAbort(id, session -> session.with(session.supervision().disconnectingUntil(giveUp), session.due()))
                .handle((answer, failure) -> {
                    Throwable cause = Futures.cause(failure);
                    if (cause instanceof UnknownSessionException || cause instanceof SessionStoreException) {
                        throw new CompletionException(cause);
                    }
                    Answer verdict = verdictIn(answer, failure);
                    return verdict != null
                            ? resultOf(verdict, isGone(verdict))
                            : new ActionResult(
                                    ActionResult.Status.PENDING,
                                    answer != null
                                            ? reasonIn(answer)
                                            : String.valueOf(Objects.requireNonNull(cause)
                                                    .getMessage()),
                                    Optional.empty());
                });
    }

    /** See {@link DiameterConnection#forget}. */
    public boolean forget(String id) {
        StoredSession session = table.get(id);
        table.end(session, StoredSession::isAuthorized, SessionEnd.Cause.ABORTED, null);
        return session != null && session.isAuthorized();
    }

    private CompletableFuture<Answer> beginAbort(String id, UnaryOperator<StoredSession> change) {
        while (true) {
            StoredSession session = table.get(id);
            if (session == null || !session.isAuthorized()) {
                return CompletableFuture.failedFuture(new UnknownSessionException(id));
            }
            StoredSession aborting = awaitingAsa(change.apply(session));
            String writer = table.writerOf(id);
            if (table.replace(session, aborting)) {
                return sendAbort(writer, aborting);
            }
        }
    }

    private StoredSession awaitingAsa(StoredSession session) {
        long next = context.now()
                + context.config()
                        .get(Timers.REQUEST_TIMEOUT)
                        .plus(context.config().get(Timers.RECONNECT_INTERVAL))
                        .toMillis();
        return session.in(Phase.ABORTING, Math.min(next, session.expiry().time()));
    }

    private CompletableFuture<Answer> sendAbort(String writer, StoredSession session) {
        boolean mayBeRefused = session.supervision().disconnectDeadline() != 0;
        return table.sendToClient(
                        writer, requestTo(session, BaseCommands.ABORT_SESSION).build())
                .whenCompleteAsync(
                        (answer, failure) -> {
                            Answer verdict = verdictIn(answer, failure);
                            if (mayBeRefused ? verdict == null : SessionResults.isUndelivered(answer, failure)) {
                                LOG.info("The ASR of session " + session.id() + " has not reached " + session.host());
                            } else if (mayBeRefused && verdict != null && !isGone(verdict)) {
                                reopen(session, reasonIn(verdict));
                            } else {
                                onAbortAnswered(session.id());
                            }
                        },
                        context.background());
    }

    private void reopen(StoredSession read, String reason) {
        LOG.info("Session " + read.id() + " was not disconnected, and stays open. " + reason);
        table.update(
                read,
                session -> session.supervision().disconnectDeadline() == 0
                        ? session
                        : InterimSupervision.restarted(
                                context,
                                session.in(Phase.OPEN, session.due()),
                                session.supervision().disconnectingUntil(0)));
    }

    private void onAbortAnswered(String id) {
        for (StoredSession session = table.get(id);
                session != null && session.phase() == Phase.ABORTING;
                session = table.get(id)) {
            long due =
                    context.now() + context.config().get(Timers.REQUEST_TIMEOUT).toMillis();
            table.close(session, session.in(Phase.ABORTED, due), SessionEnd.Cause.ABORTED, null);
        }
    }

    /** The client's decision, or null if the request has not reached it. A RADIUS NAK can be a protocol error. */
    private static @Nullable Answer verdictIn(@Nullable Answer answer, @Nullable Throwable failure) {
        Answer any = Futures.cause(failure) instanceof ErrorAnswerException error ? error.answer() : answer;
        if (any == null) {
            return null;
        }
        boolean fromRadiusNas =
                any.has(Avps.ORIGIN_AAA_PROTOCOL) && !ResultPolicy.has(any, ResultCode.UNABLE_TO_DELIVER);
        return fromRadiusNas || !SessionResults.isUndelivered(any, null) ? any : null;
    }

    /** A client that doesn't know the session has nothing left to disconnect. */
    private static boolean isGone(Answer asa) {
        return asa.isSuccess() || ResultPolicy.has(asa, ResultCode.UNKNOWN_SESSION_ID);
    }

    private static ActionResult resultOf(Answer verdict, boolean done) {
        return new ActionResult(
                done ? ActionResult.Status.DONE : ActionResult.Status.REFUSED, reasonIn(verdict), Optional.of(verdict));
    }

    private static String reasonIn(Answer answer) {
        return LenientAvps.at(answer, Avps.RESULT_CODE)
                        .map(ResultCode::toString)
                        .orElse("Experimental-Result " + answer.resultNumber())
                + LenientAvps.at(answer, Avps.ERROR_MESSAGE)
                        .map(text -> ". " + text)
                        .orElse("");
    }

    private static Request.Builder requestTo(StoredSession session, int commandCode) {
        Request.Builder request = Request.builder(Integer.toUnsignedLong(session.applicationId()), commandCode)
                .add(Avps.SESSION_ID, session.id())
                .add(Avps.DESTINATION_HOST, session.host())
                .add(Avps.DESTINATION_REALM, session.client().realm());
        if (Dictionary.standard()
                .command(Integer.toUnsignedLong(session.applicationId()), commandCode)
                .isEmpty()) {
            // The builder adds it only for the standard applications.
            request.add(Avps.AUTH_APPLICATION_ID, Integer.toUnsignedLong(session.applicationId()));
        }
        return session.user().isEmpty() ? request : request.add(Avps.USER_NAME, session.user());
    }

    /** A session that outlives its timer in this phase is waiting to send its ASR again. */
    void onTimer(StoredSession session) {
        long deadline = session.supervision().disconnectDeadline();
        if (session.phase() != Phase.ABORTING) {
            return;
        }
        if (deadline != 0 && deadline <= context.now()) {
            reopen(session, "Its NAS has not answered for an hour");
            return;
        }
        StoredSession again = awaitingAsa(session);
        if (table.replace(session, again)) {
            sendAbort("", again);
        }
    }
}
