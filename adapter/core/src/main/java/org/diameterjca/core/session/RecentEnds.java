package org.diameterjca.core.session;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.jspecify.annotations.Nullable;

/**
 * The sessions that have ended lately, so that a late record doesn't bring one back. It is a cache of hashes of their
 * ids: a later end may displace one, and another id may have the same hash. Any thread may use it.
 */
final class RecentEnds {
    private static final int BITS = 18;

    private volatile @Nullable AtomicIntegerArray hashes;

    private static int slotOf(String id) {
        return (id.hashCode() * 0x9e3779b9) >>> (Integer.SIZE - BITS);
    }

    void add(String id) {
        AtomicIntegerArray table = hashes;
        (table != null ? table : allocate()).lazySet(slotOf(id), id.hashCode());
    }

    /** A node that never ends a session, such as a client, needs no table. */
    private synchronized AtomicIntegerArray allocate() {
        AtomicIntegerArray table = Objects.requireNonNullElseGet(hashes, () -> new AtomicIntegerArray(1 << BITS));
        hashes = table;
        return table;
    }

    boolean contains(String id) {
        AtomicIntegerArray table = hashes;
        return table != null && table.get(slotOf(id)) == id.hashCode();
    }
}
