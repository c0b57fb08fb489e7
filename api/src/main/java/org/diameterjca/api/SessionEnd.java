package org.diameterjca.api;

import java.util.Optional;
import org.diameterjca.api.value.TerminationCause;

/** The end of a {@link Session}, as an {@link OnSessionEnd} method gets it. */
public interface SessionEnd {
    /** Why a session ended, at the server or at the client. */
    enum Cause {
        /** The client ended it. */
        TERMINATED,
        /** The server ended it: with an Abort-Session-Request, by forgetting it, or because it could not be kept. */
        ABORTED,
        /** Its Session-Timeout passed. */
        SESSION_TIMEOUT,
        /** Authorization-Lifetime and Auth-Grace-Period passed with no new login. */
        AUTHORIZATION_EXPIRED,
        /** A new login failed, or the client refused to make one. */
        REAUTHORIZATION_FAILED,
        /** At the server: the client has a new Origin-State-Id. */
        CLIENT_RESTARTED,
        /**
         * At the client: a record could not be kept as Accounting-Realtime-Required demands. At the server: the
         * session's interim records have stopped.
         */
        ACCOUNTING_FAILED
    }

    /** The session as it last was. */
    Session session();

    /** Why it ended. */
    Cause cause();

    /** What the client's Session-Termination-Request said, if one ended the session. */
    Optional<TerminationCause> terminationCause();

    /**
     * True if this method may have been called for this end before: that call failed, or its server died or restarted
     * before the adapter had noted the commit. Every other end is told once.
     */
    default boolean mayBeRepeat() {
        return false;
    }
}
