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

    private final SessionIndex<Listing> listings =
            new SessionIndex<>(Listing::id, 2, listing -> switch (listing.kind()) {
                case OPEN, LOGGING_IN -> List.of(listing.user(), listing.host());
                default -> List.of("", "");
            });
    private final SearchIndex<Listing> searchIndex = new SearchIndex<>(listings, this);
    private final Map<Listing.Kind, Integer> counts = new EnumMap<>(Listing.Kind.class);

    synchronized @Nullable Listing get(String id) {
        return listings.get(id);
    }

    /** Takes the listing unless a later one is here. Returns whether it did. */
    synchronized boolean note(Listing next) {
        Listing old = listings.get(next.id());
        if (old != null
                && (old.version() > next.version() || (old.version() == next.version() && next.version() > 0))) {
            return false;
        }
        boolean removes = next.kind() == Listing.Kind.ABSENT && next.due() == StoredSession.NEVER;
        replace(next.id(), old, removes ? null : next);
        return true;
    }

    /** Removes it, unless it has been replaced meanwhile. */
    synchronized void drop(Listing listing) {
        replace(listing.id(), listing, null);
    }

    private void replace(String id, @Nullable Listing old, @Nullable Listing next) {
        if (listings.replace(id, old, next, Listing::due)) {
            count(old, -1);
            count(next, 1);
        }
    }

    private void count(@Nullable Listing listing, int change) {
        if (listing != null) {
            counts.merge(listing.kind(), change, Integer::sum);
        }
    }

    synchronized int count(Listing.Kind kind) {
        return counts.getOrDefault(kind, 0);
    }

    List<Listing> find(SessionQuery query) {
        String user = query.user();
        return user == null ? SearchIndex.search(List.of(searchIndex), query) : query.select(ofUser(user).stream());
    }

    private synchronized List<Listing> ofUser(String user) {
        return listings.withKey(USER, user);
    }

    synchronized List<Listing> ofClient(String host) {
        return listings.withKey(CLIENT, host);
    }

    synchronized List<Listing> all() {
        return listings.all();
    }

    /** Some of those whose time has come. Each is then put off by {@link #RETRY_MILLIS}. */
    synchronized List<Listing> takeDue(long now, int most) {
        List<Listing> due = listings.due(now, most);
        due.forEach(listing -> listings.setTime(listing.id(), now + RETRY_MILLIS));
        return due;
    }
}
