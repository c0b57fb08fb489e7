package org.diameterjca.core.session;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The sessions that this node has opened for each source that has a limit on them. A source with no limit costs
 * nothing. Any thread may use it.
 */
final class SessionQuotas {
    private final Map<String, Set<String>> idsBySource = new HashMap<>();
    private final Map<String, String> sourceById = new HashMap<>();
    private volatile boolean inUse;

    synchronized boolean tryAdd(String source, int limit, String id) {
        inUse = true;
        if (sourceById.containsKey(id)) {
            return true;
        }
        Set<String> ids = idsBySource.computeIfAbsent(source, first -> new LinkedHashSet<>());
        if (ids.size() >= limit) {
            return false;
        }
        sourceById.put(id, source);
        return ids.add(id);
    }

    void remove(String id) {
        if (inUse) {
            synchronized (this) {
                String source = sourceById.remove(id);
                if (source != null) {
                    idsBySource.computeIfPresent(source, (same, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
                }
            }
        }
    }

    /** Some of the source's sessions, and other ones each time. */
    synchronized List<String> nextToCheck(String source, int count) {
        Set<String> ids = idsBySource.getOrDefault(source, new LinkedHashSet<>());
        List<String> oldest = ids.stream().limit(count).toList();
        oldest.forEach(ids::remove);
        ids.addAll(oldest);
        return oldest;
    }
}
