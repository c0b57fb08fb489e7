package org.diameterjca.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;

/**
 * Sends requests to whichever peer suits their Destination-Host, Destination-Realm and application.
 *
 * <p>A refusal by the application, such as 4001, is an answer like any other. Every other failure is a subclass of
 * {@link DiameterException}, thrown by {@code send} and given to the stage by {@code sendAsync}. Stages complete on a
 * thread of the server, never on one that does I/O, and outlive this handle. Sending is not part of any transaction.
 */
public interface DiameterConnection extends AutoCloseable {
    /** Sends a request and waits for its answer, at most for the adapter's {@code requestTimeout}. */
    Answer send(Request request);

    /**
     * Sends a request and waits for its answer, at most for this time.
     *
     * @throws IllegalArgumentException unless the timeout is more than zero and at most a year
     */
    Answer send(Request request, Duration timeout);

    /** Like {@link #send(Request)}, without waiting. */
    CompletionStage<Answer> sendAsync(Request request);

    /** Like {@link #send(Request, Duration)}, without waiting. */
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
     * Makes an accounting record safe: the server acknowledges it, or it goes to the spool if the adapter has one. If
     * this throws, the record is still the caller's to keep.
     *
     * @throws ErrorAnswerException if the server refuses it, for good or with no spool to wait in
     * @throws OverloadException if the spool is full
     * @throws IllegalArgumentException if it is no Accounting-Request
     */
    RecordStatus record(Request record);

    /** Like {@link #record}, without waiting. */
    CompletionStage<RecordStatus> recordAsync(Request record);

    /** The standard dictionary with the files of the setting {@code dictionaries}. It outlives this handle. */
    Dictionary dictionary();

    /** Begins a session in which this node is the NAS. Nothing is sent until its first login. */
    ClientSession newSession(ClientSession.Listener listener);

    /**
     * A session that this node, or its cluster, has authorized.
     *
     * @throws SessionStoreException if a shared store can't be used; so do the other methods for these sessions
     */
    Optional<Session> findSession(String sessionId);

    /**
     * The sessions that this node has authorized for exactly this User-Name, the oldest first. A name that many users
     * share needs {@link #findSessions(String, String, int)}.
     */
    List<Session> findSessions(String userName);

    /**
     * One page of a user's sessions.
     *
     * @param cursor empty for the first page, and after that {@link SessionPage#next}
     * @throws IllegalArgumentException unless the limit is 1 to {@link SessionPage#MAX_SIZE}, or for a wrong cursor
     */
    default SessionPage findSessions(String userName, String cursor, int limit) {
        throw new UnsupportedOperationException();
    }

    /**
     * For an operator's page: the newest {@code limit} of the sessions that match, the newest first. A session matches
     * if its Session-Id, User-Name or NAS contains the text, whatever the letter case and accents. Those whose
     * Session-Id or User-Name is exactly the text are chosen before the others.
     */
    List<Session> searchSessions(String text, int limit);

    /**
     * Asks the NAS to end a session, by an ASR or a Disconnect-Request. The session ends here only if the NAS agrees,
     * or doesn't know it. If the NAS can't be reached, the result is pending, and the adapter keeps asking for an hour.
     *
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    default ActionResult disconnect(String sessionId) {
        throw new UnsupportedOperationException();
    }

    /**
     * Gives a session new attributes, such as a speed or a Session-Timeout, by a RAR or a CoA-Request. A refusal leaves
     * the session as it is, unless the NAS doesn't know it. If the NAS can't be reached, this throws as {@code send}
     * does.
     *
     * @throws UnknownSessionException if the session is not open
     */
    default ActionResult change(String sessionId, Avp... attributes) {
        throw new UnsupportedOperationException();
    }

    /**
     * Ends a session here, with the cause {@link SessionEnd.Cause#ABORTED}, and asks nobody. It is for a session whose
     * NAS is gone for good.
     *
     * @return false if there is no such session
     */
    default boolean forget(String sessionId) {
        throw new UnsupportedOperationException();
    }

    /**
     * Asks the NAS to end a session, which is over here once the NAS has answered. If it can't be reached, this throws,
     * and the adapter keeps asking for up to an hour. The session also ends if the NAS refuses, although its user is
     * then still online, so prefer {@link #disconnect}.
     *
     * @return the Abort-Session-Answer
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    Answer abort(String sessionId);

    /**
     * Asks the NAS for a new login in a session. A refusal ends the session.
     *
     * @return the Re-Auth-Answer
     * @throws UnknownSessionException if the session is not open
     */
    Answer reauthorize(String sessionId, ReAuthRequestType type);

    /**
     * Sends a request of the server's own, such as a typed RAR, to the client of a session. It gets Session-Id,
     * Destination-Host and Destination-Realm, and goes through another member of a cluster if need be. The answer
     * doesn't change the session.
     *
     * @throws UnknownSessionException if {@link #findSession} would not find it
     */
    default <A extends Answer> A sendInSession(String sessionId, TypedRequest<A> request) {
        throw new UnsupportedOperationException();
    }

    /**
     * The client of an application that has state machines of its own. {@code CreditControlClient} is the only one.
     *
     * @throws IllegalArgumentException for any other class
     */
    default <T> T client(Class<T> kind) {
        throw new UnsupportedOperationException();
    }

    /** The peers, counts and queues of the adapter's node, as they are now. */
    NodeStatus status();

    /** Gives the handle back to the pool. */
    @Override
    void close();
}
