package org.diameterjca.stack.radius;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets what was least lately used. Only the gateway's one loop uses it, so it needs no lock. */
@SuppressWarnings("serial")
final class Recent<K, V> extends LinkedHashMap<K, V> {
    private final int maxSize;

    Recent(int maxSize) {
        super(16, 0.75f, true);
        this.maxSize = maxSize;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > maxSize;
    }
}
