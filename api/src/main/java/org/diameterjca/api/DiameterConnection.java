package org.diameterjca.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;

/**
 * A handle for sending Diameter requests, and for finding, changing and disconnecting the sessions that this node has
 * authorized. Get one from {@link DiameterConnectionFactory#connect}, and close it after use. The handle is not a
 * transport connection: the adapter routes each request to a peer by its Destination-Host, Destination-Realm and
 * application (RFC 6733 section 6.1).
 *
 * <p><b>Failures.</b> An application's rejection, such as Result-Code 4001, is returned as a normal answer, so check
 * {@link Answer#isSuccess}. Every other failure is a subclass of {@link DiameterException}. The blocking methods throw
 * it, and the asynchronous methods complete their stage with it. After {@link #close}, the methods throw
 * {@link IllegalStateException}.
 *
 * <p><b>Threads.</b> The methods that return an answer or a result block the calling thread. The stages of the
 * asynchronous methods complete on a thread of the application server, never on an I/O thread, and still complete after
 * the handle is closed. Sending is not transactional: a rollback does not undo it.
 */
public interface DiameterConnection extends AutoCloseable {
    /**
     * Sends a request and waits for its answer, for at most the adapter's {@code requestTimeout}.
     *
     * @throws InvalidMessageException if the request is invalid; it was not sent
     * @throws NoRouteException if no connected peer can serve the request; it was not sent
     * @throws OverloadException if a limit or an overload report stops the request; it was not sent
     * @throws RequestTimeoutException if no answer arrives in time
     * @throws ConnectionLostException if the peer connection closes and no other peer can take over
     * @throws RequestInterruptedException if the calling thread is interrupted
     * @throws ErrorAnswerException if the answer has the E bit
     * @throws InvalidAnswerException if the answer violates the protocol
     */
    Answer send(Request request);

    /**
     * Like {@link #send(Request)}, with the given timeout.
     *
     * @throws IllegalArgumentException if the timeout is not positive, or is longer than a year
     */
    Answer send(Request request, Duration timeout);

    /** The asynchronous form of {@link #send(Request)}. */
    CompletionStage<Answer> sendAsync(Request request);

    /** The asynchronous form of {@link #send(Request, Duration)}. */
    CompletionStage<Answer> sendAsync(Request request, Duration timeout);

    /** Like {@link #send(Request)}, with a typed answer. */
    default <A extends Answer> A send(TypedRequest<A> request) {
        return request.typedAnswer(send((Request) request));
    }

    /** Like {@link #send(Request, Duration)}, with a typed answer. */
    default <A extends Answer> A send(TypedRequest<A> request, Duration timeout) {
        return request.typedAnswer(send((Request) request, timeout));
    }

    /** Like {@link #sendAsync(Request)}, with a typed answer. */
    default <A extends Answer> CompletionStage<A> sendAsync(TypedRequest<A> request) {
        return sendAsync((Request) request).thenApply(request::typedAnswer);
    }

    /** Like {@link #sendAsync(Request, Duration)}, with a typed answer. */
    default <A extends Answer> CompletionStage<A> sendAsync(TypedRequest<A> request, Duration timeout) {
        return sendAsync((Request) request, timeout).thenApply(request::typedAnswer);
    }

    /**
     * Sends an Accounting-Request reliably. The method returns once the server has acknowledged the record, or the
     * adapter has written it to the spool on disk (if {@code spoolFolder} is set) to send later. If the method throws,
     * the caller is still responsible for the record.
     *
     * @throws ErrorAnswerException if the server rejects the record permanently, or temporarily and there is no spool
     * @throws OverloadException if the spool is full
     * @throws IllegalArgumentException if the request is not an Accounting-Request
     */
    RecordStatus record(Request record);

    /** The asynchronous form of {@link #record}. */
    CompletionStage<RecordStatus> recordAsync(Request record);

    /**
     * Returns the node's dictionary: the standard one plus the files of the setting {@code dictionaries}. It remains
     * usable after this handle is closed.
     */
    Dictionary dictionary();

    /** Creates a session in which this node is the client (the NAS). Nothing is sent until its first login. */
    ClientSession newSession(ClientSession.Listener listener);

    /**
     * Finds a session that this node or its cluster has authorized.
     *
     * @throws SessionStoreException if the shared session store is unavailable; this applies to all methods that work
     *     on server sessions
     */
    Optional<Session> findSession(String sessionId);

