package org.diameterjca.core.support;

/**
 * Hash chains over entries that are numbered from 1, where many may have one hash. Each bucket is a ring in the order
 * of insertion.
 */
final class IntHashChains {
    static final int NONE = 0;

    private static final int HASH = 0;
    private static final int OLDER = 1;
    private static final int NEWER = 2;
    private static final int FIELDS = 3;

    /** By bucket. There are as many buckets as there is room for places. */
    private int[] newest = new int[4];

    /** A place's fields lie side by side, so that it misses the processor's cache once. */
    private int[] fields = new int[FIELDS * newest.length];

    void add(int place, int hash) {
        while (place >= newest.length) {
            grow();
        }
        fields[FIELDS * place + HASH] = hash;
        int before = newest[bucketOf(hash)];
        join(place, before == NONE ? place : newer(before));
        join(before == NONE ? place : before, place);
        newest[bucketOf(hash)] = place;
    }

    private void grow() {
        int[] oldNewest = newest;
        int[] old = fields;
        newest = new int[2 * oldNewest.length];
        fields = new int[2 * old.length];
        for (int last : oldNewest) {
            int place = old[FIELDS * last + NEWER];
            while (place != NONE) {
                add(place, old[FIELDS * place + HASH]);
                place = place == last ? NONE : old[FIELDS * place + NEWER];
            }
        }
    }

    private int hashOf(int place) {
        return fields[FIELDS * place + HASH];
    }

    private int older(int place) {
        return fields[FIELDS * place + OLDER];
    }

    private int newer(int place) {
        return fields[FIELDS * place + NEWER];
    }

    private void join(int earlier, int later) {
        fields[FIELDS * earlier + NEWER] = later;
        fields[FIELDS * later + OLDER] = earlier;
    }

    private int bucketOf(int hash) {
        return (hash ^ (hash >>> 16)) & (newest.length - 1);
    }

    /** Does nothing if the place is not here. */
    void remove(int place) {
        if (place >= newest.length || older(place) == NONE) {
            return;
        }
        int bucket = bucketOf(hashOf(place));
        if (newest[bucket] == place) {
            newest[bucket] = older(place) == place ? NONE : older(place);
        }
        join(older(place), newer(place));
        fields[FIELDS * place + OLDER] = NONE;
    }

    /** The newest place with this hash, or {@link #NONE}. */
    int first(int hash) {
        int place = newest[bucketOf(hash)];
        return place == NONE || hashOf(place) == hash ? place : after(place, hash);
    }

    /** The next older place with this hash, or {@link #NONE}. */
    int after(int place, int hash) {
        int end = newest[bucketOf(hash)];
        int next = older(place);
        while (next != end && hashOf(next) != hash) {
            next = older(next);
        }
        return next == end ? NONE : next;
    }

    /** For a hash that has its bucket to itself. */
    int oldest(int hash) {
        return newer(newest[bucketOf(hash)]);
    }
}
