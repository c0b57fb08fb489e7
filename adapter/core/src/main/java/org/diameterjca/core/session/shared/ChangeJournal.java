package org.diameterjca.core.session.shared;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.FailureDetector;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.cluster.ValueFormat;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.support.Log;

/**
 * Carries each member's changes to the others' indexes. A member writes its changes in batches to a ring of entries of
 * its own, so their cost doesn't grow with the number of sessions. What a member misses, its next scan finds. Any
 * thread may use it.
 */
final class ChangeJournal {
    static final String PREFIX = "journal/";
    private static final Log LOG = new Log("cluster");
    private static final Duration LEAST_GAP = Duration.ofMillis(20);
    private static final int SLOTS = 1024;
    private static final int READ_AHEAD = 8;
    private static final int MAX_CHANGES_EACH = 4096;

    private final KeyValueStore store;
    private final FailureDetector members;
    private final MemberIndex index;
    private final SessionContext upkeep;
    private final Queue<IndexedSession> unwritten = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean writing = new AtomicBoolean();
    private final AtomicBoolean missedChanges = new AtomicBoolean();
    /** The number of the last entry that was read, by member. */
    private final Map<String, Long> positions = new ConcurrentHashMap<>();

    private volatile long lastWritten;

    ChangeJournal(KeyValueStore store, FailureDetector members, MemberIndex index, SessionContext upkeep) {
        this.store = store;
        this.members = members;
        this.index = index;
        this.upkeep = upkeep;
    }

    private static String keyOf(String member, long number) {
        return PREFIX + member + "/" + number % SLOTS;
    }

    long position() {
        return lastWritten;
    }

    /** A lone change is written at once, and those that follow it wait for a common write. */
    void add(IndexedSession change) {
        unwritten.add(change);
        if (!writing.get() && writing.compareAndSet(false, true)) {
            upkeep.background().execute(this::write);
        }
    }

    private void write() {
        if (unwritten.isEmpty()) {
            writing.set(false);
            if (unwritten.isEmpty() || !writing.compareAndSet(false, true)) {
                return;
            }
        }
        List<IndexedSession> changes = Stream.generate(unwritten::poll)
                .takeWhile(Objects::nonNull)
                .limit(MAX_CHANGES_EACH)
                .toList();
        long number = lastWritten + 1;
        List<Object> fields = new ArrayList<>(List.of(number));
        changes.forEach(change -> fields.addAll(change.fields()));
        Duration gap = LEAST_GAP;
        try {
            store.put(keyOf(members.id(), number), ValueFormat.write(fields));
            lastWritten = number;
        } catch (SessionStoreException e) {
            LOG.debug("The cluster's change journal could not be written. " + e.getMessage());
            unwritten.addAll(changes);
            gap = FailureDetector.BEAT;
        }
        upkeep.later(gap, this::write);
    }

    /** Notes where the journals of new members stand. A scan that begins after this finds all that came before. */
    void follow() {
        Map<String, Long> current = members.journalPositions();
        positions.keySet().retainAll(current.keySet());
        current.forEach(positions::putIfAbsent);
    }

    /** Brings the index up to date. */
    void read() {
        boolean more = !positions.isEmpty();
        while (more) {
            Map<String, Long> from = Map.copyOf(positions);
            Set<String> keys = new HashSet<>();
            from.forEach((member, last) -> LongStream.rangeClosed(last + 1, last + READ_AHEAD)
                    .forEach(number -> keys.add(keyOf(member, number))));
            Map<String, String> values = store.getAll(keys);
            more = false;
            for (Map.Entry<String, Long> position : from.entrySet()) {
                more |= apply(position.getKey(), position.getValue(), values);
            }
        }
    }

    /** Returns whether the member may have written more. */
    private boolean apply(String member, long last, Map<String, String> values) {
        for (long number = last + 1; number <= last + READ_AHEAD; number++) {
            String key = keyOf(member, number);
            String value = values.get(key);
            long expected = number;
            long found = value == null ? 0 : ValueFormat.read(key, value, fields -> apply(fields, member, expected));
            if (found < expected) {
                return false;
            }
            positions.computeIfPresent(member, (same, known) -> Math.max(known, found));
            if (found > expected) {
                missedChanges.set(true);
                return true;
            }
        }
        return true;
    }

    private long apply(ValueFormat fields, String member, long expected) {
        long number = fields.number();
        while (number >= expected && fields.hasMore()) {
            index.note(IndexedSession.read(fields, member));
        }
        return number;
    }

    /** True once after changes were overwritten before this member had read them. */
    boolean takeMissedChanges() {
        members.journalPositions()
                .forEach((member, written) -> positions.computeIfPresent(member, (same, read) -> {
                    // An entry that a grid has lost would otherwise hold the reader up until the ring comes round.
                    boolean stuck = written - read > SLOTS / 4;
                    missedChanges.compareAndSet(false, stuck);
                    return stuck ? written : read;
                }));
        return missedChanges.getAndSet(false);
    }
}
