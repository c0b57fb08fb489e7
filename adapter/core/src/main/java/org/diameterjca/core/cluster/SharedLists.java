package org.diameterjca.core.cluster;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Entries that hold a short list of distinct items, the oldest first. An empty list has no entry. */
public record SharedLists(KeyValueStore store) {
    /** A list is written whole, so this bounds the cost of a change. */
    public static final int MAX_ITEMS = 1024;

    public List<String> get(String key) {
        return items(key, store.get(key));
    }

    /** Those that aren't empty. */
    public Map<String, List<String>> getAll(Set<String> keys) {
        Map<String, List<String>> lists = new HashMap<>();
        store.getAll(keys).forEach((key, value) -> lists.put(key, items(key, value)));
        return lists;
    }

    /** False if the list is full. */
    public boolean add(String key, String item) {
        AtomicBoolean fits = new AtomicBoolean();
        store.update(key, old -> {
            List<String> items = items(key, old);
            boolean present = items.contains(item);
            fits.set(present || items.size() < MAX_ITEMS);
            if (present || !fits.get()) {
                return old;
            }
            items.add(item);
            return ValueFormat.write(items);
        });
        return fits.get();
    }

    public void remove(String key, Set<String> unwanted) {
        store.update(key, old -> {
            List<String> items = items(key, old);
            if (!items.removeIf(unwanted::contains)) {
                return old;
            }
            return items.isEmpty() ? null : ValueFormat.write(items);
        });
    }

    private static List<String> items(String key, @Nullable String value) {
        return value == null ? new ArrayList<>() : ValueFormat.read(key, value, ValueFormat::rest);
    }
}
