package org.diameterjca.auth;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The EAP conversations in progress that have state in this process, such as a TLS connection. It is thread-safe. A
 * full table evicts the longest idle conversation of the NAS that has the most, so that no NAS starves the others.
 */
final class HandshakeTable {
    /** The deadline is for the whole conversation. */
    record Entry(EapConversation conversation, Instant deadline) {}

    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(1);

    private final int capacity;
    private final Map<String, Map<String, Entry>> byNas = new HashMap<>();
    private int size;
    private Instant swept = Instant.EPOCH;

    HandshakeTable(int capacity) {
        this.capacity = capacity;
    }

    /** The caller then has it to itself. */
    synchronized Optional<Entry> take(String nas, String key, Instant now) {
        Map<String, Entry> own = byNas.get(nas);
        Entry entry = own == null ? null : own.remove(key);
        if (entry != null) {
            size--;
        }
        return Optional.ofNullable(entry).filter(found -> now.isBefore(found.deadline));
    }

    /** The key must be new. */
    synchronized void put(String nas, String key, Entry entry, Instant now) {
        if (Duration.between(swept, now).abs().compareTo(SWEEP_INTERVAL) >= 0) {
            swept = now;
            byNas.values().forEach(own -> own.values().removeIf(each -> !now.isBefore(each.deadline)));
            byNas.values().removeIf(Map::isEmpty);
            size = byNas.values().stream().mapToInt(Map::size).sum();
        }
        byNas.computeIfAbsent(nas, first -> new LinkedHashMap<>()).put(key, entry);
        if (++size > capacity) {
            Map<String, Entry> largest = Collections.max(byNas.values(), Comparator.comparingInt(Map::size));
            largest.remove(largest.keySet().iterator().next());
            size--;
        }
    }
}
