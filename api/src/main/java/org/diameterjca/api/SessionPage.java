package org.diameterjca.api;

import java.util.List;
import java.util.Optional;

/**
 * A part of a user's sessions.
 *
 * @param sessions the oldest first
 * @param next the cursor of the next page, if there is one
 */
public record SessionPage(List<Session> sessions, Optional<String> next) {
    /** The most sessions on one page. */
    public static final int MAX_SIZE = 10_000;

    /** Copies the list. */
    public SessionPage {
        sessions = List.copyOf(sessions);
    }
}
