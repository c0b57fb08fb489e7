package org.diameterjca.applications.creditcontrol;

import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionRole;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.declared.HandlerSession;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a CCR goes to its handler. It is noted in the session store first, so whichever member dies and
 * whenever, no handler gets a request that another may have debited.
 */
final class RequestAdmission {
    private static final Log LOG = new Log("session");

    private final SessionTable table;
    private final InboundTransaction transaction;
    private final Request request;
    private final ClientIncarnation client;
    private final SessionRole role;
    private final long number;

    RequestAdmission(SessionTable table, InboundTransaction transaction) {
        this.table = table;
        this.transaction = transaction;
        this.request = transaction.request();
        this.client = table.clients().of(transaction);
        this.number = request.get(CreditControlAvps.CC_REQUEST_NUMBER);
        SessionRole declared = request.command().orElseThrow().roleOf(request);
        // The end of a sub-session leaves its session open (RFC 8506 section 8.5).
        this.role = declared == SessionRole.ENDS && request.has(CreditControlAvps.CC_SUB_SESSION_ID)
                ? SessionRole.CONTINUES
                : declared;
    }

    /** False if the request has been answered. */
    boolean admit() {
        while (transaction.session() == null && !transaction.isAnswered()) {
            attempt();
        }
        return !transaction.isAnswered();
    }

    /** It does nothing if the session changes meanwhile. */
    private void attempt() {
        long now = table.context().now();
        StoredSession stored = table.get(request.get(Avps.SESSION_ID));
        RequestHistory history = RequestHistory.of(stored).at(now);
        if (stored != null && !HandlerSession.belongsTo(stored, request, client)) {
            HandlerSession.refuseUnknown(transaction);
        } else if (history.hasServed(number)) {
            answerDuplicate(history.answerTo(number).orElse(null));
        } else if (history.pending() >= 0) {
            transaction.refuse(
                    ResultCode.TOO_BUSY, "Request " + history.pending() + " of this session is still being served");
        } else if (!fits(stored)) {
            HandlerSession.refuseUnknown(transaction);
        } else {
            claim(stored, history, now);
        }
    }

    private boolean fits(@Nullable StoredSession stored) {
        if (stored == null || ServerTransaction.hasNeverOpened(stored)) {
            return role == SessionRole.OPENS || role == SessionRole.NONE;
        }
        // The last units are reported after the ASA that has closed the session.
        return stored.isAuthorized() || (role == SessionRole.ENDS && !ServerTransaction.isTerminated(stored));
    }

    private void answerDuplicate(@Nullable Answer first) {
        if (first == null) {
            LOG.warning("Request " + number + " of session " + request.get(Avps.SESSION_ID)
                    + " may have been debited, and its answer is not known");
            transaction.refuse(
                    ResultCode.UNABLE_TO_COMPLY,
                    "This CC-Request-Number has been served, and its answer is no longer known");
        } else if (!first.find(CreditControlAvps.CC_REQUEST_TYPE)
                .equals(request.find(CreditControlAvps.CC_REQUEST_TYPE))) {
            transaction.refuse(new InvalidMessageException(
                    ResultCode.INVALID_AVP_VALUE,
                    "This CC-Request-Number was already used with another CC-Request-Type",
                    CreditControlAvps.CC_REQUEST_NUMBER.of(number)));
        } else {
            List<Avp> avps = new ArrayList<>(List.of(Avps.SESSION_ID.of(request.get(Avps.SESSION_ID))));
            avps.addAll(first.avps());
            request.avps().stream().filter(avp -> avp.is(Avps.PROXY_INFO)).forEach(avps::add);
            transaction.pass(first.withAvps(avps));
        }
    }

    private void claim(@Nullable StoredSession stored, RequestHistory history, long now) {
        boolean begins = stored == null || ServerTransaction.hasNeverOpened(stored);
        StoredSession before = stored == null || begins ? HandlerSession.begunBy(request, client, now) : stored;
        if (begins && !HandlerSession.admits(table, transaction, before)) {
            return;
        }
        long deadline =
                now + 2 * table.context().config().get(Timers.REQUEST_TIMEOUT).toMillis();
        StoredSession held;
        if (begins && role == SessionRole.OPENS) {
            // It is open already, so that its end releases what a handler has reserved just before a crash.
            held = before.in(Phase.OPEN, deadline).with(new Expiry(deadline, SessionEnd.Cause.ABORTED));
        } else if (before.phase() == Phase.OPEN) {
            held = before.with(new Expiry(
                    Math.max(deadline, before.expiry().time()), before.expiry().cause()));
        } else {
            held = before.isAuthorized() ? before : ServerTransaction.remembered(table, before, begins);
        }
        StoredSession next = history.withPending(number, deadline).storedIn(held);
        boolean counts = begins && role == SessionRole.OPENS;
        SessionStore.Outcome outcome = counts && !table.reserve(transaction.source(), next.id())
                ? SessionStore.Outcome.FULL
                : table.compareAndSet(next.id(), stored, next);
        if (outcome == SessionStore.Outcome.DONE) {
            transaction.setSession(new ServerTransaction(table, transaction, before, role, begins));
        } else if (outcome == SessionStore.Outcome.FULL) {
            transaction.refuse(ResultCode.TOO_BUSY, "maxSessions, or this peer's limit on sessions, is reached");
        }
    }
}