    /**
     * Returns the authorized sessions that have exactly this User-Name, oldest first. If many users share the name, use
     * {@link #findSessions(String, String, int)} instead.
     */
    List<Session> findSessions(String userName);

    /**
     * Returns one page of the sessions that have exactly this User-Name.
     *
     * @param cursor the empty string for the first page, and then {@link SessionPage#next} of the previous page
     * @param limit the maximum number of sessions on the page
     * @throws IllegalArgumentException if the limit is not from 1 to {@link SessionPage#MAX_SIZE}, or the cursor is
     *     invalid
     */
    default SessionPage findSessions(String userName, String cursor, int limit) {
        throw new UnsupportedOperationException();
    }

    /**
     * Searches the sessions, for example for an operator's console. A session matches if its Session-Id, User-Name or
     * NAS host contains the text, ignoring letter case and accents. The result has at most {@code limit} sessions,
     * newest first. If more match, exact matches of Session-Id or User-Name are preferred, and then the newest.
     */
    List<Session> searchSessions(String text, int limit);

    /**
     * Asks the NAS to end a session, and waits for its answer. A Diameter NAS is sent an Abort-Session-Request (ASR),
     * and a RADIUS NAS a Disconnect-Request (RFC 5176). The session ends on this node only if the NAS agrees or does
     * not know the session. If the NAS cannot be reached, the result is {@link ActionResult.Status#PENDING}, and the
     * adapter retries for an hour.
     *
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    default ActionResult disconnect(String sessionId) {
        throw new UnsupportedOperationException();
    }

    /**
     * Changes the authorization of an open session, such as its rate limit or Session-Timeout, and waits for the answer
     * from the NAS. A Diameter NAS is sent a Re-Auth-Request (RAR) with the given attributes, and a RADIUS NAS a
     * CoA-Request (RFC 5176). A Diameter NAS follows the RAR with a new login, so the login handler must then grant the
     * new attributes too.
     *
     * <p>If the NAS rejects the request, the session continues unchanged. If the NAS does not know the session, the
     * session ends. If the NAS cannot be reached, this method throws as {@link #send(Request)} does.
     *
     * @throws UnknownSessionException if the session is not open
     * @throws IllegalArgumentException if no attribute is given
     */
    default ActionResult change(String sessionId, Avp... attributes) {
        throw new UnsupportedOperationException();
    }

    /**
     * Ends a session on this node without contacting the NAS, with the cause {@link SessionEnd.Cause#ABORTED}. Use it
     * when the NAS is permanently gone.
     *
     * @return false if there is no such session
     */
    default boolean forget(String sessionId) {
        throw new UnsupportedOperationException();
    }

    /**
     * Asks the NAS to end a session, and ends it on this node as soon as the NAS answers. The session ends even if the
     * NAS rejects the request and the user stays online, so prefer {@link #disconnect}. If the NAS cannot be reached,
     * this method throws, and the adapter retries for up to an hour.
     *
     * @return the Abort-Session-Answer
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    Answer abort(String sessionId);

    /**
     * Asks the NAS to re-authorize a session with a new login, by a Re-Auth-Request (RFC 6733 section 8.3) or a
     * CoA-Request. If the NAS rejects the request, the session ends.
     *
     * @return the Re-Auth-Answer
     * @throws UnknownSessionException if the session is not open
     */
    Answer reauthorize(String sessionId, ReAuthRequestType type);

    /**
     * Sends a server-initiated request, such as a typed RAR, to the client of a session, and waits for the answer. The
     * adapter sets Session-Id, Destination-Host and Destination-Realm, and sends the request through another cluster
     * member if necessary. The answer does not change the session.
     *
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    default <A extends Answer> A sendInSession(String sessionId, TypedRequest<A> request) {
        throw new UnsupportedOperationException();
    }

    /**
     * Returns the client for an application that has its own state machines. The only one is
     * {@link org.diameterjca.api.creditcontrol.CreditControlClient}.
     *
     * @throws IllegalArgumentException for any other class
     */
    default <T> T client(Class<T> kind) {
        throw new UnsupportedOperationException();
    }

    /** Returns a snapshot of the node's peers, counters and queues. */
    NodeStatus status();

    /** Returns the handle to the pool. Peer connections and sessions are not affected. */
    @Override
    void close();
}
