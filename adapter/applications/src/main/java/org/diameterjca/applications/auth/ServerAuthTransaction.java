package org.diameterjca.applications.auth;

import java.security.MessageDigest;
import java.time.Duration;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Challenge;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** One authentication or authorization request at the server, from its arrival to its answer (RFC 6733 section 8.1). */
final class ServerAuthTransaction {
    private static final Log LOG = new Log("session");
    private static final int MAX_ATTRIBUTE_CHARACTERS = 4096;
    private static final int MAX_NAME_CHARACTERS = 1024;
    private static final int STATE_OCTETS = 16;
    static final Avp NO_STATE = Avps.AUTH_SESSION_STATE.of(AuthSessionState.NO_STATE_MAINTAINED);

    private final SessionContext context;
    private final SessionTable table;
    private final InboundTransaction transaction;
    private final Request request;
    private final @Nullable StoredSession before;
    private final SessionView view;

    ServerAuthTransaction(
            SessionContext context,
            SessionTable table,
            InboundTransaction transaction,
            ClientIncarnation client,
            String id,
            @Nullable StoredSession before) {
        this.context = context;
        this.table = table;
        this.transaction = transaction;
        this.request = transaction.request();
        this.before = before;
        String named = request.find(Avps.USER_NAME).orElse("");
        Challenge answered = answeredChallenge(named);
        boolean open = before != null && before.isAuthorized();
        String known = answered != null ? answered.user() : before != null && open ? before.user() : "";
        String user = named.isEmpty() ? known : named;
        boolean goesOn = open || answered != null;
        StoredSession base = before != null && goesOn ? before : null;
        this.view = new SessionView(
                new StoredSession(
                        id,
                        (int) request.applicationId(),
                        client,
                        user,
                        base == null ? context.now() : base.started(),
                        Phase.LOGGING_IN,
                        base == null ? Expiry.NONE : base.expiry(),
                        StoredSession.NEVER,
                        null,
                        null,
                        Map.of()),
                base != null && open && base.user().equals(user),
                answered == null ? 0 : answered.round(),
                base == null ? new HashMap<>() : new HashMap<>(base.attributes()));
    }

    /** What one user has proved in earlier rounds must not count for another. */
    private @Nullable Challenge answeredChallenge(String named) {
        Challenge challenge = before == null ? null : before.challenge();
        boolean answers = challenge != null
                && challenge.deadline() > context.now()
                && (named.isEmpty() || challenge.user().isEmpty() || named.equals(challenge.user()))
                && request.find(Avps.STATE)
                        .filter(state ->
                                MessageDigest.isEqual(state, HexFormat.of().parseHex(challenge.state())))
                        .isPresent();
        return answers ? challenge : null;
    }

    boolean asksForNoState() {
        return AuthSessionState.NO_STATE_MAINTAINED.equals(
                request.find(Avps.AUTH_SESSION_STATE).orElse(null));
    }

    Session session() {
        return view;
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
                context.background().execute(this::endSession); // a stage's timeout comes on the loop
            } else {
                endSession();
            }
        }
        return answer;
    }

    /** The refusal holds even if this fails: the client then ends the session with its STR. */
    private void endSession() {
        try {
            table.end(view.id(), session -> true, SessionEnd.Cause.REAUTHORIZATION_FAILED, null);
        } catch (SessionStoreException e) {
            LOG.warning(view + " stays open after a failed login. " + e.getMessage());
        }
    }

    private Answer challenge(Answer answer) {
        byte[] fresh = new byte[STATE_OCTETS];
        context.random().nextBytes(fresh);
        Duration usual = context.config().get(SessionSettings.MULTI_ROUND_TIMEOUT);
        Answer complete = answer.withDefaults(List.of(
                Avps.STATE.of(fresh),
                Avps.MULTI_ROUND_TIME_OUT.of(answer.find(Avps.IDLE_TIMEOUT)
                        .filter(idle -> !idle.isZero())
                        .orElse(Duration.ofSeconds(usual.toSeconds())))));
        // The user has all of that time, and then the request must still get here.
        long deadline = context.now()
                + complete.get(Avps.MULTI_ROUND_TIME_OUT)
                        .plus(context.config().get(Timers.REQUEST_TIMEOUT))
                        .toMillis();
        Challenge challenge = new Challenge(
                HexFormat.of().formatHex(complete.get(Avps.STATE)),
                view.stored().user(),
                view.round() + 1,
                deadline);
        return before != null && before.isAuthorized()
                ? store(complete, before.user(), Phase.OPEN, before.expiry(), before.due(), challenge)
                : store(complete, view.stored().user(), Phase.LOGGING_IN, Expiry.NONE, deadline, challenge);
    }

    private Answer admit(Answer answer) {
        Answer complete =
                SessionTimers.completed(request, answer, context.config().get(Timers.REQUEST_TIMEOUT));
        boolean open = before != null && before.isAuthorized();
        boolean stateless = AuthSessionState.NO_STATE_MAINTAINED.equals(answer.find(Avps.AUTH_SESSION_STATE)
                .or(() -> request.find(Avps.AUTH_SESSION_STATE))
                .orElse(null));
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
        Expiry expiry = SessionTimers.of(complete).expiry(context.now());
        return store(
                complete,
                answer.find(Avps.USER_NAME).orElse(view.stored().user()),
                Phase.OPEN,
                expiry,
                expiry.time(),
                null);
    }

    private Answer store(
            Answer answer, String user, Phase phase, Expiry expiry, long due, @Nullable Challenge challenge) {
        if (view.id().length() > MAX_NAME_CHARACTERS
                || user.length() > MAX_NAME_CHARACTERS
                || view.stored().user().length() > MAX_NAME_CHARACTERS) {
            return transaction.refusal(
                    ResultCode.RESOURCES_EXCEEDED,
                    "Session-Id or User-Name is over the limit of " + MAX_NAME_CHARACTERS + " characters");
        }
        if (!areStorable(view.attributes())) {
            LOG.warning(
                    "The attributes of " + view + " hold a null, or over " + MAX_ATTRIBUTE_CHARACTERS + " characters");
            return conclude(
                    transaction.refusal(ResultCode.UNABLE_TO_COMPLY, "The application's session can't be stored"));
        }
        StoredSession begun = view.stored();
        StoredSession next = new StoredSession(
                begun.id(),
                before != null && before.isAuthorized() ? before.applicationId() : begun.applicationId(),
                begun.client(),
                user,
                begun.started(),
                phase,
                expiry,
                due,
                challenge,
                null,
                Map.copyOf(view.attributes()));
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
