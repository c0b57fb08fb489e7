package org.diameterjca.jcache.cluster;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.jcache.grid.FailureDetector;
import org.diameterjca.jcache.grid.Grid;
import org.diameterjca.jcache.grid.GridValueFormat;

/**
 * Finds the sessions whose time has come, by reading the timers of each second as it passes. The members share the
 * lanes. One of them reads every lane again five minutes later, from a mark on the grid: that finds the timers that
 * were filed late, or fell due while no member had their lane.
 */
final class GridTimers {
    private static final String MARK = "swept";
    private static final int MOST_AT_ONCE = 4096;

    /** Longer than it takes to drop a dead member. */
    private static final int LOOK_BACK_SECONDS = 30;

    /** So that catching up never holds up the present for long. */
    private static final int MOST_SECONDS_AT_ONCE = 60;

    private final Grid grid;
    private final GridIndex index;
    private final FailureDetector members;
    private List<String> sweepers = List.of();
    private long nextSecond;

    GridTimers(Grid grid, GridIndex index, FailureDetector members) {
        this.grid = grid;
        this.index = index;
        this.members = members;
    }

    synchronized List<StoredSession> due(long now) {
        List<String> current = members.sweepers();
        if (!current.equals(sweepers)) {
            nextSecond = sweepers.isEmpty()
                    ? now / 1000 - LOOK_BACK_SECONDS
                    : Math.min(nextSecond, now / 1000 - LOOK_BACK_SECONDS);
            sweepers = current;
        }
        int place = current.indexOf(members.id());
        if (place < 0) {
            sweepers = List.of();
            return List.of();
        }
        for (; nextSecond <= now / 1000; nextSecond++) {
            List<StoredSession> due = dueIn(nextSecond, lane -> lane % current.size() == place, now);
            if (!due.isEmpty()) {
                return due;
            }
        }
        return place == 0 ? missed(now) : List.of();
    }

    private List<StoredSession> missed(long now) {
        long last = now / 1000 - GridIndex.SETTLING_SECONDS;
        String mark = grid.get(MARK);
        long swept = mark == null ? last - 1 : GridValueFormat.read(MARK, mark, GridValueFormat::number);
        long until = Math.min(last, swept + MOST_SECONDS_AT_ONCE);
        for (long second = swept + 1; second <= until; second++) {
            List<StoredSession> due = dueIn(second, lane -> true, now);
            if (!due.isEmpty()) {
                return due;
            }
        }
        if (until > swept) {
            grid.replace(MARK, mark, GridValueFormat.write(List.of(until)));
        }
        return List.of();
    }

    private List<StoredSession> dueIn(long second, IntPredicate lanes, long now) {
        List<StoredSession> due = new ArrayList<>();
        index.visit(
                GridEntry.timerIndex(second),
                IntStream.range(0, GridEntry.TIMER_LANES).filter(lanes),
                session -> {
                    if (session.due() <= now) {
                        due.add(session);
                    }
                    return due.size() < MOST_AT_ONCE;
                });
        return due;
    }
}
