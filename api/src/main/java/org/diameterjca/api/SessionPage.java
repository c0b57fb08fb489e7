package org.diameterjca.api;

import java.util.List;
import java.util.Optional;

/**
 * One page of a user's sessions, from {@link DiameterConnection#findSessions(String, String, int)}.
 *
 * @param sessions the sessions on this page, oldest first
 * @param next the cursor for the next page, or empty if this is the last page
 */
public record SessionPage(List<Session> sessions, Optional<String> next) {
    /** The maximum number of sessions on one page. */
    public static final int MAX_SIZE = 10_000;

    /** Copies the list. */
    public SessionPage {
        sessions = List.copyOf(sessions);
    }
}
