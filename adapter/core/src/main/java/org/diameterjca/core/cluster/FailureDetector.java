package org.diameterjca.core.cluster;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.core.cluster.MembershipTable.Row;
import org.diameterjca.core.support.Log;

/**
 * The cluster's failure detector. Each member updates its row of the {@link MembershipTable} at each heartbeat. Silence
 * is counted in this member's own successful heartbeats, so neither a wrong clock nor an outage of the store makes a
 * member seem dead. Any thread may use it.
 */
public final class FailureDetector {
    public static final Duration BEAT = Duration.ofSeconds(1);
    private static final Log LOG = new Log("cluster");
    private static final String HOSTS = "hosts";
    private static final int BEATS_TO_DOUBT = 3;
    private static final int BEATS_TO_DROP = 10;
    /** How long a grid may take to merge once a member is back. */
    private static final long MERGE_MILLIS = 120_000;

    private final KeyValueStore store;
    private final String id;
    private final String host;
    private final ClusterClock clock;
    private final SplitBrainGuard guard;
    private final RandomGenerator random;
    private volatile MembershipTable membership = MembershipTable.EMPTY;
    private volatile Map<String, Silence> silences = Map.of();
    private volatile Set<String> hosts = Set.of();
    private volatile List<String> sweepers = List.of();
    private long token;
    private long beats;
    private boolean left;

    private record Silence(long lastBeat, int length) {}

    /** What a member tells the others at a heartbeat. {@link MembershipTable.Row} explains the fields. */
    public record Report(boolean listens, long settled, long journal, long scannedView) {}

    public FailureDetector(KeyValueStore store, String host, LongSupplier ownMillis, RandomGenerator random) {
        this.store = store;
        this.id = Long.toString(random.nextLong() >>> 12, Character.MAX_RADIX);
        this.host = host;
        this.clock = new ClusterClock(ownMillis);
        this.guard = new SplitBrainGuard(ownMillis, store.canSplit());
        this.random = random;
        this.token = random.nextLong();
    }

    public String id() {
        return id;
    }

    /** In milliseconds since 1970, the same on all members within three seconds. */
    public long now() {
        return clock.now();
    }

    /** Until then this member doesn't know the time, or may see old data, and must not touch a session. */
    public boolean hasJoined() {
        return clock.isSet() && !guard.isFenced();
    }

    /** The Origin-Host of each member, past ones too. */
    public Set<String> hosts() {
        return hosts;
    }

    /** Call it each second on an event loop. */
    public void tick() {
        guard.tick();
    }

    public synchronized void beat(Report report) {
        if (left) {
            return;
        }
        if (guard.takePause()) {
            LOG.warning("This member was paused. It serves no session until all members have checked the grid");
            token = random.nextLong();
        }
        boolean first = membership.rows().isEmpty();
        if (first) {
            announceHost();
        }
        MembershipTable next = write(
                report, row -> first ? row.host().equals(host) : silenceOf(row) >= BEATS_TO_DROP && !guard.isFenced());
        if (!idsOf(next.rows()).equals(idsOf(membership.rows()))) {
            hosts = Set.copyOf(new SharedLists(store).get(HOSTS));
            LOG.info("Members of the cluster: " + next.rows().size());
        }
        Row oldest = next.rows().get(0);
        boolean fresh = silences.containsKey(oldest.id()) && silenceOf(oldest) == 0;
        silences =
                next.rows().stream().collect(Collectors.toMap(Row::id, row -> new Silence(row.beat(), silenceOf(row))));
        membership = next;
        List<Row> listening = next.rows().stream().filter(Row::listens).toList();
        sweepers = idsOf(listening.isEmpty() ? next.rows() : listening);
        if (oldest.id().equals(id)) {
            clock.lead();
        } else {
            clock.follow(oldest.time(), fresh);
        }
        guardAgainstMerge(next);
    }

    private void guardAgainstMerge(MembershipTable table) {
        if (table.rows().stream().allMatch(row -> row.scannedView() == table.view())) {
            guard.unfence();
        }
        if (silences.values().stream().anyMatch(silence -> silence.length() >= BEATS_TO_DOUBT)) {
            guard.keepEndsFor(MERGE_MILLIS);
        }
        table.departed().stream()
                .filter(row -> row.token() != 0)
                .forEach(dropped -> guard.keepEndsFor(dropped.time() + SplitBrainGuard.LONGEST_PAUSE_MILLIS - now()));
    }

    /** The token 0 marks a member that has left in order, and so can't come back with old data. */
    public synchronized void leave(Report report) {
        left = true;
        store.update(
                MembershipTable.KEY,
                value -> MembershipTable.parse(value)
                        .with(rowOf(report, 0))
                        .without(row -> row.id().equals(id))
                        .format());
    }

    private Row rowOf(Report report, long withToken) {
        return new Row(
                id,
                host,
                beats,
                now(),
                report.listens(),
                report.settled(),
                report.journal(),
                withToken,
                report.scannedView());
    }

    /** An earlier run of this node, which has the same Origin-Host, departs at once. */
    private MembershipTable write(Report report, Predicate<Row> departs) {
        beats++;
        return MembershipTable.parse(store.update(MembershipTable.KEY, value -> {
            MembershipTable old = MembershipTable.parse(value);
            if (old.row(id).isEmpty()) {
                token = random.nextLong();
            }
            return old.with(rowOf(report, token))
                    .without(row -> !row.id().equals(id) && departs.test(row))
                    .format();
        }));
    }

    private void announceHost() {
        SharedLists lists = new SharedLists(store);
        while (!lists.add(HOSTS, host)) {
            lists.remove(HOSTS, Set.of(lists.get(HOSTS).get(0)));
        }
    }

    private int silenceOf(Row row) {
        Silence known = silences.get(row.id());
        return known != null && known.lastBeat() == row.beat() ? known.length() + 1 : 0;
    }

    private static List<String> idsOf(List<Row> rows) {
        return rows.stream().map(Row::id).toList();
    }

    /** See {@link MembershipTable#view}. */
    public long view() {
        return membership.view();
    }

    /** The members whose heartbeat has just been seen. */
    public List<String> others() {
        return idsOf(membership.rows().stream()
                .filter(row -> !row.id().equals(id) && silenceOf(row) <= BEATS_TO_DOUBT)
                .toList());
    }

    /** The number of each other member's last journal entry, as of its last heartbeat. */
    public Map<String, Long> journalPositions() {
        return membership.rows().stream()
                .filter(row -> !row.id().equals(id))
                .collect(Collectors.toMap(Row::id, Row::journal));
    }

    public boolean isMember(String member) {
        return silences.containsKey(member);
    }

    /** Whether the member is known to have departed. One that has joined since the last heartbeat is neither. */
    public boolean hasDeparted(String member) {
        return idsOf(membership.departed()).contains(member);
    }

    public boolean doesAnotherListen() {
        return membership.rows().stream()
                .anyMatch(row -> row.listens() && !row.id().equals(id));
    }

    /** Who shares the work of ending sessions: those that have a bean to tell, if any has. */
    public List<String> sweepers() {
        return sweepers;
    }

    /** Whether the member has said that it is done with the end that has this number. */
    public boolean hasSettled(String member, long number) {
        return Stream.concat(membership.rows().stream(), membership.departed().stream())
                .anyMatch(row -> row.id().equals(member) && number < row.settled());
    }

    /** Whether no member can still have a copy of the data from before that time, which a merge would bring back. */
    public boolean areAllCurrentSince(long time) {
        return !store.canSplit()
                || (!guard.keepsEnds() && membership.rows().stream().allMatch(row -> row.time() >= time));
    }
}
