package org.diameterjca.jcache.grid;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.diameterjca.api.SessionStoreException;
import org.jspecify.annotations.Nullable;

/** Text by key, shared by the members. Its calls block, and fail with {@link SessionStoreException}. */
public interface Grid {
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

    /** Returns the new value. The change must do no harm when it is applied to its own result. */
    default @Nullable String update(String key, Change change) {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            String old = get(key);
            String next = change.apply(old);
            if (Objects.equals(old, next) || replace(key, old, next)) {
                return next;
            }
        }
        throw new SessionStoreException("The grid's entry " + key + " changes too often to be written", null);
    }

    /** From one value to the next, with null for no entry. */
    interface Change {
        @Nullable
        String apply(@Nullable String old);
    }
}
