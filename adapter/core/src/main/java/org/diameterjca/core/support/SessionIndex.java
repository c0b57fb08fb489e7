package org.diameterjca.core.support;

import static org.diameterjca.core.support.IntHashChains.NONE;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sessions by their id, by other keys, and by the time when they are due. One thread at a time uses it.
 *
 * <p>Each has a numbered place, and the indexes are arrays of those numbers. Maps would add as many objects as a
 * session has itself, and the collector stops all threads to copy each.
 */
public final class SessionIndex<V> {
    /** So many neighbouring places are a block, by which a search reads the sessions. */
    public static final int BLOCK_SIZE = Long.SIZE;

    /** Peers choose ids, and must not be able to make them collide. */
    private static final long[] SECRET_FACTORS = new SecureRandom().longs(256).toArray();

    private static final int TAKEN = 0;
    private static final int FREE = 1;

    private final Function<V, String> idOf;
    private final Function<V, List<String>> keysOf;
    private final List<@Nullable V> values = new ArrayList<>();
    private final IntHashChains places = new IntHashChains();
    private final IntHashChains byId = new IntHashChains();
    private final List<IntHashChains> byKey;
    private final ExpiryIndex byTime = new ExpiryIndex();
    private long[] changed = new long[1];
    private int size;

    /** A value has at most {@code keysEach} keys, which it may share with others, and which must not change. */
    public SessionIndex(Function<V, String> idOf, int keysEach, Function<V, List<String>> keysOf) {
        this.idOf = idOf;
        this.keysOf = keysOf;
        this.byKey = Stream.generate(IntHashChains::new).limit(keysEach).toList();
        values.add(null);
    }

    /** A multilinear hash. Where the factors repeat, the sum is scrambled so that characters can't trade places. */
    private static int hashOf(String id) {
        long sum = 0;
        for (int start = 0; start < id.length(); start += SECRET_FACTORS.length) {
            sum = (sum ^ (sum >>> Integer.SIZE)) * (SECRET_FACTORS[0] | 1);
            for (int i = 0; i < Math.min(SECRET_FACTORS.length, id.length() - start); i++) {
                sum += SECRET_FACTORS[i] * (id.charAt(start + i) + 1);
            }
        }
        return (int) (sum >>> Integer.SIZE);
    }

    private int placeOf(String id, int hash) {
        int place = byId.first(hash);
        while (place != NONE && !idOf.apply(at(place)).equals(id)) {
            place = byId.after(place, hash);
        }
        return place;
    }

    private V at(int place) {
        return Objects.requireNonNull(values.get(place));
    }

    public @Nullable V get(String id) {
        return values.get(placeOf(id, hashOf(id)));
    }

    /** Null also if its time has come. */
    public @Nullable V getUnlessDue(String id, long now) {
        int place = placeOf(id, hashOf(id));
        return place == NONE || byTime.timeOf(place) <= now ? null : at(place);
    }

    /** When it is due, or {@link Long#MIN_VALUE} if it is not here. */
    public long timeOf(String id) {
        int place = placeOf(id, hashOf(id));
        return place == NONE ? Long.MIN_VALUE : byTime.timeOf(place);
    }

    /** In place of any with its id. The time is in milliseconds. */
    public void put(V value, long time) {
        String id = idOf.apply(value);
        int hash = hashOf(id);
        clear(placeOf(id, hash));
        add(value, hash, time);
    }

    /**
     * Changes nothing, and returns false, unless the id has the expected value. Null stands for none. A value with the
     * same keys is as old as the one it replaces, which spares all indexes but one.
     */
    public boolean replace(String id, @Nullable V expected, @Nullable V next, ToLongFunction<V> timeOf) {
        int hash = hashOf(id);
        int place = placeOf(id, hash);
        if (!Objects.equals(values.get(place), expected)) {
            return false;
        }
        if (expected != null && next != null && keysOf.apply(expected).equals(keysOf.apply(next))) {
            set(place, next);
            byTime.move(place, timeOf.applyAsLong(next));
            return true;
        }
        clear(place);
        if (next != null) {
            add(next, hash, timeOf.applyAsLong(next));
        }
        return true;
    }

