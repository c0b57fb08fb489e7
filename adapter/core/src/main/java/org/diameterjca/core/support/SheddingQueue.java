package org.diameterjca.core.support;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** First in, first out, but it can also give up its least important item at once. Its user must lock it. */
final class SheddingQueue<T> {
    static final int LOWEST_PRIORITY = 15;

    private record Entry<T>(T item, long number) {}

    private final List<Deque<Entry<T>>> byPriority = Stream.<Deque<Entry<T>>>generate(ArrayDeque::new)
            .limit(LOWEST_PRIORITY + 1)
            .toList();
    private final AtomicInteger size = new AtomicInteger();

    /** A bit for each priority that has items. */
    private int occupied;

    private long lastNumber;

    /** This alone needs no lock. */
    int size() {
        return size.getOpaque();
    }

    boolean isEmpty() {
        return occupied == 0;
    }

    void add(T item, int priority) {
        byPriority.get(priority).add(new Entry<>(item, ++lastNumber));
        occupied |= 1 << priority;
        size.setOpaque(size() + 1);
    }

    /** The oldest. */
    T remove() {
        int oldest = Integer.numberOfTrailingZeros(occupied);
        for (int rest = occupied & (occupied - 1); rest != 0; rest &= rest - 1) {
            int other = Integer.numberOfTrailingZeros(rest);
            if (byPriority.get(other).element().number()
                    < byPriority.get(oldest).element().number()) {
                oldest = other;
            }
        }
        return removed(byPriority.get(oldest).removeFirst(), oldest);
    }

    /** The newest of the lowest priority. */
    T removeLeastImportant() {
        int lowest = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(occupied);
        return removed(byPriority.get(lowest).removeLast(), lowest);
    }

    private T removed(Entry<T> entry, int priority) {
        if (byPriority.get(priority).isEmpty()) {
            occupied &= ~(1 << priority);
        }
        size.setOpaque(size() - 1);
        return entry.item();
    }
}
