package org.diameterjca.core.delivery;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.diameterjca.core.overload.DrmpPriority;
import org.jspecify.annotations.Nullable;

/**
 * The waiting requests of one peer or RADIUS client, and whether they stand in an overload. Like CoDel (RFC 8289), it
 * tells an overload from a burst by how long the delay has stayed above its target. The queue's lock guards it.
 */
final class SourceQueue<H> {
    /** So many times the target, the delay must stay above it for an overload to begin, or below for one to end. */
    private static final int INTERVAL_IN_TARGETS = 3;

    private static final int PRIORITIES = DrmpPriority.COUNT;
    private static final int READY_LISTS = (1 << PRIORITIES) - 1;

    final String key;

    /** Whether it is in the round of the sources that have a request ready. */
    boolean inRound;

    // A list for each priority, in the order of arrival: first those that are ready, then those that are blocked.
    private final List<@Nullable QueuedRequest<H>> heads = new ArrayList<>(Collections.nCopies(2 * PRIORITIES, null));
    private final List<@Nullable QueuedRequest<H>> tails = new ArrayList<>(heads);

    /** A bit for each list that has requests. */
    private int occupied;

    private int size;
    private boolean overloaded;
    private boolean late;
    private long changedAt;

    SourceQueue(String key) {
        this.key = key;
    }

    int size() {
        return size;
    }

    boolean hasReady() {
        return (occupied & READY_LISTS) != 0;
    }

    boolean isOverloaded() {
        return overloaded;
    }

    private static int listOf(QueuedRequest<?> request) {
        return request.priority + (request.blocked ? PRIORITIES : 0);
    }

    /** A new request goes to the end. One that its session has let go is older than most, so it looks from the head. */
    void add(QueuedRequest<H> request) {
        int list = listOf(request);
        QueuedRequest<H> before = tails.get(list);
        QueuedRequest<H> after = null;
        if (before != null && before.number > request.number) {
            after = Objects.requireNonNull(heads.get(list));
            while (after.number < request.number) {
                after = Objects.requireNonNull(after.next);
            }
            before = after.previous;
        }
        join(list, before, request);
        join(list, request, after);
        request.source = this;
        occupied |= 1 << list;
        size++;
    }

    void remove(QueuedRequest<H> request) {
        int list = listOf(request);
        join(list, request.previous, request.next);
        request.previous = null;
        request.next = null;
        request.source = null;
        if (heads.get(list) == null) {
            occupied &= ~(1 << list);
        }
        size--;
    }

    private void join(int list, @Nullable QueuedRequest<H> before, @Nullable QueuedRequest<H> after) {
        if (before == null) {
            heads.set(list, after);
        } else {
            before.next = after;
        }
        if (after == null) {
            tails.set(list, before);
        } else {
            after.previous = before;
        }
    }

    /** The oldest that is ready. In an overload, the highest priority comes first (RFC 7944 section 8). */
    QueuedRequest<H> nextReady() {
        int ready = occupied & READY_LISTS;
        return oldestIn(overloaded ? Integer.lowestOneBit(ready) : ready);
    }

    QueuedRequest<H> oldest() {
        return oldestIn(occupied);
    }

    private QueuedRequest<H> oldestIn(int lists) {
        QueuedRequest<H> oldest = null;
        for (int rest = lists; rest != 0; rest &= rest - 1) {
            QueuedRequest<H> head = Objects.requireNonNull(heads.get(Integer.numberOfTrailingZeros(rest)));
            oldest = oldest == null || head.number < oldest.number ? head : oldest;
        }
        return Objects.requireNonNull(oldest);
    }

    /** The newest of the lowest priority. */
    QueuedRequest<H> leastImportant() {
        int lowest =
                Integer.SIZE - 1 - Integer.numberOfLeadingZeros((occupied | occupied >>> PRIORITIES) & READY_LISTS);
        QueuedRequest<H> ready = tails.get(lowest);
        QueuedRequest<H> blocked = tails.get(lowest + PRIORITIES);
        return Objects.requireNonNull(
                ready == null || (blocked != null && blocked.number > ready.number) ? blocked : ready);
    }

    /** How long its oldest request has waited. */
    long delay(long now) {
        return size == 0 ? 0 : now - oldest().transaction.arrival();
    }

    /** Decides whether it stands in an overload now. Call it often while requests wait. */
    void review(long now, long target) {
        boolean lateNow = delay(now) > target;
        long interval = INTERVAL_IN_TARGETS * target;
        if (overloaded && now - changedAt >= interval) {
            overloaded = false;
            late = false;
        }
        if (lateNow && (overloaded || !late)) {
            changedAt = now;
        } else if (lateNow && now - changedAt >= interval) {
            overloaded = true;
            changedAt = now;
        }
        late = lateNow;
    }

    /** No review comes while nothing waits, so the next request must not count as late since the last one. */
    void onEmpty() {
        late = false;
    }
}
