package org.diameterjca.core.session;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/** A session store that several nodes share, with what that adds to sessions. Its methods may block on the store. */
public interface SessionCluster {
    /** Ends sessions so that some member's listeners are notified of each end, even if this member dies. */
    interface EndNotifier {
        /** False if the session has changed meanwhile. {@code remains} is what is remembered of it. */
        boolean end(
                StoredSession session,
                StoredSession remains,
                SessionEnd.Cause cause,
                @Nullable TerminationCause terminationCause);

        /** What is remembered of a session that ends now. */
        StoredSession remainsOf(StoredSession session);

        /** Forgets a session that has ended, unless its listeners have yet to be notified. */
        void forget(StoredSession session, StoredSession.Ending ending);

        /** Ends a session that could not be saved, or may have been. If the store is away, it does so later. */
        void endUnsaved(StoredSession session, SessionEnd.Cause cause);

        /** Sees that the end is still delivered when a new session takes the place of these remains. */
        void beforeReplacing(StoredSession remains);
    }

    /** With the cluster's time. */
    SessionContext context();

    SessionStore store();

    EndNotifier endNotifier();

    /** The ends that this member has to deliver. */
    SessionEndQueue ends();

    /** Since when the store has been available without a break, or {@link StoredSession#NEVER} if it is not now. */
    long availableSince();

    /** Whether the lower-case host is or was a member. It doesn't block. */
    boolean hasMember(String host);

    /** The member that last changed the session, or empty. It is the likeliest to reach the session's client. */
    String writerOf(String sessionId);

    /** Sends a RAR or ASR. If it finds no way from here, the other members try in turn, the likeliest first. */
    CompletableFuture<Answer> send(Request request, String likeliest);

    /** Joins, and begins its share of session expiry.  */
    void start(Consumer<StoredSession> onDue);

    void stop();
}
