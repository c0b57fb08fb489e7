package org.diameterjca.sample.ejb;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Logs a repeated failure once, and then how often it has come, so that an outage can't fill the disk with its log. */
final class FailureLog {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");
    private static final long QUIET_NANOS = TimeUnit.MINUTES.toNanos(1);

    private record Logged(long time, long repeats) {}

    private final LongSupplier nanoTime;
    private final Map<String, Logged> byEffect = new HashMap<>();

    FailureLog(LongSupplier nanoTime) {
        this.nanoTime = nanoTime;
    }

    /** Each effect gets at most one line a minute. Effects are fixed texts, so their number is small. */
    synchronized void report(String effect, @Nullable String cause) {
        long now = nanoTime.getAsLong();
        Logged last = byEffect.get(effect);
        if (last != null && now - last.time < QUIET_NANOS) {
            byEffect.put(effect, new Logged(last.time, last.repeats + 1));
            return;
        }
        byEffect.put(effect, new Logged(now, 0));
        // A database quotes the values that it refuses, which come from peers.
        String text = String.valueOf(cause).replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
        LOG.log(
                System.Logger.Level.WARNING,
                effect + (last == null || last.repeats == 0 ? "" : countOf(last)) + ": " + text);
    }

    /** Logs the counts that no line has told yet, for the failures that were last logged over a minute ago. */
    synchronized void flush() {
        long now = nanoTime.getAsLong();
        byEffect.forEach((effect, last) -> {
            if (last.repeats > 0 && now - last.time >= QUIET_NANOS) {
                LOG.log(System.Logger.Level.WARNING, effect + countOf(last));
            }
        });
        byEffect.values().removeIf(last -> now - last.time >= QUIET_NANOS);
    }

    private static String countOf(Logged last) {
        return " (" + last.repeats + " more times since the last such line)";
    }
}