    private void add(V value, int hash, long time) {
        int place = takePlace();
        set(place, value);
        byId.add(place, hash);
        byTime.add(place, time);
        List<String> keys = keysOf.apply(value);
        for (int i = 0; i < keys.size(); i++) {
            byKey.get(i).add(place, keys.get(i).hashCode());
        }
    }

    private void set(int place, V value) {
        values.set(place, value);
        if (place / BLOCK_SIZE == changed.length) {
            changed = Arrays.copyOf(changed, 2 * changed.length);
        }
        changed[place / BLOCK_SIZE] |= 1L << (place % BLOCK_SIZE);
    }

    private int takePlace() {
        int place = places.first(FREE);
        if (place == NONE) {
            place = values.size();
            values.add(null);
        }
        places.remove(place);
        places.add(place, TAKEN);
        size++;
        return place;
    }

    public void remove(String id) {
        clear(placeOf(id, hashOf(id)));
    }

    /** Removes the one that was put longest ago. */
    public V removeOldest() {
        int place = places.oldest(TAKEN);
        V oldest = at(place);
        clear(place);
        return oldest;
    }

    private void clear(int place) {
        if (place != NONE) {
            values.set(place, null);
            byId.remove(place);
            byTime.remove(place);
            byKey.forEach(chains -> chains.remove(place));
            places.remove(place);
            places.add(place, FREE);
            size--;
        }
    }

    /** Those that have this key at this position among their keys, the newest first. */
    public List<V> withKey(int position, String key) {
        List<V> found = new ArrayList<>();
        IntHashChains chains = byKey.get(position);
        for (int place = chains.first(key.hashCode()); place != NONE; place = chains.after(place, key.hashCode())) {
            if (keysOf.apply(at(place)).get(position).equals(key)) {
                found.add(at(place));
            }
        }
        return found;
    }

    /** Some of those whose time has come; empty only if there is none. */
    public List<V> due(long now, int most) {
        List<V> due = new ArrayList<>();
        byTime.due(now, most).forEach(place -> due.add(at(place)));
        return due;
    }

    /** A copy. */
    public List<V> all() {
        List<V> all = new ArrayList<>(size);
        for (V value : values) {
            if (value != null) {
                all.add(value);
            }
        }
        return all;
    }

    public int blocks() {
        return (values.size() - 1) / BLOCK_SIZE + 1;
    }

    public List<V> inBlock(int block) {
        return inBlock(block, -1L);
    }

    /** Those of the block that have been put since the last call. */
    public List<V> takeChanged(int block) {
        long offsets = changed[block];
        changed[block] = 0;
        return offsets == 0 ? List.of() : inBlock(block, offsets);
    }

    private List<V> inBlock(int block, long offsets) {
        List<V> found = new ArrayList<>();
        for (int place = block * BLOCK_SIZE; place < Math.min((block + 1) * BLOCK_SIZE, values.size()); place++) {
            if ((offsets & (1L << (place % BLOCK_SIZE))) != 0 && values.get(place) != null) {
                found.add(at(place));
            }
        }
        return found;
    }

    public int size() {
        return size;
    }

    /** The newest with this key that meets the condition. It looks at no more than {@code most} of them. */
    public @Nullable V newestWithKey(int position, String key, int most, Predicate<V> condition) {
        IntHashChains chains = byKey.get(position);
        int place = chains.first(key.hashCode());
        for (int seen = 0; place != NONE && seen < most; seen++) {
            if (condition.test(at(place))
                    && keysOf.apply(at(place)).get(position).equals(key)) {
                return at(place);
            }
            place = chains.after(place, key.hashCode());
        }
        return null;
    }

    /** Does nothing if the id is not here. */
    public void setTime(String id, long time) {
        int place = placeOf(id, hashOf(id));
        if (place != NONE) {
            byTime.move(place, time);
        }
    }
}
