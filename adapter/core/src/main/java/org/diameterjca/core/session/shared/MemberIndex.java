package org.diameterjca.core.session.shared;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.diameterjca.core.session.store.SearchIndex;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.SessionIndex;
import org.jspecify.annotations.Nullable;

/**
 * A member's own index of all the cluster's sessions, by id, user, client and time. It is never the authority: what it
 * finds is read from the store, or written there by compare-and-set. Any thread may use it.
 */
final class MemberIndex {
    /** A timer comes again after this long, unless its session has changed. */
    static final long RETRY_MILLIS = 2000;

    private static final int USER = 0;
    private static final int CLIENT = 1;

    private final SessionIndex<IndexedSession> indexedSessions =
            new SessionIndex<>(IndexedSession::id, 2, indexed -> switch (indexed.kind()) {
                case OPEN, LOGGING_IN -> List.of(indexed.user(), indexed.host());
                default -> List.of("", "");
            });
    private final SearchIndex<IndexedSession> searchIndex = new SearchIndex<>(indexedSessions, this);
    private final Map<IndexedSession.Kind, Integer> counts = new EnumMap<>(IndexedSession.Kind.class);

    synchronized @Nullable IndexedSession get(String id) {
        return indexedSessions.get(id);
    }

    /** Takes the session unless a later one is here. Returns whether it did. */
    synchronized boolean note(IndexedSession next) {
        IndexedSession old = indexedSessions.get(next.id());
        if (old != null
                && (old.version() > next.version() || (old.version() == next.version() && next.version() > 0))) {
            return false;
        }
        boolean removes = next.kind() == IndexedSession.Kind.ABSENT && next.due() == StoredSession.NEVER;
        replace(next.id(), old, removes ? null : next);
        return true;
    }

    /** Removes it, unless it has been replaced meanwhile. */
    synchronized void drop(IndexedSession indexed) {
        replace(indexed.id(), indexed, null);
    }

    private void replace(String id, @Nullable IndexedSession old, @Nullable IndexedSession next) {
        if (indexedSessions.replace(id, old, next, IndexedSession::due)) {
            count(old, -1);
            count(next, 1);
        }
    }

    private void count(@Nullable IndexedSession indexed, int change) {
        if (indexed != null) {
            counts.merge(indexed.kind(), change, Integer::sum);
        }
    }

    synchronized int count(IndexedSession.Kind kind) {
        return counts.getOrDefault(kind, 0);
    }

    List<IndexedSession> find(SessionQuery query) {
        String user = query.user();
        return user == null ? SearchIndex.search(List.of(searchIndex), query) : query.select(ofUser(user).stream());
    }

    private synchronized List<IndexedSession> ofUser(String user) {
        return indexedSessions.withKey(USER, user);
    }

    synchronized List<IndexedSession> ofClient(String host) {
        return indexedSessions.withKey(CLIENT, host);
    }

    synchronized List<IndexedSession> all() {
        return indexedSessions.all();
    }

    /** Some of those whose time has come. Each is then put off by {@link #RETRY_MILLIS}. */
    synchronized List<IndexedSession> takeDue(long now, int most) {
        List<IndexedSession> due = indexedSessions.due(now, most);
        due.forEach(indexed -> indexedSessions.setTime(indexed.id(), now + RETRY_MILLIS));
        return due;
    }
}
