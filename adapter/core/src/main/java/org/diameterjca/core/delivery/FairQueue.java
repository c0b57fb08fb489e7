package org.diameterjca.core.delivery;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.IntrusiveHashTable;
import org.jspecify.annotations.Nullable;

/**
 * Fair queueing with session order. The sources take turns, and the longest one loses a request when the queue is full.
 * A request is ready only when no earlier one of its session waits or runs. Its user must lock it.
 */
final class FairQueue<H> {
    /** Sources with nothing waiting are kept up to this number, so that one request at a time allocates none. */
    private static final int MAX_EMPTY_SOURCES = 1024;

    private final int capacity;
    private final Map<String, SourceQueue<H>> sources = new HashMap<>();
    private final Queue<SourceQueue<H>> round = new ArrayDeque<>();

    /** The last request of each session. */
    private final IntrusiveHashTable<QueuedRequest<H>> sessions = new IntrusiveHashTable<>();

    private @Nullable SourceQueue<H> lastUsed;

    /** The longest as of its last request. A source that floods soon corrects it. */
    private @Nullable SourceQueue<H> longest;

    private long lastNumber;
    private int size;
    private int ready;
    private int busySources;

    FairQueue(int capacity) {
        this.capacity = capacity;
    }

    int size() {
        return size;
    }

    int ready() {
        return ready;
    }

    /** Returns what a full queue has shed, which may be this request. */
    @Nullable
    QueuedRequest<H> add(QueuedRequest<H> request) {
        request.number = ++lastNumber;
        if (request.key() != 0) {
            QueuedRequest<H> last = sessions.get(request.key());
            if (last != null) {
                sessions.remove(last);
                last.later = request;
                request.earlier = last;
                request.blocked = true;
            }
            sessions.add(request);
        }
        SourceQueue<H> source = sourceOf(request.transaction.source().shareKey());
        enter(source, request);
        if (longest == null || source.size() >= longest.size()) {
            longest = source;
        }
        return size > capacity ? drop(longest.leastImportant()) : null;
    }

    /** How full the queue is for the source of the last request, from 0 to 1. One below its fair share has room. */
    double fillForLastSource() {
        return Math.min(size, (long) Objects.requireNonNull(lastUsed).size() * busySources) / (double) capacity;
    }

    private SourceQueue<H> sourceOf(String key) {
        if (lastUsed == null || !lastUsed.key.equals(key)) {
            if (sources.size() > 2 * busySources + MAX_EMPTY_SOURCES) {
                sources.values().removeIf(source -> source.size() == 0);
            }
            lastUsed = sources.computeIfAbsent(key, SourceQueue::new);
        }
        return lastUsed;
    }

    private void enter(SourceQueue<H> source, QueuedRequest<H> request) {
        busySources += source.size() == 0 ? 1 : 0;
        source.add(request);
        size++;
        if (!request.blocked) {
            ready++;
            if (!source.inRound) {
                source.inRound = true;
                round.add(source);
            }
        }
    }

    private SourceQueue<H> leave(QueuedRequest<H> request) {
        SourceQueue<H> source = Objects.requireNonNull(request.source);
        source.remove(request);
        size--;
        ready -= request.blocked ? 0 : 1;
        busySources -= source.size() == 0 ? 1 : 0;
        return source;
    }

    private QueuedRequest<H> drop(QueuedRequest<H> request) {
        take(request);
        release(request);
        return request;
    }

    private void take(QueuedRequest<H> request) {
        SourceQueue<H> source = leave(request);
        if (source.size() == 0) {
            source.onEmpty();
        }
    }

    /** Moves the next requests of one handler to the empty batch. Some request must be ready. */
    void takeBatch(List<QueuedRequest<H>> batch) {
        DeliveryTarget<H> target = null;
        while (ready > 0 && (target == null || batch.size() < target.batchLimit())) {
            SourceQueue<H> source = round.element();
            if (source.hasReady()) {
                QueuedRequest<H> request = source.nextReady();
                if (target != null && !target.equals(request.target)) {
                    return;
                }
                target = request.target;
                takeWithSession(request, batch);
            }
            round.remove();
            source.inRound = source.hasReady() && round.add(source);
        }
    }

    private void takeWithSession(QueuedRequest<H> first, List<QueuedRequest<H>> batch) {
        DeliveryTarget<H> target = first.target;
        QueuedRequest<H> request = first;
        do {
            take(request);
            batch.add(request);
            request = request.later;
        } while (target.joinsSession
                && request != null
                && target.equals(request.target)
                && batch.size() < target.batchLimit());
    }

    /** Takes a request that no longer waits out of its session, whose next one may then be ready. */
    void release(QueuedRequest<H> request) {
        QueuedRequest<H> earlier = request.earlier;
        QueuedRequest<H> later = request.later;
        request.earlier = null;
        request.later = null;
        if (earlier != null) {
            earlier.later = later;
        }
        if (later != null) {
            later.earlier = earlier;
            if (earlier == null && later.source != null) {
                SourceQueue<H> source = leave(later);
                later.blocked = false;
                enter(source, later);
            }
        } else if (request.key() != 0) {
            sessions.remove(request);
            if (earlier != null) {
                sessions.add(earlier);
            }
        }
    }

    /** A request of an overloaded source, and that source's delay as a share of the target. */
    record Delay(InboundTransaction oldest, double share) {}

    /** Takes out what has waited longer than the target in an overloaded source. */
    void expire(long now, long target, List<QueuedRequest<H>> expired, List<Delay> delays) {
        for (SourceQueue<H> source : sources.values()) {
            source.review(now, target);
            if (source.isOverloaded() && source.size() > 0) {
                delays.add(new Delay(source.oldest().transaction, Math.min(1, source.delay(now) / (double) target)));
                while (source.delay(now) > target) {
                    expired.add(drop(source.oldest()));
                }
            }
        }
    }

    /** Takes out all that waits, in the order of arrival. */
    List<QueuedRequest<H>> drain() {
        List<QueuedRequest<H>> all = new ArrayList<>(size);
        for (SourceQueue<H> source : sources.values()) {
            while (source.size() > 0) {
                all.add(drop(source.oldest()));
            }
        }
        all.sort(Comparator.comparingLong(request -> request.number));
        return all;
    }
}
