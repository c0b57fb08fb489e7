package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.WireAccess;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** One authentication or authorization request at the server, from its arrival to its answer (RFC 6733 section 8.1). */
final class ServerAuthTransaction extends LoginSession {
    private static final Log LOG = new Log("session");
    private static final int MAX_ATTRIBUTE_CHARACTERS = 4096;
    private static final int MAX_NAME_CHARACTERS = 1024;
    private static final int STATE_OCTETS = 16;
    static final Avp NO_STATE = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);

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

    /** Moves the session on by the answer, and returns the answer as it is to be sent. */
    Answer conclude(Answer answer) {
        try {
            if (SessionResults.isChallenge(answer)) {
                return challenge(answer);
            }
            if (answer.isSuccess()) {
                return admit(answer);
            }
        } catch (SessionStoreException e) {
            return transaction.refusal(ResultCode.TOO_BUSY, SessionLayer.STORE_UNAVAILABLE);
        }
        if (before != null && !SessionResults.isProtocolError(answer)) {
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
                ? store(complete, before.user(), Phase.OPEN, before.expiry(), before.due(), challenge)
                : store(complete, user(), Phase.LOGGING_IN, Expiry.NONE, deadline, challenge);
    }

    private Answer admit(Answer answer) {
        Answer complete = SessionTimers.completed(
                transaction.request(), answer, table.context().config().get(Timers.REQUEST_TIMEOUT));
        boolean open = before != null && before.isAuthorized();
        boolean stateless = saysNoState(answer.has(Avps.AUTH_SESSION_STATE) ? answer : transaction.request());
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
        return store(complete, answer.find(Avps.USER_NAME).orElse(user()), Phase.OPEN, expiry, expiry.time(), null);
    }

    private Answer store(
            Answer answer, String user, Phase phase, Expiry expiry, long due, @Nullable Challenge challenge) {
        String id = id();
        if (id.length() > MAX_NAME_CHARACTERS
                || user.length() > MAX_NAME_CHARACTERS
                || user().length() > MAX_NAME_CHARACTERS) {
            return transaction.refusal(
                    ResultCode.RESOURCES_EXCEEDED,
                    "Session-Id or User-Name is over the limit of " + MAX_NAME_CHARACTERS + " characters");
        }
        if (!areStorable(currentAttributes())) {
            LOG.warning(
                    "The attributes of " + this + " hold a null, or over " + MAX_ATTRIBUTE_CHARACTERS + " characters");
            return conclude(
                    transaction.refusal(ResultCode.UNABLE_TO_COMPLY, "The application's session can't be stored"));
        }
        if (before == null && !table.reserve(transaction.source(), id)) {
            return transaction.refusal(ResultCode.TOO_BUSY, "This peer or client has as many sessions as it may");
        }
        StoredSession next = new StoredSession(
                id,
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
                Map.copyOf(currentAttributes()));
        return switch (table.save(before, next)) {
            case DONE -> answer;
            case CONFLICT ->
                transaction.refusal(ResultCode.UNKNOWN_SESSION_ID, "The session ended during this request");
            case FULL ->
                transaction.refusal(
                        ResultCode.TOO_BUSY,
                        (phase == Phase.OPEN ? "maxSessions" : "maxUnfinishedLogins")
                                + (table.isShared()
                                        ? ", or the limit of one user or NAS,"
                                        : ", or their share of the heap,")
                                + " is reached");
        };
    }

    private static boolean areStorable(Map<String, String> attributes) {
        long characters = 0;
        for (Map.Entry<String, String> attribute : attributes.entrySet()) {
            if (attribute.getKey() == null || attribute.getValue() == null) {
                return false;
            }
            characters += attribute.getKey().length() + attribute.getValue().length();
        }
        return characters <= MAX_ATTRIBUTE_CHARACTERS;
    }
}
