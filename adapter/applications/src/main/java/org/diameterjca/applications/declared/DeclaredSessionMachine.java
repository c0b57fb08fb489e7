package org.diameterjca.applications.declared;

import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Command;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionRole;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionMachine;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.LenientAvps;

/**
 * The server's state machine of RFC 6733 section 8.1, for the requests that a dictionary gives a {@link SessionRole}.
 */
record DeclaredSessionMachine(SessionTable table) implements SessionMachine {
    @Override
    public boolean takes(Request request) {
        return request.command().filter(Command::declaresSession).isPresent();
    }

    @Override
    public boolean onRequest(InboundTransaction transaction) {
        Request request = transaction.request();
        SessionRole role = request.command().orElseThrow().roleOf(request);
        ClientIncarnation client = table.clients().of(transaction);
        StoredSession begun =
                HandlerSession.begunBy(request, client, table.context().now());
        StoredSession stored = role == SessionRole.NONE ? null : table.get(begun.id());
        // The request that ends a session may follow the ASA that has closed it.
        boolean known = stored == null
                ? role == SessionRole.OPENS || role == SessionRole.NONE
                : HandlerSession.belongsTo(stored, request, client)
                        && (stored.isAuthorized() || role == SessionRole.ENDS);
        if (!known) {
            HandlerSession.refuseUnknown(transaction);
            return false;
        }
        if (stored == null && role == SessionRole.OPENS && !HandlerSession.admits(table, transaction, begun)) {
            return false;
        }
        transaction.setSession(new HandlerSession(table, transaction, stored == null ? begun : stored, role));
        return true;
    }

    @Override
    public Answer onAnswer(InboundTransaction transaction, Answer answer) {
        if (!(transaction.session() instanceof HandlerSession session)
                || session.role() == SessionRole.NONE
                || !session.isCommitted()) {
            return answer;
        }
        try {
            if (session.role() == SessionRole.ENDS) {
                if (answer.resultNumber() / 1000 != 3) {
                    end(session);
                }
                return answer;
            }
            return !answer.isSuccess()
                    ? answer
                    : session.isAuthorized() ? keep(session, answer) : open(session, answer);
        } catch (SessionStoreException e) {
            return transaction.refusal(ResultCode.TOO_BUSY, SessionTable.STORE_UNAVAILABLE);
        }
    }

    private void end(HandlerSession session) {
        table.update(session.before(), session::withChanges);
        table.end(
                session.id(),
                current -> current.started() == session.before().started(),
                SessionEnd.Cause.TERMINATED,
                LenientAvps.at(session.transaction().request(), Avps.TERMINATION_CAUSE)
                        .orElse(null));
    }

    private StoredSession after(HandlerSession session, StoredSession current, Answer answer) {
        StoredSession changed = session.withChanges(current);
        return current.phase() != Phase.OPEN
                ? changed
                : answer.find(Avps.SESSION_TIMEOUT)
                        .map(time -> changed.with(
                                time.isZero()
                                        ? Expiry.NONE
                                        : new Expiry(
                                                table.context().now() + time.toMillis(),
                                                SessionEnd.Cause.SESSION_TIMEOUT)))
                        .orElse(changed);
    }

    private Answer keep(HandlerSession session, Answer answer) {
        table.update(session.before(), current -> after(session, current, answer));
        return answer;
    }

    /** The handler may hold something for a session that isn't saved, so it then gets a session end. */
    private Answer open(HandlerSession session, Answer answer) {
        if (answer.find(Avps.AUTH_SESSION_STATE)
                .filter(AuthSessionState.NO_STATE_MAINTAINED::equals)
                .isPresent()) {
            return answer;
        }
        StoredSession next = after(session, session.before().in(Phase.OPEN, StoredSession.NEVER), answer);
        boolean saved = false;
        boolean inDoubt = true;
        try {
            saved = table.reserve(session.transaction().source(), next.id())
                    && table.save(null, next) == SessionStore.Outcome.DONE;
            inDoubt = false;
        } finally {
            if (!saved) {
                table.endUnsaved(next, inDoubt);
            }
        }
        return saved
                ? answer
                : session.transaction()
                        .refusal(ResultCode.TOO_BUSY, "maxSessions, or this peer's limit on sessions, is reached");
    }
}
