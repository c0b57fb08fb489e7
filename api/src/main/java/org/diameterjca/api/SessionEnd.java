package org.diameterjca.api;

import java.util.Optional;
import org.diameterjca.api.value.TerminationCause;

/** The event that an {@link OnSessionEnd} method receives when a {@link Session} has ended. */
public interface SessionEnd {
    /** The reason why a session ended. It is used for both server sessions and client sessions. */
    enum Cause {
        /** The client ended the session. */
        TERMINATED,
        /**
         * The server ended the session: by an Abort-Session-Request, by {@link DiameterConnection#forget}, or because
         * it could not store the session.
         */
        ABORTED,
        /** The Session-Timeout elapsed. */
        SESSION_TIMEOUT,
        /**
         * Authorization-Lifetime and Auth-Grace-Period elapsed without a re-authorization. In credit control, the
         * supervision timer Tcc expired.
         */
        AUTHORIZATION_EXPIRED,
        /** A re-authorization or a credit-control update was rejected, or the client refused to re-authorize. */
        REAUTHORIZATION_FAILED,
        /** On the server only: the client has restarted, as its new Origin-State-Id shows. */
        CLIENT_RESTARTED,
        /**
         * On the client, an accounting record could not be delivered or stored as Accounting-Realtime-Required demands.
         * On the server, the session's interim records stopped arriving.
         */
        ACCOUNTING_FAILED
    }

    /** Returns the last state of the session. */
    Session session();

    /** Returns the reason why the session ended. */
    Cause cause();

    /** Returns the Termination-Cause of the client's Session-Termination-Request, if one ended the session. */
    Optional<TerminationCause> terminationCause();

    /**
     * Returns true if this event may have been delivered to the same method before. That happens if the earlier call
     * failed, or if the server crashed or restarted before the adapter had recorded the commit. If it is false, this is
     * the first delivery.
     */
    default boolean mayBeRepeat() {
        return false;
    }
}
