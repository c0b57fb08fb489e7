package org.diameterjca.sample.users;

import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.diameterjca.api.Session;
import org.diameterjca.auth.Outcome;
import org.diameterjca.auth.Reason;

/** Logs why logins are rejected. Each reason gets only so many lines a minute, so that no peer can fill the disk. */
final class RejectionLog {
    static final int LINES_A_MINUTE = 20;

    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    private record Window(long start, long count) {}

    private final LongSupplier nanoTime;
    private final Consumer<String> log;
    private final Map<Reason, Window> windows = new EnumMap<>(Reason.class);

    RejectionLog(LongSupplier nanoTime, Consumer<String> log) {
        this.nanoTime = nanoTime;
        this.log = log;
    }

    void report(Outcome<?> outcome, Session session, String explanation) {
        Reason reason = outcome.reason().orElse(null);
        long count = reason == null ? Long.MAX_VALUE : count(reason);
        if (count > LINES_A_MINUTE) {
            return;
        }
        // The name of an unknown user may be a password that was typed into the wrong field.
        boolean named = reason != Reason.UNKNOWN_USER && reason != Reason.TOO_MANY_GUESSES;
        log.accept("A login" + (named ? " of '" + printable(outcome.userName()) + "'" : "")
                + outcome.method().map(method -> " by " + method).orElse("")
                + " at " + printable(session.clientHost()) + " is rejected: " + explanation
                + (count == LINES_A_MINUTE
                        ? ". Further rejections for this reason are not logged for up to a minute."
                        : ""));
    }

    private synchronized long count(Reason reason) {
        long now = nanoTime.getAsLong();
        return windows.merge(
                        reason,
                        new Window(now, 1),
                        (old, fresh) -> now - old.start >= MINUTE ? fresh : new Window(old.start, old.count + 1))
                .count;
    }

    private static String printable(String text) {
        return text.replaceAll("(?s)^(.{253}).+", "$1").replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
    }
}
