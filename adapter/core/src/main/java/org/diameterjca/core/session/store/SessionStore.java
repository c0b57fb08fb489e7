package org.diameterjca.core.session.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a server's sessions are. Any thread may call it. A shared one blocks, and may throw {@link
 * SessionStoreException}.
 */
public interface SessionStore {
    /** How a change went. */
    enum Outcome {
        DONE,
        /** The store doesn't hold what was expected. */
        CONFLICT,
        FULL
    }

    @Nullable
    StoredSession get(String id);

    /** Atomically adds, changes or removes a session: null stands for none. */
    Outcome replace(String id, @Nullable StoredSession expected, @Nullable StoredSession next);

    List<StoredSession> find(SessionQuery query);

    /** False if the store can tell, without blocking, that it doesn't have the session. */
    default boolean mayHave(String id) {
        return true;
    }

    /** The session as this node last saw it, which may be out of date. It spares a read before {@link #replace}. */
    default @Nullable StoredSession lastSeen(String id) {
        return get(id);
    }

    /** False if a call would fail at once. It doesn't block. */
    default boolean isAvailable() {
        return true;
    }

    /** The client's sessions, but for those that began under this Origin-State-Id. */
    List<StoredSession> ofClientBefore(String host, long stateId);

    /** Some of those whose {@code due} has come; empty only if there is none. */
    List<StoredSession> due(long now);

    int size();
}
