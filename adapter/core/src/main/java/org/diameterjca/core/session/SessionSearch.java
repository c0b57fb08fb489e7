package org.diameterjca.core.session;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionPage;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.SessionSummary;
import org.diameterjca.core.session.store.StoredSession;

/** An operator's look-ups. Each reads only as many sessions as it returns, however many match. */
public record SessionSearch(SessionTable table) {
    private static final Pattern CURSOR = Pattern.compile("(-?[0-9]{1,18})-(.*)", Pattern.DOTALL);

    /** See {@link DiameterConnection#searchSessions}. */
    public List<Session> search(String text, int limit) {
        List<StoredSession> exact = new ArrayList<>();
        if (!text.isEmpty()) {
            Optional.ofNullable(table.get(text))
                    .filter(StoredSession::isAuthorized)
                    .ifPresent(exact::add);
            exact.addAll(table.find(new SessionQuery(text, any -> true, SessionSummary.NEWEST_FIRST, limit)));
        }
        Set<String> seen = new HashSet<>();
        return Stream.concat(exact.stream(), table.find(SessionQuery.containing(text, limit)).stream())
                .filter(session -> seen.add(session.id()))
                .limit(limit)
                .sorted(SessionSummary.NEWEST_FIRST)
                .<Session>map(SessionView::of)
                .toList();
    }

    /** See {@link DiameterConnection#findSessions(String, String, int)}. */
    public SessionPage page(String user, String cursor, int limit) {
        Matcher last = CURSOR.matcher(cursor);
        if (limit < 1 || limit > SessionPage.MAX_SIZE || !(cursor.isEmpty() || last.matches())) {
            throw new IllegalArgumentException("A page has 1 to " + SessionPage.MAX_SIZE
                    + " sessions, and its cursor is empty or that of the page before");
        }
        long started = cursor.isEmpty() ? Long.MIN_VALUE : Long.parseLong(last.group(1));
        String id = cursor.isEmpty() ? "" : last.group(2);
        List<StoredSession> found = table.find(new SessionQuery(
                user,
                session -> session.started() > started
                        || (session.started() == started && session.id().compareTo(id) > 0),
                SessionSummary.OLDEST_FIRST,
                limit + 1));
        return new SessionPage(
                found.stream().limit(limit).<Session>map(SessionView::of).toList(),
                found.size() > limit
                        ? Optional.of(found.get(limit - 1).started() + "-"
                                + found.get(limit - 1).id())
                        : Optional.empty());
    }
}
