package org.diameterjca.core.session.shared;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.KeyValueStore;

/** One member's way to a grid in a map, with the faults that a grid has. */
public final class MapGrid implements KeyValueStore {
    Map<String, String> entries;
    /** Once so many sessions' entries have been written, every call fails. */
    public long writesLeft = Long.MAX_VALUE;
    /** As when an entry's owner dies before it answers, and the call is repeated on the backup. */
    boolean repeatsWrites;
    /** Runs once, before the next write of a session's own entry. */
    Runnable beforeSessionWrite = () -> {};

    int sessionsRead;
    int calls;

    public MapGrid(Map<String, String> entries) {
        this.entries = entries;
    }

    @Override
    public String get(String key) {
        return getAll(Set.of(key)).get(key);
    }

    @Override
    public Map<String, String> getAll(Set<String> keys) {
        call();
        sessionsRead +=
                (int) keys.stream().filter(key -> key.startsWith("session/")).count();
        return keys.stream().filter(entries::containsKey).collect(Collectors.toMap(key -> key, entries::get));
    }

    @Override
    public boolean replace(String key, String expected, String next) {
        call();
        if (key.startsWith("session/")) {
            Runnable once = beforeSessionWrite;
            beforeSessionWrite = () -> {};
            once.run();
            writesLeft--;
        }
        if (!Objects.equals(entries.get(key), expected)) {
            return false;
        }
        entries.compute(key, (same, old) -> next);
        requireReachable();
        return !repeatsWrites;
    }

    @Override
    public void put(String key, String value) {
        call();
        entries.compute(key, (same, old) -> value);
    }

    @Override
    public Supplier<Map<String, String>> scan() {
        Iterator<Map<String, String>> pages =
                List.of(Map.copyOf(entries), Map.<String, String>of()).iterator();
        return () -> {
            call();
            return pages.next();
        };
    }

    private void call() {
        calls++;
        requireReachable();
    }

    private void requireReachable() {
        if (writesLeft <= 0) {
            throw new SessionStoreException("The grid is gone", null);
        }
    }
}
