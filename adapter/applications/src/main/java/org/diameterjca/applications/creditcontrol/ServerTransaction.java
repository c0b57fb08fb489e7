package org.diameterjca.applications.creditcontrol;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionRole;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.creditcontrol.CreditControlAvps;
import org.diameterjca.api.creditcontrol.MultipleServicesCreditControl;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.declared.HandlerSession;
import org.diameterjca.core.duplicate.DuplicateDetector;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** One CCR that is with its handler, and the rows of RFC 8506 table 6 that its answer leads to. */
final class ServerTransaction extends HandlerSession {
    private static final Log LOG = new Log("session");

    /** An end that nobody is to be told of. */
    private static final Ending NEVER_OPENED = new Ending(SessionEnd.Cause.ABORTED, null, "", 0);

    private static final String TERMINATED = SessionView.hidden("terminated");

    private final boolean begins;
    private final long number;

    ServerTransaction(
            SessionTable table,
            InboundTransaction transaction,
            StoredSession before,
            SessionRole role,
            boolean begins) {
        super(table, transaction, before, role);
        this.begins = begins;
        this.number = transaction.request().get(CreditControlAvps.CC_REQUEST_NUMBER);
    }

    /** What stays of an event, or of a session that is idle, so that a repeat gets its answer. */
    static StoredSession remembered(SessionTable table, StoredSession session, boolean neverOpened) {
        Duration window = table.context().config().get(DuplicateDetector.WINDOW);
        StoredSession idle = session.in(Phase.ABORTED, table.context().now() + window.toMillis());
        return neverOpened ? idle.with(NEVER_OPENED) : idle;
    }

    static boolean hasNeverOpened(StoredSession session) {
        return NEVER_OPENED.equals(session.ending());
    }

    /** Whether the client knows that the session is over, so that no further request of it is served. */
    static boolean isTerminated(StoredSession session) {
        return session.attributes().containsKey(TERMINATED);
    }

    /** The answer leaves even if the store fails: the handler has committed, and the client then needs no repeat. */
    Answer conclude(Answer answer) {
        boolean served = isCommitted() && answer.resultNumber() / 1000 != 3;
        if (!isCommitted() && table().isShared() && transaction().loop().isCurrent()) {
            // A stage's timeout comes on the loop. Its handler may still commit, so the request stays in doubt.
            return answer;
        }
        try {
            for (StoredSession current = table().get(id()); isOurs(current); current = table().get(id())) {
                if (served
                        ? advanceSession(Objects.requireNonNull(current), answer)
                        : withdraw(Objects.requireNonNull(current))) {
                    return answer;
                }
            }
        } catch (SessionStoreException e) {
            LOG.warning(
                    "The answer to request " + number + " of session " + id() + " is not stored. " + e.getMessage());
            return answer;
        }
        if (!served || !keepsOpen(answer)) {
            return answer;
        }
        // The end was delivered before the handler had reserved its units, so it is delivered again.
        table().endUnsaved(withChanges(before()).in(Phase.OPEN, StoredSession.NEVER), false);
        return transaction().refusal(ResultCode.UNKNOWN_SESSION_ID, "The session ended during this request");
    }

    private boolean isOurs(@Nullable StoredSession current) {
        return current != null && current.started() == before().started();
    }

    private boolean keepsOpen(Answer answer) {
        return answer.isSuccess() && (role() == SessionRole.OPENS || role() == SessionRole.CONTINUES);
    }

    /** Nothing was debited, so a repeat may be served. */
    private boolean withdraw(StoredSession current) {
        RequestHistory history = RequestHistory.of(current).withoutPending(number);
        StoredSession next = history.storedIn(begins ? remembered(table(), current, true) : current);
        return table().compareAndSet(id(), current, begins && history.isEmpty() ? null : next)
                != SessionStore.Outcome.CONFLICT;
    }

    private boolean advanceSession(StoredSession current, Answer answer) {
        RequestHistory history = RequestHistory.of(current).withServed(number, answer);
        StoredSession changed = withChanges(current);
        if (current.isAuthorized()
                && (keepsOpen(answer) || role() == SessionRole.NONE || refusesOnlySubSession(answer))) {
            boolean restartsTcc = current.phase() == Phase.OPEN && keepsOpen(answer);
            return save(current, history.storedIn(restartsTcc ? changed.with(tcc(answer)) : changed));
        }
        if (begins) {
            return save(current, history.storedIn(remembered(table(), changed, true)));
        }
        StoredSession idle = history.withLastAnswerOnly()
                .storedIn(remembered(table(), keepsOpen(answer) ? changed : terminated(changed), false));
        if (!current.isAuthorized()) {
            return save(current, idle);
        }
        if (!table().isShared() && !changed.equals(current)) {
            // In this process the end event shows the session that is closed, so that must have the handler's changes.
            save(current, changed);
            return false;
        }
        SessionEnd.Cause cause = current.phase() == Phase.ABORTING
                ? SessionEnd.Cause.ABORTED
                : role() == SessionRole.ENDS ? SessionEnd.Cause.TERMINATED : SessionEnd.Cause.REAUTHORIZATION_FAILED;
        return table().close(
                        current,
                        idle,
                        cause,
                        LenientAvps.at(transaction().request(), Avps.TERMINATION_CAUSE)
                                .orElse(null));
    }

    private boolean refusesOnlySubSession(Answer answer) {
        return !begins && !answer.isSuccess() && transaction().request().has(CreditControlAvps.CC_SUB_SESSION_ID);
    }

    private static StoredSession terminated(StoredSession session) {
        Map<String, String> attributes = new HashMap<>(session.attributes());
        attributes.put(TERMINATED, "");
        return session.withAttributes(Map.copyOf(attributes));
    }

    private boolean save(StoredSession current, StoredSession next) {
        SessionStore.Outcome outcome = table().compareAndSet(id(), current, next);
        if (outcome == SessionStore.Outcome.FULL) {
            throw new SessionStoreException("The sessions have used up their share of the heap", null);
        }
        return outcome == SessionStore.Outcome.DONE;
    }

    /**
     * Twice the Validity-Time (RFC 8506 section 13). With several services an answer is about some of them, so it never
     * shortens the time that the others have.
     */
    private Expiry tcc(Answer answer) {
        List<MultipleServicesCreditControl> services =
                answer.getAll(CreditControlAvps.MULTIPLE_SERVICES_CREDIT_CONTROL);
        Duration time = Stream.concat(Stream.of(answer), services.stream())
                .flatMap(part -> part.find(CreditControlAvps.VALIDITY_TIME).stream())
                .filter(validity -> !validity.isZero())
                .max(Comparator.naturalOrder())
                .map(validity -> validity.multipliedBy(2))
                .orElse(table().context().config().get(CreditControlSettings.TCC));
        long end = table().context().now() + time.toMillis();
        boolean whole = begins || (services.isEmpty() && !answer.has(CreditControlAvps.CC_SUB_SESSION_ID));
        return new Expiry(
                whole ? end : Math.max(end, before().expiry().time()), SessionEnd.Cause.AUTHORIZATION_EXPIRED);
    }
}
