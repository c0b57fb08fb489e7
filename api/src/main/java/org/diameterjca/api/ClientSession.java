package org.diameterjca.api;

import java.util.List;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.TerminationCause;

/**
 * An authorization session in which this node is the client, that is, the NAS (RFC 6733 section 8.1).
 *
 * <p>Create one with {@link DiameterConnection#newSession}, call {@link #login}, send accounting with {@link #record},
 * and finish with {@link #end}. The session opens with its first successful login. It is thread-safe, and remains
 * usable after the connection that created it is closed. It keeps a reference to its listener, so end your sessions
 * before the application is undeployed.
 *
 * <p>The session adds the AVPs that the protocol dictates to each request: Session-Id, Destination-Realm,
 * Destination-Host (according to Session-Binding), User-Name, State and Class. Accounting requests also get
 * Accounting-Record-Number and Acct-Multi-Session-Id. After the session has ended, only accounting requests can be
 * sent; other requests fail with {@link UnknownSessionException}.
 */
public interface ClientSession {
    /** Returns the Session-Id. */
    String id();

    /** Returns true if a login has succeeded and the session has not ended since. */
    boolean isOpen();

    /**
     * Sends an AA-Request or Diameter-EAP-Request, and waits for the answer. The request may be the initial login, the
     * response to a challenge, or a re-authorization of an open session. If the server cannot be reached,
     * Session-Server-Failover decides whether another server is tried, and whether the session stays open.
     *
     * @throws IllegalArgumentException if the request is neither an AA-Request nor a Diameter-EAP-Request
     * @throws IllegalStateException if the initial login has not been answered yet
     * @throws DiameterException if no usable answer arrives, as for {@link DiameterConnection#send(Request)}
     */
    <A extends Answer> A login(TypedRequest<A> request);

    /** The asynchronous form of {@link #login}. */
    <A extends Answer> CompletionStage<A> loginAsync(TypedRequest<A> request);

    /**
     * Sends an Accounting-Request for this session, as {@link DiameterConnection#record} does. The server's
     * Accounting-Realtime-Required AVP decides whether a failure ends the session.
     */
    RecordStatus record(Request record);

    /** The asynchronous form of {@link #record}. */
    CompletionStage<RecordStatus> recordAsync(Request record);

    /**
     * Ends the session. If the server keeps session state, it is sent a Session-Termination-Request (STR). Calling this
     * more than once is harmless.
     *
     * @return a stage that completes when the session has ended, even if the server could not be reached
     */
    CompletionStage<SessionEnd.Cause> end(TerminationCause cause);

    /**
     * Receives the events of a client session. Its methods run on threads of the application server, outside any
     * transaction.
     */
    interface Listener {
        /**
         * Called when an open session has ended. Disconnect the user, and send the Stop record if a Start record was
         * sent.
         */
        void onEnd(ClientSession session, SessionEnd.Cause cause);

        /** Called for an Abort-Session-Request (ASR). Return true to comply, which is the default. */
        default boolean onAbort(ClientSession session, Request request) {
            return true;
        }

        /**
         * Called for a Re-Auth-Request (RAR). Return true if the requested re-authorization can be done, in which case
         * {@link #onLoginDue} follows. Returning false ends the session. The default accepts only AUTHORIZE_ONLY.
         */
        default boolean onReAuth(ClientSession session, Request request) {
            return request.get(Avps.RE_AUTH_REQUEST_TYPE).equals(ReAuthRequestType.AUTHORIZE_ONLY);
        }

        /**
         * Called when the session must be re-authorized, after a Re-Auth-Request or when Authorization-Lifetime has
         * elapsed.
         *
         * @return true if the application sends the login itself. With false, the adapter sends the request if the type
         *     is AUTHORIZE_ONLY, and otherwise ends the session.
         */
        default boolean onLoginDue(ClientSession session, ReAuthRequestType type) {
            return false;
        }

        /**
         * Called when an interim accounting record is due, according to Acct-Interim-Interval. The interval counts from
         * the last Start or interim record.
         *
         * @return the AVPs to put in the interim record, such as the usage counters
         */
        default List<Avp> onInterimDue(ClientSession session) {
            return List.of();
        }
    }
}
