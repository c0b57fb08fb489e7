package org.diameterjca.core.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * An index of entries by the millisecond in which they expire. Entries that are close in time share a chain, because a
 * tree of a million entries would miss the processor's cache at most of its levels.
 */
final class ExpiryIndex {
    private static final int SLOT_BITS = 9;

    /** Half a second, and how many places are due in it. */
    private static final class Slot {
        final long number;
        int places;

        Slot(long number) {
            this.number = number;
        }
    }

    private final Map<Long, Slot> slots = new TreeMap<>();
    private final IntHashChains chains = new IntHashChains();
    private long[] times = new long[4];

    /** Sessions come and go in the order of their times, so this spares most searches of the tree. */
    private Slot lastUsed = new Slot(0);

    void add(int place, long time) {
        if (place >= times.length) {
            times = Arrays.copyOf(times, 2 * place);
        }
        times[place] = time;
        slot(slotOf(place)).places++;
        chains.add(place, Long.hashCode(slotOf(place)));
    }

    void remove(int place) {
        if (--slot(slotOf(place)).places == 0) {
            slots.remove(slotOf(place));
        }
        chains.remove(place);
    }

    void move(int place, long time) {
        if (time != times[place]) {
            remove(place);
            add(place, time);
        }
    }

    private Slot slot(long number) {
        if (lastUsed.number != number || lastUsed.places == 0) {
            lastUsed = slots.computeIfAbsent(number, Slot::new);
        }
        return lastUsed;
    }

    long timeOf(int place) {
        return times[place];
    }

    private long slotOf(int place) {
        return times[place] >> SLOT_BITS;
    }

    /** Some of those whose time has come; empty only if there is none. */
    List<Integer> due(long now, int most) {
        List<Integer> places = new ArrayList<>();
        for (long slot : slots.keySet()) {
            if (slot > now >> SLOT_BITS || places.size() == most) {
                break;
            }
            int hash = Long.hashCode(slot);
            for (int place = chains.first(hash);
                    place != IntHashChains.NONE && places.size() < most;
                    place = chains.after(place, hash)) {
                if (slotOf(place) == slot && times[place] <= now) {
                    places.add(place);
                }
            }
        }
        return places;
    }
}
