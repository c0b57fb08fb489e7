package org.diameterjca.core.session.store;

import java.util.List;
import org.diameterjca.core.support.SessionIndex;
import org.jspecify.annotations.Nullable;

/** A part of the {@link MemoryStore}, with its own lock. */
final class MemoryStoreShard {
    private static final int USER = 0;
    private static final int CLIENT = 1;

    private final SessionIndex<StoredSession> sessions = new SessionIndex<>(
            StoredSession::id,
            2,
            session -> List.of(session.user(), session.client().host()));
    private final SearchIndex<StoredSession> searchIndex = new SearchIndex<>(sessions, this);

    synchronized @Nullable StoredSession get(String id) {
        return sessions.get(id);
    }

    synchronized boolean replace(String id, @Nullable StoredSession expected, @Nullable StoredSession next) {
        return sessions.replace(id, expected, next, StoredSession::due);
    }

    SearchIndex<StoredSession> searchIndex() {
        return searchIndex;
    }

    synchronized List<StoredSession> ofUser(String user) {
        return sessions.withKey(USER, user);
    }

    synchronized List<StoredSession> ofClient(String host) {
        return sessions.withKey(CLIENT, host);
    }

    synchronized List<StoredSession> due(long now, int most) {
        return sessions.due(now, most);
    }
}
