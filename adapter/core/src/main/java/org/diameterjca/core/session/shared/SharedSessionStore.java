package org.diameterjca.core.session.shared;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.FailureDetector;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Sessions in a key-value store. Each is one entry, which is changed by compare-and-set, and each member has the
 * indexes and timers in its own memory. So a login, its STR and the removal of its remains are one call each. After a
 * call has failed, others fail at once until a heartbeat succeeds.
 */
final class SharedSessionStore implements SessionStore {
    private static final Log LOG = new Log("cluster");
    private static final int BATCH = 256;

    private final KeyValueStore store;
    private final FailureDetector members;
    private final MemberIndex index;
    private final ChangeJournal journal;
    private final NodeConfig config;
    private volatile @Nullable String outage;
    private volatile boolean loaded;

    SharedSessionStore(
            KeyValueStore store, FailureDetector members, MemberIndex index, ChangeJournal journal, NodeConfig config) {
        this.store = store;
        this.members = members;
        this.index = index;
        this.journal = journal;
        this.config = config;
    }

    /** With null, the store is available again. */
    void setOutage(@Nullable String cause) {
        outage = cause;
    }

    /** The first scan has filled the index. */
    void markLoaded() {
        loaded = true;
    }

    @Override
    public boolean isAvailable() {
        return outage == null && members.hasJoined();
    }

    private <T> T call(Supplier<T> operation) {
        if (!isAvailable()) {
            throw new SessionStoreException(
                    Objects.requireNonNullElse(outage, "This member has not joined the cluster yet"), null);
        }
        try {
            return operation.get();
        } catch (SessionStoreException e) {
            outage = String.valueOf(e.getMessage());
            throw e;
        }
    }

    @Override
    public boolean mayHave(String id) {
        return index.get(id) != null || (!loaded && isAvailable());
    }

    @Override
    public @Nullable StoredSession get(String id) {
        return sessionIn(id, read(id));
    }

    @Override
    public @Nullable StoredSession lastSeen(String id) {
        String own = ownValueOf(id);
        return sessionIn(id, own != null && isAvailable() ? own : read(id));
    }

    private @Nullable String ownValueOf(String id) {
        IndexedSession indexed = index.get(id);
        return indexed == null ? null : indexed.value();
    }

    private static @Nullable StoredSession sessionIn(String id, @Nullable String value) {
        return value == null ? null : parse(id, value).session();
    }

    private static SessionEntry parse(String id, String value) {
        return SessionEntry.parse(SessionEntry.keyOf(id), value);
    }

    /** The member that last changed the session, or empty. */
    String writerOf(String id) {
        IndexedSession indexed = index.get(id);
        return indexed == null ? "" : indexed.writer();
    }

    private @Nullable String read(String id) {
        IndexedSession known = index.get(id);
        return reconcile(id, known, call(() -> store.get(SessionEntry.keyOf(id))));
    }

    /**
     * Brings the index and the store into agreement, and returns the value that holds.
     *
     * @param known what the index had before the value was read
     */
    @Nullable
    String reconcile(String id, @Nullable IndexedSession known, @Nullable String value) {
        if (value == null) {
            if (known != null) {
                index.drop(known);
            }
            return null;
        }
        SessionEntry entry = parse(id, value);
        if (known != null
                && known.value() != null
                && known.kind() != IndexedSession.Kind.LOGGING_IN
                && entry.version() < known.version()) {
            // The merge of a split grid has put an old value in place of ours.
            store.replace(SessionEntry.keyOf(id), value, known.value());
            return known.value();
        }
        boolean own = entry.writer().equals(members.id());
        IndexedSession indexed = IndexedSession.of(entry, own ? value : null);
        if (index.note(indexed) && own) {
            journal.add(indexed);
        }
        return value;
    }

    @Override
    public Outcome replace(String id, @Nullable StoredSession expected, @Nullable StoredSession next) {
        String value = expected == null ? null : ownValueOf(id);
        SessionEntry old = value == null ? null : parse(id, value);
        if (expected != null && (old == null || !old.session().equals(expected))) {
            value = read(id);
            old = value == null ? null : parse(id, value);
        }
        if (!Objects.equals(old == null ? null : old.session(), expected)) {
            return Outcome.CONFLICT;
        }
        IndexedSession.Kind kind = IndexedSession.kindOf(next);
        if (kind != IndexedSession.kindOf(expected) && isFull(kind)) {
            return Outcome.FULL;
        }
        long version = versionAfter(old);
        return write(id, value, next == null ? null : new SessionEntry(next, members.id(), version), version)
                ? Outcome.DONE
                : Outcome.CONFLICT;
    }

    private long versionAfter(@Nullable SessionEntry old) {
        return Math.max(members.now(), old == null ? 0 : old.version() + 1);
    }

    private boolean isFull(IndexedSession.Kind kind) {
        return switch (kind) {
            case OPEN -> index.count(kind) >= config.get(SessionSettings.MAX_SESSIONS);
            case LOGGING_IN -> index.count(kind) >= config.get(SessionSettings.MAX_UNFINISHED_LOGINS);
            default -> false;
        };
    }

