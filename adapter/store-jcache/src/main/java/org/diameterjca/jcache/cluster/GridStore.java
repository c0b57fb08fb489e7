package org.diameterjca.jcache.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.jcache.cluster.GridEntry.IndexItem;
import org.diameterjca.jcache.grid.FailureDetector;
import org.diameterjca.jcache.grid.Grid;
import org.diameterjca.jcache.grid.GridValueFormat;
import org.jspecify.annotations.Nullable;

/**
 * Sessions on a data grid, which has no transactions. A change files its new index items, then sets the session's own
 * entry, then removes the old items. Only the middle write counts, so a member may die between any two.
 */
final class GridStore implements SessionStore {
    /** Well within {@link GridIndex#SETTLING_SECONDS}, after which the items of an unfinished write are removed. */
    private static final long LONGEST_WRITE_MILLIS = 60_000;

    /** How far a timer is put off, at most, when the list of its second is full. */
    private static final int LONGEST_STEP_SECONDS = 1 << 12;

    private final Grid grid;
    private final FailureDetector members;
    private final NodeConfig config;
    private final RandomGenerator random;
    private final GridIndex index;
    private final GridTimers timers;

    GridStore(Grid grid, FailureDetector members, NodeConfig config, RandomGenerator random) {
        this.grid = grid;
        this.members = members;
        this.config = config;
        this.random = random;
        this.index = new GridIndex(grid, members, random);
        this.timers = new GridTimers(grid, index, members);
    }

    @Override
    public @Nullable StoredSession get(String id) {
        GridEntry entry = entryOf(GridEntry.digestOf(id));
        return entry == null ? null : entry.session();
    }

    /** The member that last changed the session, or empty. */
    String writerOf(String id) {
        GridEntry entry = entryOf(GridEntry.digestOf(id));
        return entry == null ? "" : entry.member();
    }

    private @Nullable GridEntry entryOf(String digest) {
        requireJoined();
        String value = grid.get(GridEntry.keyOf(digest));
        return value == null ? null : GridEntry.parse(digest, value);
    }

    private void requireJoined() {
        if (!members.hasJoined()) {
            throw new SessionStoreException("This member has not joined the cluster yet", null);
        }
    }

    @Override
    public Outcome replace(String id, @Nullable StoredSession expected, @Nullable StoredSession next) {
        requireJoined();
        String digest = GridEntry.digestOf(id);
        String value = expected == null ? null : grid.get(GridEntry.keyOf(digest));
        GridEntry old = value == null ? null : GridEntry.parse(digest, value);
        if (!Objects.equals(old == null ? null : old.session(), expected)) {
            return Outcome.CONFLICT;
        }
        int moreSessions = sessionsIn(next) - sessionsIn(expected);
        int moreLogins = loginsIn(next) - loginsIn(expected);
        if ((moreSessions > 0 && members.sessions() >= config.get(SessionSettings.MAX_SESSIONS))
                || (moreLogins > 0
                        && members.unfinishedLogins() >= config.get(SessionSettings.MAX_UNFINISHED_LOGINS))) {
            return Outcome.FULL;
        }
        long start = members.now();
        GridEntry entry = next == null ? null : file(entryFor(digest, old, next));
        if (entry == null && next != null) {
            return Outcome.FULL;
        }
        if (members.now() - start > LONGEST_WRITE_MILLIS) {
            throw new SessionStoreException("A write to the grid took too long to be finished", null);
        }
        boolean set = grid.replace(GridEntry.keyOf(digest), value, entry == null ? null : entry.format());
        GridEntry current = set ? entry : entryOf(digest);
        // See Grid.replace: the stamp tells whether it was our own write that stood in the way.
        boolean done = set || (entry != null && entry.equals(current));
        if (done) {
            members.count(moreSessions, moreLogins);
        }
        List<IndexItem> valid = indexItemsOf(current);
        index.tidy(Stream.concat(indexItemsOf(old).stream(), indexItemsOf(entry).stream())
                .filter(indexItem -> !valid.contains(indexItem)));
        return done ? Outcome.DONE : Outcome.CONFLICT;
    }

    private static int sessionsIn(@Nullable StoredSession session) {
        return session == null || session.phase() == Phase.LOGGING_IN || session.phase() == Phase.ENDED ? 0 : 1;
    }

    private static int loginsIn(@Nullable StoredSession session) {
        return session != null && session.phase() == Phase.LOGGING_IN ? 1 : 0;
    }

    private static List<IndexItem> indexItemsOf(@Nullable GridEntry entry) {
        return entry == null ? List.of() : entry.indexItems();
    }

    /** It keeps the old entry's items where they still fit. */
    private GridEntry entryFor(String digest, @Nullable GridEntry old, StoredSession next) {
        String stamp = index.nextStamp();
        String listed = "";
        if (next.isAuthorized()) {
            listed = old != null
                            && old.session().isAuthorized()
                            && old.session().user().equals(next.user())
                            && old.session()
                                    .client()
                                    .host()
                                    .equals(next.client().host())
                    ? old.listed()
                    : stamp;
        }
        if (next.due() == StoredSession.NEVER) {
            return new GridEntry(digest, next, members.id(), stamp, listed, "", 0);
        }
        return old != null && old.session().due() == next.due()
                ? new GridEntry(digest, next, members.id(), stamp, listed, old.timed(), old.second())
                : new GridEntry(
                        digest,
                        next,
                        members.id(),
                        stamp,
                        listed,
                        stamp,
                        Math.max(next.due() - 1, members.now()) / 1000 + 1);
    }

    /** Adds the entry's new items, and returns it as it is filed. Null if an index is full. */
    private @Nullable GridEntry file(GridEntry entry) {
        List<IndexItem> listings = entry.listed().equals(entry.stamp()) ? entry.listings() : List.of();
        if (listings.stream().allMatch(index::add)) {
            GridEntry filed = entry;
            for (int step = 1; step <= LONGEST_STEP_SECONDS; step *= 2) {
                if (!entry.timed().equals(entry.stamp()) || index.add(filed.timer())) {
                    return filed;
                }
                filed = filed.timedAt(filed.second() + 1 + random.nextInt(step));
            }
        }
        index.tidy(listings.stream());
        return null;
    }

    @Override
    public List<StoredSession> ofUser(String user) {
        requireJoined();
        List<StoredSession> found = new ArrayList<>();
        index.visit(GridEntry.userIndex(user), IntStream.range(0, GridEntry.USER_LANES), found::add);
        return found;
    }

    /** A note on the grid spares the other members, and later runs of this one, the same work. */
    @Override
    public void review(String host, long stateId, Consumer<StoredSession> check) {
        requireJoined();
        String key = GridEntry.clientIndex(host) + "state";
        String reviewed = GridValueFormat.write(List.of(stateId));
        String earlier = grid.get(key);
        if (reviewed.equals(earlier)) {
            return;
        }
        AtomicBoolean any = new AtomicBoolean();
        index.visit(GridEntry.clientIndex(host), IntStream.range(0, GridEntry.CLIENT_LANES), session -> {
            any.set(true);
            check.accept(session);
            return true;
        });
        grid.replace(key, earlier, any.get() ? reviewed : null);
    }

    @Override
    public List<StoredSession> due(long now) {
        requireJoined();
        return timers.due(now);
    }

    @Override
    public int size() {
        return (int) Math.min(Integer.MAX_VALUE, members.sessions() + members.unfinishedLogins());
    }
}
