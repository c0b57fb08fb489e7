package org.diameterjca.core.session.store;

import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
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

    List<StoredSession> ofUser(String user);

    /** Has each session of the client checked, unless that has been done for this Origin-State-Id. */
    void review(String host, long stateId, Consumer<StoredSession> check);

    /** Some of those whose {@code due} has come; empty only if there is none. */
    List<StoredSession> due(long now);

    /** Every session, read as the stream is; or none, if that would load a cluster. */
    default Stream<StoredSession> browse() {
        return Stream.empty();
    }

    int size();
}
