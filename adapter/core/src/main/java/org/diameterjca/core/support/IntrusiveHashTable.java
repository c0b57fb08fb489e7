package org.diameterjca.core.support;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A hash table whose entries hold their own key and link, so that adding one allocates nothing. Its user locks it. */
public final class IntrusiveHashTable<E extends IntrusiveHashTable.Entry<E>> {
    /** It is in at most one table. Its key must be a keyed hash, so that no peer can choose the bucket. */
    public abstract static class Entry<E> {
        @Nullable
        E nextInBucket;

        protected abstract long key();
    }

    private List<@Nullable E> buckets = emptyBuckets(256);
    private int size;

    private static <E> List<@Nullable E> emptyBuckets(int count) {
        return new ArrayList<>(Collections.nCopies(count, null));
    }

    private int bucketOf(long key) {
        return (int) key & (buckets.size() - 1);
    }

    public @Nullable E get(long key) {
        E entry = buckets.get(bucketOf(key));
        while (entry != null && entry.key() != key) {
            entry = entry.nextInBucket;
        }
        return entry;
    }

    /** No entry may have its key yet. */
    public void add(E entry) {
        if (++size > buckets.size()) {
            grow();
        }
        link(entry);
    }

    private void link(E entry) {
        entry.nextInBucket = buckets.set(bucketOf(entry.key()), entry);
    }

    private void grow() {
        List<@Nullable E> old = buckets;
        buckets = emptyBuckets(2 * old.size());
        for (E first : old) {
            for (E entry = first; entry != null; ) {
                E next = entry.nextInBucket;
                link(entry);
                entry = next;
            }
        }
    }

    /** The entry must be in the table. */
    public void remove(E entry) {
        int bucket = bucketOf(entry.key());
        E before = Objects.requireNonNull(buckets.get(bucket));
        if (before.key() == entry.key()) {
            buckets.set(bucket, entry.nextInBucket);
        } else {
            while (Objects.requireNonNull(before.nextInBucket).key() != entry.key()) {
                before = before.nextInBucket;
            }
            before.nextInBucket = entry.nextInBucket;
        }
        entry.nextInBucket = null;
        size--;
    }
}
