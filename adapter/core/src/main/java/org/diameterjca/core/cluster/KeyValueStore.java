package org.diameterjca.core.cluster;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.diameterjca.api.SessionStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Text by key, which the members of a cluster share: a data grid or a database. Its calls block, and fail with {@link
 * SessionStoreException}.
 */
public interface KeyValueStore {
    /** How often a change is tried while other members get in ahead of it. */
    int MAX_ATTEMPTS = 200;

    @Nullable
    String get(String key);

    /** Those that are there. */
    Map<String, String> getAll(Set<String> keys);

    /**
     * Compare-and-set, with null for no entry. False doesn't prove that nothing was written: when the entry's owner
     * dies before it has answered, a grid repeats the call on the backup, which may have the new value already.
     */
    boolean replace(String key, @Nullable String expected, @Nullable String next);

    /** Starts {@link #replace} without blocking, or returns null if the store can't do that. */
    default @Nullable Future<Boolean> startReplace(String key, @Nullable String expected, @Nullable String next) {
        return null;
    }

    /** Removes each entry that has its expected value, and returns the keys of those. */
    default Set<String> removeAll(Map<String, String> expected) {
        return expected.keySet().stream()
                .filter(key -> replace(key, expected.get(key), null))
                .collect(Collectors.toSet());
    }

    /** Sets or removes the entry, whatever it holds. */
    void put(String key, @Nullable String value);

    /** Each call of the result gives the next entries, or none at the end. It may miss those that change meanwhile. */
    Supplier<Map<String, String>> scan();

    /** Whether a member that was cut off can bring old entries back when it rejoins, as on a grid. */
    default boolean canSplit() {
        return true;
    }

    /** Returns the new value. The change must do no harm when it is applied to its own result. */
    default @Nullable String update(String key, Change change) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            String old = get(key);
            String next = change.apply(old);
            if (Objects.equals(old, next) || replace(key, old, next)) {
                return next;
            }
        }
        throw new SessionStoreException(
                "The store's entry " + key + " could not be written, because of repeated concurrent updates", null);
    }

    /** From one value to the next, with null for no entry. */
    interface Change {
        @Nullable
        String apply(@Nullable String old);
    }
}
