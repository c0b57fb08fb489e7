package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.AnswerDefaults;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.UnknownSessionException;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.Log;

/** The server's state machines of RFC 6733 section 8.1, with and without state. */
public final class ServerSessions {
    private static final Log LOG = new Log("session");

    /** How long an ASR is sent again to a client that can't be reached. */
    private static final Duration ABORT_PATIENCE = Duration.ofHours(1);

    private final SessionContext context;
    private final SessionTable table;
    private final AnswerDefaults withoutState;

    ServerSessions(SessionContext context, SessionTable table) {
        this.context = context;
        this.table = table;
        List<Avp> origin = context.node().local().origin();
        this.withoutState = new AnswerDefaults(
                Stream.concat(origin.stream(), Stream.of(ServerAuthTransaction.NO_STATE))
                        .toList(),
                origin);
    }

    /** The listener must not block. */
    public void addListener(Consumer<? super SessionEndEvent> listener) {
        table.listeners().add(listener);
    }

    public void removeListener(Consumer<? super SessionEndEvent> listener) {
        table.listeners().remove(listener);
    }

    /** With the unfinished logins. */
    public int size() {
        return table.size();
    }

    /** False if the request has been answered. */
    boolean onLogin(InboundTransaction transaction) {
        ClientIncarnation client = table.clients().of(transaction);
        Request request = transaction.request();
        boolean stateless = ServerAuthTransaction.saysNoState(request);
        StoredSession before =
                stateless && standsAlone(request, client) ? null : table.get(request.get(Avps.SESSION_ID));
        if (before != null
                && (!isOwner(client, before) || before.phase() == Phase.ABORTING || before.phase() == Phase.ABORTED)) {
            refuseUnknown(transaction);
            return false;
        }
        if (stateless) {
            transaction.completeAnswerWith(withoutState);
        }
        transaction.setSession(new ServerAuthTransaction(table, transaction, client, before));
        return true;
    }

    /** The session ends whatever the handler makes of it (section 8.4). */
    boolean onTermination(InboundTransaction transaction) {
        ClientIncarnation client = table.clients().of(transaction);
        String id = transaction.request().get(Avps.SESSION_ID);
        StoredSession session = table.get(id);
        // Another member may have ended it, and died before its answer left.
        StoredSession ended = session == null && transaction.request().isRetransmitted() ? table.remainsOf(id) : null;
        if (ended != null && isOwner(client, ended)) {
            transaction.setSession(SessionView.of(ended));
            return true;
        }
        if (session == null || !isOwner(client, session)) {
            refuseUnknown(transaction);
            return false;
        }
        table.end(
                session,
                current -> isOwner(client, current),
                SessionEnd.Cause.TERMINATED,
                transaction.request().get(Avps.TERMINATION_CAUSE));
        transaction.setSession(SessionView.of(session));
        return true;
    }

    /** Whether a login that asks for no state can't belong to a stored session, so that the store need not be asked. */
    private boolean standsAlone(Request request, ClientIncarnation client) {
        return !request.has(Avps.STATE)
                && WireAccess.numberOf(request, Avps.AUTH_REQUEST_TYPE, 0) != AuthRequestType.AUTHORIZE_ONLY.code()
                && !table.clients().hasHadSessions(client.host());
    }

    private static boolean isOwner(ClientIncarnation client, StoredSession session) {
        return session.client().host().equals(client.host());
    }

    static void refuseUnknown(InboundTransaction transaction) {
        transaction.refuse(ResultCode.UNKNOWN_SESSION_ID, "This host has no such session open here");
    }

    public Optional<Session> find(String id) {
        return Optional.ofNullable(table.get(id))
                .filter(StoredSession::isAuthorized)
                .map(SessionView::of);
    }

    /** The oldest first. */
    public List<Session> ofUser(String user) {
        return table.ofUser(user).stream()
                .filter(StoredSession::isAuthorized)
                .sorted(Comparator.comparingLong(StoredSession::started))
                .<Session>map(SessionView::of)
                .toList();
    }

    /** See {@link org.diameterjca.api.DiameterConnection#searchSessions}. */
    public List<Session> search(String text, int limit) {
        return table.search(text, limit);
    }

    /** A RAA with a failure ends the session; a RAR that isn't delivered leaves it open. */
    public CompletableFuture<Answer> reauthorize(String id, ReAuthRequestType type) {
        StoredSession session = table.get(id);
        if (session == null || session.phase() != Phase.OPEN) {
            return CompletableFuture.failedFuture(new UnknownSessionException(id));
        }
        return table.sendToClient(
                        table.writerOf(id),
                        requestTo(session, BaseCommands.RE_AUTH)
                                .add(Avps.RE_AUTH_REQUEST_TYPE, type)
                                .build())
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

    /** The result is the first attempt's. An ASR that isn't delivered is sent again. */
    public CompletableFuture<Answer> abort(String id) {
        while (true) {
            StoredSession session = table.get(id);
            if (session == null || !session.isAuthorized()) {
                return CompletableFuture.failedFuture(new UnknownSessionException(id));
            }
            long giveUp = Math.min(session.expiry().time(), context.now() + ABORT_PATIENCE.toMillis());
            StoredSession aborting = awaitingAsa(session.with(new Expiry(giveUp, SessionEnd.Cause.ABORTED)));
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
        return table.sendToClient(
                        writer, requestTo(session, BaseCommands.ABORT_SESSION).build())
                .whenCompleteAsync(
                        (answer, failure) -> {
                            if (SessionResults.isUndelivered(answer, failure)) {
                                LOG.info("The ASR of session " + session.id() + " has not reached "
                                        + session.client().host());
                            } else {
                                onAbortAnswered(session.id());
                            }
                        },
                        context.background());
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

    private static Request.Builder requestTo(StoredSession session, int commandCode) {
        Request.Builder request = Request.builder(session.applicationId(), commandCode)
                .add(Avps.SESSION_ID, session.id())
                .add(Avps.DESTINATION_HOST, session.client().host())
                .add(Avps.DESTINATION_REALM, session.client().realm());
        return session.user().isEmpty() ? request : request.add(Avps.USER_NAME, session.user());
    }

    /** A session that outlives its timer is waiting to send its ASR again. */
    void onTimer(StoredSession session) {
        StoredSession again = awaitingAsa(session);
        if (table.replace(session, again)) {
            sendAbort("", again);
        }
    }
}
