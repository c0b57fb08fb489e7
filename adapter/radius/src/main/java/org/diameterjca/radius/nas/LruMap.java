package org.diameterjca.radius.nas;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that evicts its least recently used entry. It has no lock. */
@SuppressWarnings("serial")
final class LruMap<K, V> extends LinkedHashMap<K, V> {
    private final int maxSize;

    LruMap(int maxSize) {
        super(16, 0.75f, true);
        this.maxSize = maxSize;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > maxSize;
    }
}
