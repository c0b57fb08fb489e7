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
 * @param user null for those of all users, which reads the whole index
 * @param onlyNewest whether it asks for the newest of all sessions, so that a store may leave the older ones unread
 */
public record SessionQuery(
        @Nullable String user,
        Predicate<SessionSummary> filter,
        Comparator<SessionSummary> order,
        int limit,
        boolean onlyNewest) {
    public SessionQuery(
            @Nullable String user, Predicate<SessionSummary> filter, Comparator<SessionSummary> order, int limit) {
        this(user, filter, order, limit, false);
    }

    public static SessionQuery newest(int limit) {
        return new SessionQuery(null, any -> true, SessionSummary.OLDEST_FIRST.reversed(), limit, true);
    }

    public static SessionQuery ofUser(String user) {
        return new SessionQuery(user, any -> true, SessionSummary.OLDEST_FIRST, Integer.MAX_VALUE);
    }

    public <T extends SessionSummary> List<T> select(Stream<T> candidates) {
        PriorityQueue<T> kept = new PriorityQueue<>(order.reversed());
        candidates
                .filter(session -> session.isAuthorized() && filter.test(session))
                .forEach(session -> {
                    if (kept.size() < limit) {
                        kept.add(session);
                    } else if (limit > 0 && order.compare(session, kept.element()) < 0) {
                        kept.remove();
                        kept.add(session);
                    }
                });
        return kept.stream().sorted(order).toList();
    }
}
