package org.diameterjca.auth;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.jspecify.annotations.Nullable;

/**
 * Slows repeated wrong passwords for a name, known or not. Any thread may use it.
 *
 * <p>Two things happen after the first few. Each rejection is delayed, which never keeps the user out. And the station
 * that the guesses come from must pause before its next one is checked, which stops a guesser who doesn't wait for
 * answers. Requests that name no station can't be told from the user's own, so they are always checked.
 */
final class GuessLimiter {
    private static final int FREE_GUESSES = 5;
    private static final int MAX_NAMES = 50_000;
    private static final int MAX_STATIONS = 4;
    private static final Duration MEMORY = Duration.ofMinutes(15);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(1);

    /** A NAS would take a server that waits much longer for dead. */
    private static final Duration DELAY = Duration.ofSeconds(1);

    private record Failures(int count, Instant last) {
        boolean pauses(Instant now) {
            long seconds = 1L << Math.min(Math.max(0, count - FREE_GUESSES), Integer.SIZE);
            return count >= FREE_GUESSES
                    && now.isBefore(last.plusSeconds(Math.min(seconds, LONGEST_PAUSE.toSeconds())));
        }

        static Failures next(@Nullable Failures before, Instant now) {
            boolean forgotten = before == null || now.isAfter(before.last.plus(MEMORY));
            return new Failures(before == null || forgotten ? 1 : Math.min(before.count, Short.MAX_VALUE) + 1, now);
        }
    }

    /** The stations are known by the hash codes of their names, so that a long name takes no more memory. */
    private record History(Failures all, Map<Integer, Failures> byStation) {}

    private final Clock clock;

    /** A login with no failures only reads this. The queue and the changes are guarded by this object. */
    private final Map<String, History> byName = new ConcurrentHashMap<>();

    private final Queue<String> oldestFirst = new ArrayDeque<>();

    GuessLimiter(Clock clock) {
        this.clock = clock;
    }

    /** Whether the request's password must not be checked yet. */
    boolean isPausing(String name, Request request) {
        History history = byName.get(name);
        Failures failures = history == null
                ? null
                : stationOf(request).map(history.byStation::get).orElse(null);
        return failures != null && failures.pauses(clock.instant());
    }

    /** Only this station's failures are forgiven, so the user's logins don't help a guesser elsewhere. */
    void succeeded(String name, Request request) {
        History history = byName.get(name);
        if (history != null) {
            stationOf(request).ifPresent(history.byStation::remove);
        }
    }

    /** Returns how long to delay the rejection. */
    synchronized Duration failed(String name, Request request) {
        Instant now = clock.instant();
        History before = byName.get(name);
        Map<Integer, Failures> stations = before == null ? new ConcurrentHashMap<>(2) : before.byStation;
        stationOf(request).ifPresent(station -> {
            if (stations.size() >= MAX_STATIONS && !stations.containsKey(station)) {
                stations.entrySet().stream()
                        .min(Comparator.comparing(entry -> entry.getValue().last))
                        .ifPresent(oldest -> stations.remove(oldest.getKey()));
            }
            stations.compute(station, (same, failures) -> Failures.next(failures, now));
        });
        Failures all = Failures.next(before == null ? null : before.all, now);
        if (byName.put(name, new History(all, stations)) == null
                && oldestFirst.add(name)
                && oldestFirst.size() > MAX_NAMES) {
            byName.remove(oldestFirst.remove());
        }
        return all.count > FREE_GUESSES ? DELAY : Duration.ZERO;
    }

    /** The delay of a rejection whose password was not checked. */
    Duration delayOfPause() {
        return DELAY;
    }

    private static Optional<Integer> stationOf(Request request) {
        return request.find(Avps.CALLING_STATION_ID)
                .filter(station -> !station.isEmpty())
                .map(String::hashCode);
    }
}
