package org.diameterjca.core.session;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Session;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;

/** An operator's search for sessions. */
public record SessionSearch(SessionTable table, SessionStore store, String text) {

    List<Session> find(int limit) {
        Stream<StoredSession> exact = text.isEmpty()
                ? Stream.empty()
                : Stream.concat(Stream.ofNullable(store.get(text)), store.ofUser(text).stream());
        Set<String> seen = new HashSet<>();
        return Stream.concat(exact, store.browse().filter(this::matches))
                .filter(session -> session.isAuthorized() && table.alive(session) != null && seen.add(session.id()))
                .limit(limit)
                .sorted(Comparator.comparingLong(StoredSession::started).reversed())
                .<Session>map(SessionView::of)
                .toList();
    }

    private boolean matches(StoredSession session) {
        return isIn(session.user())
                || isIn(session.id())
                || isIn(session.client().host());
    }

    private boolean isIn(String field) {
        return field.toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT));
    }
}
