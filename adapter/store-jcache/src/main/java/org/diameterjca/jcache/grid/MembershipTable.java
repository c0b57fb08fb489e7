package org.diameterjca.jcache.grid;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The grid's entry that lists the running members, the oldest first, and counts the cluster's sessions. */
record MembershipTable(Counts total, List<Row> rows) {
    static final String KEY = "members";
    static final MembershipTable EMPTY = new MembershipTable(Counts.NONE, List.of());

    record Counts(long sessions, long unfinishedLogins) {
        static final Counts NONE = new Counts(0, 0);

        Counts plusChange(Counts from, Counts to) {
            return new Counts(
                    sessions + to.sessions - from.sessions,
                    unfinishedLogins + to.unfinishedLogins - from.unfinishedLogins);
        }
    }

    /**
     * What a member said at its last beat.
     *
     * @param id new at each start
     * @param listens whether it has a bean that hears of sessions' ends
     * @param settled it is no longer telling any end with a number below this
     * @param counted its share of the total
     */
    record Row(String id, long beat, long time, boolean listens, long settled, Counts counted) {}

    Optional<Row> row(String id) {
        return rows.stream().filter(row -> row.id().equals(id)).findFirst();
    }

    static MembershipTable parse(@Nullable String value) {
        return value == null ? EMPTY : GridValueFormat.read(KEY, value, MembershipTable::read);
    }

    private static MembershipTable read(GridValueFormat fields) {
        Counts total = new Counts(fields.number(), fields.number());
        List<Row> rows = new ArrayList<>();
        while (fields.hasMore()) {
            rows.add(new Row(
                    fields.text(),
                    fields.number(),
                    fields.number(),
                    fields.flag(),
                    fields.number(),
                    new Counts(fields.number(), fields.number())));
        }
        return new MembershipTable(total, List.copyOf(rows));
    }

    String format() {
        List<Object> fields = new ArrayList<>(List.of(total.sessions(), total.unfinishedLogins()));
        for (Row row : rows) {
            fields.addAll(List.of(
                    row.id(),
                    row.beat(),
                    row.time(),
                    row.listens() ? 1 : 0,
                    row.settled(),
                    row.counted().sessions(),
                    row.counted().unfinishedLogins()));
        }
        return GridValueFormat.write(fields);
    }
}
