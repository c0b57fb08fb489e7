package org.diameterjca.jcache.grid;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.diameterjca.core.support.Log;
import org.diameterjca.jcache.grid.MembershipTable.Counts;
import org.diameterjca.jcache.grid.MembershipTable.Row;

/**
 * The cluster's failure detector, which JCache doesn't provide. Each member updates its row of the {@link
 * MembershipTable} at each heartbeat. Silence is counted in this member's own successful heartbeats, so neither a wrong
 * clock nor an outage of the grid makes a member seem dead.
 */
public final class FailureDetector {
    public static final Duration BEAT = Duration.ofSeconds(1);

    private static final Log LOG = new Log("cluster");
    private static final String HOSTS = "hosts";
    private static final int BEATS_TO_DOUBT = 3;
    private static final int BEATS_TO_DROP = 10;

    private final Grid grid;
    private final String id;
    private final String host;
    private final ClusterClock clock;
    private final AtomicLong sessions = new AtomicLong();
    private final AtomicLong unfinishedLogins = new AtomicLong();
    private volatile MembershipTable membership = MembershipTable.EMPTY;
    private volatile Map<String, Silence> silences = Map.of();
    private volatile Set<String> hosts = Set.of();
    private long beats;
    private boolean left;

    private record Silence(long lastBeat, int length) {}

    public FailureDetector(Grid grid, String id, String host, LongSupplier ownMillis) {
        this.grid = grid;
        this.id = id;
        this.host = host;
        this.clock = new ClusterClock(ownMillis);
    }

    public String id() {
        return id;
    }

    /** In milliseconds since 1970, the same on all members within three seconds. */
    public long now() {
        return clock.now();
    }

    /** Until then this member doesn't know the time, and must not touch a session. */
    public boolean hasJoined() {
        return clock.isSet();
    }

    /** The Origin-Host of each member, past ones too. */
    public Set<String> hosts() {
        return hosts;
    }

    /** See {@link Row} for the parameters. */
    public synchronized void beat(boolean listens, long settled) {
        if (left) {
            return;
        }
        if (membership.rows().isEmpty()) {
            announceHost();
        }
        Counts counted = counted();
        beats++;
        MembershipTable next = write(counted, rows -> {
            Row own = new Row(id, beats, now(), listens, settled, counted);
            rows.replaceAll(row -> row.id().equals(id) ? own : row);
            if (!rows.contains(own)) {
                rows.add(own);
            }
            rows.removeIf(row -> !row.id().equals(id) && silenceOf(row) >= BEATS_TO_DROP);
        });
        if (!idsOf(next.rows()).equals(idsOf(membership.rows()))) {
            onChange(next);
        }
        Row oldest = next.rows().get(0);
        boolean fresh = silences.containsKey(oldest.id()) && silenceOf(oldest) == 0;
        silences =
                next.rows().stream().collect(Collectors.toMap(Row::id, row -> new Silence(row.beat(), silenceOf(row))));
        membership = next;
        if (oldest.id().equals(id)) {
            clock.lead();
        } else {
            clock.follow(oldest.time(), fresh);
        }
    }

    public synchronized void leave() {
        left = true;
        write(counted(), rows -> rows.removeIf(row -> row.id().equals(id)));
    }

    /** The own row tells how much the total has of our count, even after a write whose outcome we never heard. */
    private MembershipTable write(Counts counted, Consumer<List<Row>> change) {
        return MembershipTable.parse(grid.update(MembershipTable.KEY, value -> {
            MembershipTable old = MembershipTable.parse(value);
            Counts included = old.row(id).map(Row::counted).orElseGet(() -> includedIn(membership));
            List<Row> rows = new ArrayList<>(old.rows());
            change.accept(rows);
            return new MembershipTable(old.total().plusChange(included, counted), rows).format();
        }));
    }

    private void announceHost() {
        GridLists lists = new GridLists(grid);
        while (!lists.add(HOSTS, host)) {
            lists.remove(HOSTS, Set.of(lists.get(HOSTS).get(0)));
        }
    }

    private void onChange(MembershipTable next) {
        hosts = Set.copyOf(new GridLists(grid).get(HOSTS));
        for (Row row : membership.rows()) {
            if (next.row(row.id()).isEmpty()) {
                grid.update(ClusterRequestForwarder.inboxOf(row.id()), envelopes -> null);
            }
        }
        LOG.info("Members of the cluster: " + next.rows().size());
    }

    private int silenceOf(Row row) {
        Silence known = silences.get(row.id());
        return known != null && known.lastBeat() == row.beat() ? known.length() + 1 : 0;
    }

    private static List<String> idsOf(List<Row> rows) {
        return rows.stream().map(Row::id).toList();
    }

    /** Those that were heard from just now. */
    public List<String> others() {
        return idsOf(membership.rows().stream()
                .filter(row -> !row.id().equals(id) && silenceOf(row) <= BEATS_TO_DOUBT)
                .toList());
    }

    public boolean doesAnotherListen() {
        return membership.rows().stream()
                .anyMatch(row -> row.listens() && !row.id().equals(id));
    }

    /** Who shares the work of ending sessions: those that have a bean to tell, if any has. */
    public List<String> sweepers() {
        List<Row> rows = membership.rows();
        List<Row> listening = rows.stream().filter(Row::listens).toList();
        return idsOf(listening.isEmpty() ? rows : listening);
    }

    /** Whether the member is alive, and may still be telling the end with this number. */
    public boolean isNotifying(String member, long number) {
        return membership.row(member).filter(row -> row.settled() <= number).isPresent();
    }

    public void count(int moreSessions, int moreUnfinishedLogins) {
        sessions.addAndGet(moreSessions);
        unfinishedLogins.addAndGet(moreUnfinishedLogins);
    }

    /** The cluster's, less what the others have done since their last beat. */
    public long sessions() {
        return Math.max(0, total().sessions());
    }

    public long unfinishedLogins() {
        return Math.max(0, total().unfinishedLogins());
    }

    private Counts total() {
        MembershipTable last = membership;
        return last.total().plusChange(includedIn(last), counted());
    }

    private Counts includedIn(MembershipTable known) {
        return known.row(id).map(Row::counted).orElse(Counts.NONE);
    }

    private Counts counted() {
        return new Counts(sessions.get(), unfinishedLogins.get());
    }
}
