package org.diameterjca.core.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entry that lists the running members, the oldest first, and the last ones that have departed. */
record MembershipTable(List<Row> rows, List<Row> departed) {
    static final String KEY = "members";
    static final MembershipTable EMPTY = new MembershipTable(List.of(), List.of());
    private static final int MAX_DEPARTED = 32;

    /**
     * What a member said at its last heartbeat.
     *
     * @param id new at each start
     * @param listens whether it has a bean with an OnSessionEnd method
     * @param settled it is done with each end that has a number below this
     * @param journal the number of its last journal entry
     * @param token new whenever it may have missed changes, which makes every member scan the store
     * @param scannedView the {@link #view} in which it began its last complete scan
     */
    record Row(
            String id,
            String host,
            long beat,
            long time,
            boolean listens,
            long settled,
            long journal,
            long token,
            long scannedView) {
        List<Object> fields() {
            return List.of(id, host, beat, time, listens ? 1 : 0, settled, journal, token, scannedView);
        }
    }

    Optional<Row> row(String id) {
        return rows.stream().filter(row -> row.id().equals(id)).findFirst();
    }

    /** A number that changes when a member joins, departs or takes a new token. */
    long view() {
        return rows.stream().mapToLong(Row::token).sum() + departed.hashCode();
    }

    MembershipTable with(Row own) {
        List<Row> next = new ArrayList<>(rows);
        next.replaceAll(row -> row.id().equals(own.id()) ? own : row);
        if (!next.contains(own)) {
            next.add(own);
        }
        return new MembershipTable(
                next,
                departed.stream().filter(row -> !row.id().equals(own.id())).toList());
    }

    MembershipTable without(Predicate<Row> departs) {
        return new MembershipTable(
                rows.stream().filter(departs.negate()).toList(),
                Stream.concat(rows.stream().filter(departs), departed.stream())
                        .limit(MAX_DEPARTED)
                        .toList());
    }

    static MembershipTable parse(@Nullable String value) {
        return value == null
                ? EMPTY
                : ValueFormat.read(KEY, value, fields -> fields.isFormat1() ? readFormat1(fields) : read(fields));
    }

    private static MembershipTable read(ValueFormat fields) {
        int running = (int) fields.number();
        List<Row> all = new ArrayList<>();
        while (fields.hasMore()) {
            all.add(new Row(
                    fields.text(),
                    fields.text(),
                    fields.number(),
                    fields.number(),
                    fields.flag(),
                    fields.number(),
                    fields.number(),
                    fields.number(),
                    fields.number()));
        }
        return new MembershipTable(all.subList(0, running), all.subList(running, all.size()));
    }

    /** Format 1 has two counts of sessions at its start and at the end of each row. They are not needed. */
    private static MembershipTable readFormat1(ValueFormat fields) {
        List<String> all = fields.rest();
        List<Row> rows = new ArrayList<>();
        for (int at = 2; at < all.size(); at += 7) {
            rows.add(new Row(
                    all.get(at),
                    "",
                    Long.parseLong(all.get(at + 1)),
                    Long.parseLong(all.get(at + 2)),
                    false,
                    0,
                    0,
                    0,
                    0));
        }
        return new MembershipTable(rows, List.of());
    }

    String format() {
        List<Object> fields = new ArrayList<>(List.of(rows.size()));
        Stream.concat(rows.stream(), departed.stream()).forEach(row -> fields.addAll(row.fields()));
        return ValueFormat.write(fields);
    }
}
