package org.diameterjca.core.session.store;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A look-up of the sessions whose users are online.
 *
 * @param user null for a search among all users, whose order must be the newest first
 * @param text in a search, folded text that every session has which passes the filter
 */
public record SessionQuery(
        @Nullable String user,
        String text,
        Predicate<SessionSummary> filter,
        Comparator<SessionSummary> order,
        int limit) {
    public SessionQuery(String user, Predicate<SessionSummary> filter, Comparator<SessionSummary> order, int limit) {
        this(user, "", filter, order, limit);
    }

    /** The newest sessions that have the text in their user name, Session-Id or NAS. */
    public static SessionQuery containing(String text, int limit) {
        String folded = SearchIndex.fold(text);
        return new SessionQuery(
                null,
                folded,
                session -> SearchIndex.textsOf(session).anyMatch(own -> own.contains(folded)),
                SessionSummary.NEWEST_FIRST,
                limit);
    }

    public static SessionQuery ofUser(String user) {
        return new SessionQuery(user, any -> true, SessionSummary.OLDEST_FIRST, Integer.MAX_VALUE);
    }

    public <T extends SessionSummary> List<T> select(Stream<T> candidates) {
        PriorityQueue<T> kept = new PriorityQueue<>(order.reversed());
        candidates.forEach(session -> offer(session, kept));
        return kept.stream().sorted(order).toList();
    }

    /** Keeps the session if it is among the first so far. The queue's head is the last of those. */
    <T extends SessionSummary> void offer(T session, PriorityQueue<T> kept) {
        boolean hasPlace = kept.size() < limit || (limit > 0 && order.compare(session, kept.element()) < 0);
        if (hasPlace && session.isAuthorized() && filter.test(session)) {
            kept.add(session);
            if (kept.size() > limit) {
                kept.remove();
            }
        }
    }
}
