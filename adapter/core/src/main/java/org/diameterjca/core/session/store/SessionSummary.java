package org.diameterjca.core.session.store;

import java.util.Comparator;

/** What a look-up needs to know of a session, without reading it from a shared store. */
public interface SessionSummary {
    /** The order of an operator's lists, which is the same on all members of a cluster. */
    Comparator<SessionSummary> OLDEST_FIRST =
            Comparator.comparingLong(SessionSummary::started).thenComparing(SessionSummary::id);

    Comparator<SessionSummary> NEWEST_FIRST = OLDEST_FIRST.reversed();

    String id();

    /** Empty if unknown. */
    String user();

    /** The Origin-Host of its client. */
    String host();

    long started();

    /** Whether its user is online, as far as this node knows. */
    boolean isAuthorized();
}
