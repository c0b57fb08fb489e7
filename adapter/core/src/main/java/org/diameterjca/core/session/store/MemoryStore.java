package org.diameterjca.core.session.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.core.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/** Sessions in this process. They are spread over shards, so that no lock is held for long, even to grow a table. */
public final class MemoryStore implements SessionStore {
    /** With 64 shards a request waits less behind a large sweep, but logins are 2 to 4% slower at all times. */
    private static final int SHARD_BITS = 4;

    private static final int DUE_PER_SHARD = 64;
    private static final int OCTETS_PER_SESSION = 320;
    private static final int OCTETS_PER_ATTRIBUTE = 96;
    private static final long OCTETS_FOR_THE_REST = 64 << 20;

    private final List<MemoryStoreShard> shards =
            Stream.generate(MemoryStoreShard::new).limit(1 << SHARD_BITS).toList();
    private final Quota sessions;
    private final Quota unfinishedLogins;

    /** Bounded in number, and in octets for a heap that is too small for that number. */
    private record Quota(int places, AtomicInteger count, MemoryBudget memory) {
        Quota(int places, long octets) {
            this(places, new AtomicInteger(), new MemoryBudget(octets));
        }

        boolean tryTake(int newPlaces, long octets) {
            if ((newPlaces == 0 || count.addAndGet(newPlaces) <= places) && memory.tryTake(octets)) {
                return true;
            }
            count.addAndGet(-newPlaces);
            return false;
        }

        void giveBack(int oldPlaces, long octets) {
            count.addAndGet(-oldPlaces);
            memory.giveBack(octets);
        }
    }

    /** Unfinished logins have their own bound, so that a flood of them takes no authorized session's place. */
    public MemoryStore(int maxSessions, int maxUnfinishedLogins) {
        long heap = MemoryBudget.heap();
        this.sessions = new Quota(maxSessions, Math.max(heap / 8, (heap - OCTETS_FOR_THE_REST) / 2));
        this.unfinishedLogins = new Quota(maxUnfinishedLogins, heap / 16);
    }

    /** By the high bits of a mixed hash: a shard's own table uses the low ones. */
    private MemoryStoreShard shardOf(String id) {
        return shards.get((id.hashCode() * 0x9e3779b9) >>> (Integer.SIZE - SHARD_BITS));
    }

    @Override
    public @Nullable StoredSession get(String id) {
        return shardOf(id).get(id);
    }

    @Override
    public Outcome replace(String id, @Nullable StoredSession expected, @Nullable StoredSession next) {
        Quota leaves = quotaOf(expected);
        Quota joins = quotaOf(next);
        boolean stays = joins != null && joins.equals(leaves);
        int places = stays ? 0 : 1;
        long kept = stays ? Math.min(octetsOf(expected), octetsOf(next)) : 0;
        long needed = octetsOf(next) - kept;
        if (joins != null && !joins.tryTake(places, needed)) {
            return Outcome.FULL;
        }
        boolean done = shardOf(id).replace(id, expected, next);
        Quota freed = done ? leaves : joins;
        if (freed != null) {
            freed.giveBack(places, done ? octetsOf(expected) - kept : needed);
        }
        return done ? Outcome.DONE : Outcome.CONFLICT;
    }

    /** An estimate, with its entries in the indexes. */
    private static long octetsOf(@Nullable StoredSession session) {
        if (session == null) {
            return 0;
        }
        long octets = OCTETS_PER_SESSION
                + 2L * (session.id().length() + session.user().length());
        if (!session.attributes().isEmpty()) {
            for (Map.Entry<String, String> attribute : session.attributes().entrySet()) {
                octets += OCTETS_PER_ATTRIBUTE
                        + 2L
                                * (attribute.getKey().length()
                                        + attribute.getValue().length());
            }
        }
        StoredSession.Challenge challenge = session.challenge();
        return challenge == null
                ? octets
                : octets + 2L * OCTETS_PER_ATTRIBUTE + challenge.state().length();
    }

    private @Nullable Quota quotaOf(@Nullable StoredSession session) {
        if (session == null) {
            return null;
        }
        return session.phase() == StoredSession.Phase.LOGGING_IN ? unfinishedLogins : sessions;
    }

    @Override
    public List<StoredSession> find(SessionQuery query) {
        String user = query.user();
        return user == null
                ? SearchIndex.search(
                        shards.stream().map(MemoryStoreShard::searchIndex).toList(), query)
                : query.select(collect(shard -> shard.ofUser(user)).stream());
    }

    @Override
    public List<StoredSession> ofClientBefore(String host, long stateId) {
        return collect(shard -> shard.ofClient(host)).stream()
                .filter(session -> session.client().stateId() != stateId)
                .toList();
    }

    @Override
    public List<StoredSession> due(long now) {
        return collect(shard -> shard.due(now, DUE_PER_SHARD));
    }

    private List<StoredSession> collect(Function<MemoryStoreShard, List<StoredSession>> query) {
        List<StoredSession> found = new ArrayList<>();
        shards.forEach(shard -> found.addAll(query.apply(shard)));
        return found;
    }

    @Override
    public int size() {
        return sessions.count().get() + unfinishedLogins.count().get();
    }
}
