package org.diameterjca.core.session.store;

import java.util.Map;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.jspecify.annotations.Nullable;

/**
 * A server's session as the store holds it. Times are in milliseconds since 1970.
 *
 * @param user empty if unknown
 * @param challenge the one that the client has yet to answer
 * @param ending only in a cluster, once the session is over
 * @param due when the phase's timer runs out, or {@link #NEVER}
 */
public record StoredSession(
        String id,
        int applicationId,
        ClientIncarnation client,
        String user,
        long started,
        Phase phase,
        Expiry expiry,
        long due,
        @Nullable Challenge challenge,
        @Nullable Ending ending,
        Map<String, String> attributes,
        Supervision supervision)
        implements SessionSummary {
    public static final long NEVER = Long.MAX_VALUE;

    /** The states of RFC 6733 section 8.1. Pending needs none: the RAR's sender waits for its answer. */
    public enum Phase {
        /** Idle, between the rounds of a first login. */
        LOGGING_IN,
        OPEN,
        /** Discon: an ASR has yet to reach the client. */
        ABORTING,
        /** Idle, but remembered for a moment, so that the STR which follows an ASA gets 2001. */
        ABORTED,
        /** Idle, but remembered for a moment by a cluster, until its listeners are notified of the end. */
        ENDED
    }

    /** When and why time ends a session. */
    public record Expiry(long time, SessionEnd.Cause cause) {
        public static final Expiry NONE = new Expiry(NEVER, SessionEnd.Cause.SESSION_TIMEOUT);
    }

    /** {@code state} is the State AVP in hexadecimal. */
    public record Challenge(String state, String user, int round, long deadline) {}

    /**
     * Why a session ended.
     *
     * @param notifier the member that is to tell the beans, or empty if there is nobody to tell
     * @param number of this end at that member
     */
    public record Ending(
            SessionEnd.Cause cause, @Nullable TerminationCause terminationCause, String notifier, long number) {}

    public StoredSession(
            String id,
            int applicationId,
            ClientIncarnation client,
            String user,
            long started,
            Phase phase,
            Expiry expiry,
            long due,
            @Nullable Challenge challenge,
            @Nullable Ending ending,
            Map<String, String> attributes) {
        this(
                id,
                applicationId,
                client,
                user,
                started,
                phase,
                expiry,
                due,
                challenge,
                ending,
                attributes,
                Supervision.NONE);
    }

    @Override
    public String host() {
        return client.host();
    }

    @Override
    public boolean isAuthorized() {
        return phase == Phase.OPEN || phase == Phase.ABORTING;
    }

    public StoredSession in(Phase next, long nextDue) {
        return new StoredSession(
                id, applicationId, client, user, started, next, expiry, nextDue, null, ending, attributes, supervision);
    }

    public StoredSession with(Expiry newExpiry) {
        return new StoredSession(
                id,
                applicationId,
                client,
                user,
                started,
                phase,
                newExpiry,
                newExpiry.time(),
                challenge,
                ending,
                attributes,
                supervision);
    }

    public StoredSession with(Ending newEnding) {
        return new StoredSession(
                id,
                applicationId,
                client,
                user,
                started,
                phase,
                expiry,
                due,
                challenge,
                newEnding,
                attributes,
                supervision);
    }

    public StoredSession with(Supervision next, long nextDue) {
        return new StoredSession(
                id, applicationId, client, user, started, phase, expiry, nextDue, challenge, ending, attributes, next);
    }

    public StoredSession withAttributes(Map<String, String> next) {
        return new StoredSession(
                id, applicationId, client, user, started, phase, expiry, due, challenge, ending, next, supervision);
    }

    public StoredSession withId(String other) {
        return new StoredSession(
                other,
                applicationId,
                client,
                user,
                started,
                phase,
                expiry,
                due,
                challenge,
                ending,
                attributes,
                supervision);
    }
}