    private boolean write(String id, @Nullable String expected, @Nullable SessionEntry entry, long version) {
        String next = entry == null ? null : entry.format();
        try {
            if (!call(() -> store.replace(SessionEntry.keyOf(id), expected, next))) {
                // See KeyValueStore.replace: it may have been our own write that stood in the way.
                return Objects.equals(read(id), next) && next != null;
            }
        } catch (SessionStoreException e) {
            // The write may have taken effect, so a timer reads the entry later.
            if (expected == null) {
                index.note(IndexedSession.absent(id, members.id(), 0, members.now() + MemberIndex.RETRY_MILLIS));
            }
            throw e;
        }
        noteOwn(
                entry == null
                        ? IndexedSession.absent(id, members.id(), version, StoredSession.NEVER)
                        : IndexedSession.of(entry, next));
        return true;
    }

    private void noteOwn(IndexedSession change) {
        index.note(change);
        journal.add(change);
    }

    /** Removes in one call those that this member has written last, and returns the ids of the removed ones. */
    Set<String> removeOwn(List<StoredSession> sessions) {
        Map<String, String> values = new HashMap<>();
        Map<String, SessionEntry> entries = new HashMap<>();
        for (StoredSession session : sessions) {
            String value = ownValueOf(session.id());
            SessionEntry entry = value == null ? null : parse(session.id(), value);
            if (entry != null && entry.session().equals(session)) {
                String key = SessionEntry.keyOf(session.id());
                values.put(key, value);
                entries.put(key, entry);
            }
        }
        Set<String> ids = new HashSet<>();
        for (String key : values.isEmpty() ? Set.<String>of() : call(() -> store.removeAll(values))) {
            SessionEntry old = Objects.requireNonNull(entries.get(key));
            String id = old.session().id();
            noteOwn(IndexedSession.absent(id, members.id(), versionAfter(old), StoredSession.NEVER));
            ids.add(id);
        }
        return ids;
    }

    @Override
    public List<StoredSession> find(SessionQuery query) {
        catchUp();
        return query.select(readAll(index.find(query)).stream());
    }

    @Override
    public List<StoredSession> ofClientBefore(String host, long stateId) {
        catchUp();
        return readAll(index.ofClient(host).stream()
                .filter(indexed -> indexed.stateId() != stateId)
                .toList());
    }

    private void catchUp() {
        call(() -> {
            journal.read();
            return true;
        });
        if (!loaded) {
            throw new SessionStoreException("This member is still reading the stored sessions", null);
        }
    }

    private List<StoredSession> readAll(List<IndexedSession> indexedSessions) {
        List<StoredSession> sessions = new ArrayList<>();
        for (int from = 0; from < indexedSessions.size(); from += BATCH) {
            Map<String, IndexedSession> byKey = new HashMap<>();
            indexedSessions
                    .subList(from, Math.min(indexedSessions.size(), from + BATCH))
                    .forEach(indexed -> byKey.put(SessionEntry.keyOf(indexed.id()), indexed));
            Map<String, String> values = call(() -> store.getAll(byKey.keySet()));
            byKey.forEach((key, indexed) -> {
                try {
                    Optional.ofNullable(sessionIn(indexed.id(), reconcile(indexed.id(), indexed, values.get(key))))
                            .ifPresent(sessions::add);
                } catch (SessionStoreException unreadable) {
                    LOG.warning("Skipped a stored session that can't be read. " + unreadable.getMessage());
                }
            });
        }
        return sessions;
    }

    /** Unlike in one process, a session that the caller leaves as it is comes again only after a while. */
    @Override
    public List<StoredSession> due(long now) {
        List<StoredSession> sessions = new ArrayList<>();
        while (sessions.isEmpty() && isAvailable()) {
            List<IndexedSession> due = index.takeDue(now, BATCH);
            if (due.isEmpty()) {
                break;
            }
            List<IndexedSession> unread = new ArrayList<>();
            for (IndexedSession indexed : due) {
                if (!isOurTimer(indexed)) {
                    continue;
                }
                if (indexed.value() == null) {
                    unread.add(indexed);
                } else {
                    sessions.add(parse(indexed.id(), indexed.value()).session());
                }
            }
            sessions.addAll(readAll(unread));
            sessions.removeIf(session -> session.due() > now);
        }
        return sessions;
    }

    /**
     * A timer is its writer's, unless that has departed or has no bean to tell. The other timers are shared by hash.
     */
    private boolean isOurTimer(IndexedSession indexed) {
        List<String> sweepers = members.sweepers();
        boolean needsNoBean =
                indexed.kind() != IndexedSession.Kind.OPEN && indexed.kind() != IndexedSession.Kind.HANDED_OVER;
        String owner = (needsNoBean ? members.isMember(indexed.writer()) : sweepers.contains(indexed.writer()))
                ? indexed.writer()
                : sweepers.get(Math.floorMod(indexed.id().hashCode(), sweepers.size()));
        return owner.equals(members.id());
    }

    /** Whether so many ended sessions are remembered that they must go, even if a merge could then bring one back. */
    boolean hasTooManyEnded() {
        return index.count(IndexedSession.Kind.ENDED) > Math.max(config.get(SessionSettings.MAX_SESSIONS) / 4, BATCH);
    }

    @Override
    public int size() {
        return index.count(IndexedSession.Kind.OPEN) + index.count(IndexedSession.Kind.LOGGING_IN);
    }
}
