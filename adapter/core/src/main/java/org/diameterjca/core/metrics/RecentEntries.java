package org.diameterjca.core.metrics;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The latest entry for each key, bounded in number and in age. Any thread may use it. */
final class RecentEntries<V> {
    static final int MAX_ENTRIES = 1000;
    static final Duration MAX_AGE = Duration.ofHours(24);

    private final Clock clock;
    private final Function<V, Instant> timeOf;

    /** The oldest comes first. */
    private final Map<String, V> entries = new LinkedHashMap<>();

    RecentEntries(Clock clock, Function<V, Instant> timeOf) {
        this.clock = clock;
        this.timeOf = timeOf;
    }

    /** The function is given the entry that the new one replaces. */
    synchronized void put(String key, Function<Optional<V>, V> next) {
        V entry = next.apply(Optional.ofNullable(entries.remove(key)));
        entries.put(key, entry);
        if (entries.size() > MAX_ENTRIES) {
            entries.remove(entries.keySet().iterator().next());
        }
    }

    synchronized void remove(String key) {
        entries.remove(key);
    }

    synchronized List<V> newestFirst() {
        Instant oldest = clock.instant().minus(MAX_AGE);
        entries.values().removeIf(entry -> timeOf.apply(entry).isBefore(oldest));
        List<V> all = new ArrayList<>(entries.values());
        Collections.reverse(all);
        return Collections.unmodifiableList(all);
    }
}
