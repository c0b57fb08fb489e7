package org.diameterjca.applications.accounting;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * The spooled records whose answers, such as 5012, don't tell whether another attempt can succeed. Only the spool's
 * thread uses it. It is not stored, so a restart gives each record its attempts and its day again.
 */
final class RecordsInDoubt {
    /** So many attempts keep a record's place, which preserves the order through a short failure of the server. */
    private static final int ATTEMPTS_IN_ORDER = 3;

    private static final Duration PATIENCE = Duration.ofDays(1);

    /** With so many deferred, the server is at fault rather than the records, and the rest wait in order. */
    private static final int MAX_DEFERRED = 10_000;

    /** What becomes of a record after another such answer. */
    enum Verdict {
        KEEP_PLACE,
        /** Later records go first, and this one is tried apart from them. */
        DEFER,
        SET_ASIDE
    }

    private record Attempts(long firstNanos, int count) {}

    private final Map<Long, Attempts> attempts = new HashMap<>();
    private final SortedSet<Long> deferred = new TreeSet<>();

    Verdict countAttempt(long number, long nowNanos) {
        Attempts now = attempts.merge(
                number, new Attempts(nowNanos, 1), (old, unused) -> new Attempts(old.firstNanos, old.count + 1));
        if (nowNanos - now.firstNanos >= PATIENCE.toNanos()) {
            return Verdict.SET_ASIDE;
        }
        return now.count >= ATTEMPTS_IN_ORDER && defer(number) ? Verdict.DEFER : Verdict.KEEP_PLACE;
    }

    /** Returns false if there is no room. */
    boolean defer(long number) {
        if (deferred.size() < MAX_DEFERRED) {
            deferred.add(number);
        }
        return deferred.contains(number);
    }

    /** The record has been delivered or set aside, and SQLite may give its number to another. */
    void forget(long number) {
        attempts.remove(number);
        deferred.remove(number);
    }

    /** The numbers, oldest first. */
    List<Long> deferred() {
        return List.copyOf(deferred);
    }
}
