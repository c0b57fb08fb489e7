package org.diameterjca.applications.auth;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.diameterjca.api.AnswerDefaults;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.value.AuthRequestType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Phase;

/** The server's state machines of RFC 6733 section 8.1, with and without state. */
public final class ServerSessions {

    private final SessionTable table;
    private final SessionActions actions;
    private final AnswerDefaults withoutState;

    ServerSessions(SessionContext context, SessionTable table) {
        this.actions = new SessionActions(context, table);
        this.table = table;
        List<Avp> origin = context.node().local().origin();
        this.withoutState = new AnswerDefaults(
                Stream.concat(origin.stream(), Stream.of(ServerAuthTransaction.NO_STATE))
                        .toList(),
                origin);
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
                needsNoStoreLookup(request, client, stateless) ? null : table.get(request.get(Avps.SESSION_ID));
        if (before != null
                && (!isOwner(client, before) || before.phase() == Phase.ABORTING || before.phase() == Phase.ABORTED)) {
            refuseUnknown(transaction);
            return false;
        }
        String obstacle = stateless ? null : table.whyUnavailable(before == null);
        if (obstacle != null && (table.ends().isFull() || !table.mayBeStateless())) {
            transaction.refuse(ResultCode.TOO_BUSY, obstacle);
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
        StoredSession session = table.lastSeen(id);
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

    /** Whether the login can't belong to a stored session, so that the store need not be asked. */
    private boolean needsNoStoreLookup(Request request, ClientIncarnation client, boolean stateless) {
        if (request.has(Avps.STATE)
                || WireAccess.numberOf(request, Avps.AUTH_REQUEST_TYPE, 0) == AuthRequestType.AUTHORIZE_ONLY.code()) {
            return false;
        }
        if (!table.isShared()) {
            return stateless && !table.clients().hasHadSessions(client.host());
        }
        // Another member may have answered the first copy a moment ago, which this one's index doesn't know yet.
        return (stateless || !request.isRetransmitted()) && !table.mayHave(request.get(Avps.SESSION_ID));
    }

    private static boolean isOwner(ClientIncarnation client, StoredSession session) {
        return session.client().host().equals(client.host());
    }

    static void refuseUnknown(InboundTransaction transaction) {
        transaction.refuse(ResultCode.UNKNOWN_SESSION_ID, "No open session has this Session-Id and Origin-Host");
    }

    public Optional<Session> find(String id) {
        return Optional.ofNullable(table.get(id))
                .filter(StoredSession::isAuthorized)
                .map(SessionView::of);
    }

    /** The oldest first. */
    public List<Session> ofUser(String user) {
        return table.find(SessionQuery.ofUser(user)).stream()
                .<Session>map(SessionView::of)
                .toList();
    }

    /** See {@link org.diameterjca.api.DiameterConnection#searchSessions}. */
    public List<Session> search(String text, int limit) {
        return table.search().search(text, limit);
    }

    public SessionPage page(String user, String cursor, int limit) {
        return table.search().page(user, cursor, limit);
    }

    public SessionActions actions() {
        return actions;
    }
}
