package org.diameterjca.jcache.cluster;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.jcache.grid.Grid;

/** One member's way to a grid in a map, with the faults that a grid has. */
final class MapGrid implements Grid {
    private final Map<String, String> entries;

    /** Once they are used up, every call fails. */
    long writesLeft = Long.MAX_VALUE;

    /** As when an entry's owner dies before it answers, and the call is repeated on the backup. */
    boolean repeatsWrites;

    /** Runs once, before the next write of a session's own entry. */
    Runnable beforeSessionWrite = () -> {};

    int sessionsRead;

    MapGrid(Map<String, String> entries) {
        this.entries = entries;
    }

    @Override
    public String get(String key) {
        requireReachable();
        sessionsRead += key.startsWith("session/") ? 1 : 0;
        return entries.get(key);
    }

    @Override
    public Map<String, String> getAll(Set<String> keys) {
        requireReachable();
        return keys.stream().filter(entries::containsKey).collect(Collectors.toMap(key -> key, this::get));
    }

    @Override
    public boolean replace(String key, String expected, String next) {
        requireReachable();
        if (key.startsWith("session/")) {
            Runnable once = beforeSessionWrite;
            beforeSessionWrite = () -> {};
            once.run();
        }
        writesLeft--;
        if (!Objects.equals(entries.get(key), expected)) {
            return false;
        }
        entries.compute(key, (same, old) -> next);
        requireReachable();
        return !repeatsWrites;
    }

    private void requireReachable() {
        if (writesLeft <= 0) {
            throw new SessionStoreException("The grid is gone", null);
        }
    }
}
