package org.diameterjca.applications.auth;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/**
 * The timers that a successful answer sets (RFC 6733 sections 8.9 to 8.13). Null is "unlimited".
 *
 * @param authorization until a new login is due
 */
record SessionTimers(@Nullable Duration session, @Nullable Duration authorization, Duration grace) {
    private static final Duration ALL_ONES = Duration.ofSeconds(0xffffffffL);

    static SessionTimers of(Message message) {
        return new SessionTimers(
                message.find(Avps.SESSION_TIMEOUT)
                        .filter(time -> !time.isZero())
                        .orElse(null),
                message.find(Avps.AUTHORIZATION_LIFETIME)
                        .filter(time -> !time.equals(ALL_ONES))
                        .orElse(null),
                message.find(Avps.AUTH_GRACE_PERIOD).orElse(Duration.ZERO));
    }

    StoredSession.Expiry expiry(long now) {
        Duration unauthorized = authorization == null ? null : authorization.plus(grace);
        if (unauthorized != null && (session == null || unauthorized.compareTo(session) < 0)) {
            return new StoredSession.Expiry(now + unauthorized.toMillis(), SessionEnd.Cause.AUTHORIZATION_EXPIRED);
        }
        return session == null
                ? StoredSession.Expiry.NONE
                : new StoredSession.Expiry(now + session.toMillis(), SessionEnd.Cause.SESSION_TIMEOUT);
    }

    /**
     * The answer, kept to the rules: its Authorization-Lifetime is within the client's hint and Session-Timeout, and
     * comes with Re-Auth-Request-Type and with time for the new login to arrive.
     */
    static Answer completed(Request request, Answer answer, Duration usualGrace) {
        if (!answer.has(Avps.AUTHORIZATION_LIFETIME) && !request.has(Avps.AUTHORIZATION_LIFETIME)) {
            return answer;
        }
        SessionTimers granted = of(answer);
        Duration hint = of(request).authorization;
        Duration lifetime = shorter(granted.authorization, hint == null || hint.isZero() ? null : hint);
        if (lifetime == null) {
            return answer;
        }
        return answer.with(Avps.AUTHORIZATION_LIFETIME.of(Objects.requireNonNull(shorter(lifetime, granted.session))))
                .withDefaults(List.of(
                        Avps.RE_AUTH_REQUEST_TYPE.of(ReAuthRequestType.AUTHORIZE_ONLY),
                        Avps.AUTH_GRACE_PERIOD.of(usualGrace)));
    }

    private static @Nullable Duration shorter(@Nullable Duration one, @Nullable Duration other) {
        return one == null || (other != null && other.compareTo(one) < 0) ? other : one;
    }
}
