package org.diameterjca.jcache.cluster;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Log;
import org.diameterjca.jcache.cluster.GridEntry.IndexItem;
import org.diameterjca.jcache.grid.FailureDetector;
import org.diameterjca.jcache.grid.Grid;
import org.diameterjca.jcache.grid.GridLists;

/** Finds sessions on the grid by lists of their digests. An index has many lanes, which keeps each list short. */
final class GridIndex {
    /** By then a write that filed an item has stored its session, or never will. */
    static final long SETTLING_SECONDS = 300;

    private static final Log LOG = new Log("cluster");
    private static final int BATCH = 256;

    private final Grid grid;
    private final GridLists lists;
    private final FailureDetector members;
    private final AtomicLong lastWrite;

    GridIndex(Grid grid, FailureDetector members, RandomGenerator random) {
        this.grid = grid;
        this.lists = new GridLists(grid);
        this.members = members;
        this.lastWrite = new AtomicLong(random.nextLong() >>> 24);
    }

    /** The second, and a number that no other write of this session has in it. */
    String nextStamp() {
        return Long.toString(members.now() / 1000, Character.MAX_RADIX) + "."
                + Long.toString(lastWrite.incrementAndGet(), Character.MAX_RADIX);
    }

    /** False if the list is full. */
    boolean add(IndexItem indexItem) {
        return lists.add(indexItem.key(), indexItem.item());
    }

    /** What a failure leaves behind is stale, and goes when it is next read. */
    void tidy(Stream<IndexItem> stale) {
        try {
            stale.forEach(indexItem -> lists.remove(indexItem.key(), Set.of(indexItem.item())));
        } catch (SessionStoreException e) {
            LOG.debug("An index keeps a stale item. " + e.getMessage());
        }
    }

    /** Gives the sessions in these lanes of the index to the visitor, while it returns true. */
    void visit(String index, IntStream lanes, Predicate<StoredSession> visitor) {
        Iterator<String> keys = lanes.mapToObj(lane -> index + lane).iterator();
        while (keys.hasNext()) {
            Iterator<IndexItem> indexItems = lists.getAll(batchOf(keys)).entrySet().stream()
                    .flatMap(list -> list.getValue().stream().map(item -> new IndexItem(list.getKey(), item)))
                    .iterator();
            while (indexItems.hasNext()) {
                if (!sessionsOf(batchOf(indexItems)).stream().allMatch(visitor)) {
                    return;
                }
            }
        }
    }

    private static <T> Set<T> batchOf(Iterator<T> all) {
        Set<T> batch = new HashSet<>();
        while (all.hasNext() && batch.size() < BATCH) {
            batch.add(all.next());
        }
        return batch;
    }

    private List<StoredSession> sessionsOf(Set<IndexItem> indexItems) {
        Map<String, String> values = grid.getAll(indexItems.stream()
                .map(indexItem -> GridEntry.keyOf(partOf(indexItem, 0)))
                .collect(Collectors.toSet()));
        List<StoredSession> sessions = new ArrayList<>();
        List<IndexItem> stale = new ArrayList<>();
        for (IndexItem indexItem : indexItems) {
            try {
                String digest = partOf(indexItem, 0);
                String value = values.get(GridEntry.keyOf(digest));
                GridEntry entry = value == null ? null : GridEntry.parse(digest, value);
                if (entry != null && entry.indexItems().contains(indexItem)) {
                    sessions.add(entry.session());
                } else if (Long.parseLong(partOf(indexItem, 1), Character.MAX_RADIX) + SETTLING_SECONDS
                        <= members.now() / 1000) {
                    stale.add(indexItem);
                }
            } catch (SessionStoreException | NumberFormatException unreadable) {
                LOG.warning("An item of " + indexItem.key() + " is passed over. " + unreadable.getMessage());
            }
        }
        tidy(stale.stream());
        return sessions;
    }

    /** An item is the digest, the stamp's second and the stamp's number, with dots between. */
    private static String partOf(IndexItem indexItem, int part) {
        String[] parts = indexItem.item().split("\\.", -1);
        return part < parts.length ? parts[part] : "";
    }
}
