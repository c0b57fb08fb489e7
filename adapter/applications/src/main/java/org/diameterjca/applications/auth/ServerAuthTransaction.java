package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.InterimSupervision;
import org.diameterjca.applications.accounting.NasPort;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.pipeline.Objection;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.session.store.Supervision;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** One authentication or authorization request at the server, from its arrival to its answer (RFC 6733 section 8.1). */
final class ServerAuthTransaction extends LoginSession {
    private static final Log LOG = new Log("session");

    private static final int STATE_OCTETS = 16;
    static final Avp NO_STATE = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);

    /** Whether the handler has committed a login that should open the session, or keep it open. */
    private boolean committed;

    ServerAuthTransaction(
            SessionTable table,
            InboundTransaction transaction,
            ClientIncarnation client,
            @Nullable StoredSession before) {
        super(table, transaction, client, before);
    }

    static boolean saysNoState(Message message) {
        return WireAccess.numberOf(message, Avps.AUTH_SESSION_STATE, -1) == AuthSessionState.NO_STATE_MAINTAINED.code();
    }

    private boolean isStateless(Answer answer) {
        return saysNoState(answer.has(Avps.AUTH_SESSION_STATE) ? answer : transaction.request());
    }

    private boolean wasOpen() {
        return before != null && before.isAuthorized();
    }

    private boolean grantsSession(Answer answer) {
        return answer.isSuccess() && (wasOpen() || !isStateless(answer));
    }

    @Override
    public void onCommitted(@Nullable Answer answer) {
        boolean asksNoState = saysNoState(transaction.request());
        committed = answer == null ? !asksNoState : grantsSession(answer);
        if (answer != null && answer.isSuccess() && !asksNoState) {
            table.noteDecision(!committed);
        }
    }

    @Override
    public @Nullable Objection objectionTo(Answer answer) {
        if (!grantsSession(answer) && !SessionResults.isChallenge(answer)) {
            return null;
        }
        if (id().length() > MAX_NAME_CHARACTERS
                || user().length() > MAX_NAME_CHARACTERS
                || answer.find(Avps.USER_NAME).orElse("").length() > MAX_NAME_CHARACTERS) {
            return new Objection(
                    ResultCode.RESOURCES_EXCEEDED,
                    "Session-Id or User-Name is over the limit of " + MAX_NAME_CHARACTERS + " characters",
                    null);
        }
        String obstacle = table.whyUnavailable(!wasOpen());
        return obstacle != null
                ? new Objection(ResultCode.TOO_BUSY, obstacle, null)
                : MutableSession.objectionTo(currentAttributes());
    }

    /** Moves the session on by the answer, and returns the answer as it is to be sent. */
    Answer conclude(Answer answer) {
        Objection objection = objectionTo(answer);
        if (objection != null) {
            return conclude(transaction.refusal(objection, transaction.binding().name()));
        }
        try {
            if (SessionResults.isChallenge(answer)) {
                return challenge(answer);
            }
            if (answer.isSuccess()) {
                return admit(answer);
            }
        } catch (SessionStoreException e) {
            return transaction.refusal(ResultCode.TOO_BUSY, SessionTable.STORE_UNAVAILABLE);
        }
        if (committed && !wasOpen()) {
            table.endUnsaved(session(user(), Phase.OPEN, Expiry.NONE, StoredSession.NEVER, null), false);
        } else if (before != null && !SessionResults.isProtocolError(answer)) {
            if (table.isShared() && transaction.loop().isCurrent()) {
                table.context().background().execute(this::endSession); // a stage's timeout comes on the loop
            } else {
                endSession();
            }
        }
        return answer;
    }

    /** The refusal holds even if this fails: the client then ends the session with its STR. */
    private void endSession() {
        try {
            table.end(id(), session -> true, SessionEnd.Cause.REAUTHORIZATION_FAILED, null);
        } catch (SessionStoreException e) {
            LOG.warning(this + " stays open after a failed login. " + e.getMessage());
        }
    }

    private Answer challenge(Answer answer) {
        byte[] fresh = new byte[STATE_OCTETS];
        table.context().random().nextBytes(fresh);
        Duration usual = table.context().config().get(SessionSettings.MULTI_ROUND_TIMEOUT);
        Answer complete = answer.withDefaults(List.of(
                Avps.STATE.of(fresh),
                Avps.MULTI_ROUND_TIME_OUT.of(answer.find(Avps.IDLE_TIMEOUT)
                        .filter(idle -> !idle.isZero())
                        .orElse(Duration.ofSeconds(usual.toSeconds())))));
        // The user has all of that time, and then the request must still get here.
        long deadline = table.context().now()
                + complete.get(Avps.MULTI_ROUND_TIME_OUT)
                        .plus(table.context().config().get(Timers.REQUEST_TIMEOUT))
                        .toMillis();
        Challenge challenge =
                new Challenge(HexFormat.of().formatHex(complete.get(Avps.STATE)), user(), round() + 1, deadline);
        return before != null && before.isAuthorized()
                ? store(complete, session(before.user(), Phase.OPEN, before.expiry(), before.due(), challenge))
                : store(complete, session(user(), Phase.LOGGING_IN, Expiry.NONE, deadline, challenge));
    }

    private Answer admit(Answer answer) {
        Answer complete = SessionTimers.completed(
                transaction.request(), answer, table.context().config().get(Timers.REQUEST_TIMEOUT));
        boolean open = wasOpen();
        boolean stateless = isStateless(answer);
        if (stateless && !open) {
            if (before != null) {
                table.replace(before, null);
            }
            return answer.has(Avps.AUTH_SESSION_STATE) ? complete : complete.plus(NO_STATE);
        }
        if (stateless) {
            // A session that has begun with state keeps it (RFC 6733 section 8).
            complete = complete.with(Avps.AUTH_SESSION_STATE.of(AuthSessionState.STATE_MAINTAINED));
        }
        Expiry expiry = SessionTimers.of(complete).expiry(table.context().now());
        StoredSession next =
                session(answer.find(Avps.USER_NAME).orElse(user()), Phase.OPEN, expiry, expiry.time(), null);
        return store(complete, InterimSupervision.restarted(table.context(), next, supervisionAfter(complete)));
    }

    private Supervision supervisionAfter(Answer answer) {
        long interimSeconds = InterimSupervision.secondsFor(table.context().config(), transaction.request(), answer);
        String port = table.isShared() ? NasPort.of(transaction.request()) : "";
        return interimSeconds == 0 && port.isEmpty()
                ? Supervision.NONE
                : new Supervision(false, interimSeconds, 0, port);
    }

    private StoredSession session(String user, Phase phase, Expiry expiry, long due, @Nullable Challenge challenge) {
        return new StoredSession(
                id(),
                before != null && before.isAuthorized()
                        ? before.applicationId()
                        : (int) transaction.request().applicationId(),
                client,
                user,
                startedMillis(),
                phase,
                expiry,
                due,
                challenge,
                null,
                MutableSession.objectionTo(currentAttributes()) == null
                        ? Map.copyOf(currentAttributes())
                        : withoutNulls(currentAttributes()),
                before == null ? Supervision.NONE : before.supervision());
    }

    /** The end of a session that had too many attributes still shows them. */
    private static Map<String, String> withoutNulls(Map<String, String> attributes) {
        return attributes.entrySet().stream()
                .filter(each -> each.getKey() != null && each.getValue() != null)
                .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** The handler may hold an address or a reservation for a session that isn't saved, so it is told of an end. */
    private Answer store(Answer answer, StoredSession next) {
        Answer result = null;
        try {
            result = save(answer, next);
            return result;
        } finally {
            boolean ended = result != null && ResultPolicy.has(result, ResultCode.UNKNOWN_SESSION_ID);
            if (committed && (result == null || !result.isSuccess()) && (!wasOpen() || ended)) {
                table.endUnsaved(next, result == null || ended);
            }
        }
    }

    private Answer save(Answer answer, StoredSession next) {
        if (before == null && !table.reserve(transaction.source(), next.id())) {
            return transaction.refusal(
                    ResultCode.TOO_BUSY,
                    "This peer's maxPeerSessions, or this RADIUS client's maxSessions, is reached");
        }
        return switch (table.save(before, next)) {
            case DONE -> answer;
            case CONFLICT ->
                transaction.refusal(ResultCode.UNKNOWN_SESSION_ID, "The session ended during this request");
            case FULL ->
                transaction.refusal(
                        ResultCode.TOO_BUSY,
                        (next.phase() == Phase.OPEN ? "maxSessions" : "maxUnfinishedLogins")
                                + (table.isShared() ? "" : ", or their share of the heap,") + " is reached");
        };
    }
}
