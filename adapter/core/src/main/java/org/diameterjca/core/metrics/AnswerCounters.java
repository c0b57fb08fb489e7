package org.diameterjca.core.metrics;

import java.util.concurrent.atomic.AtomicLongArray;
import org.diameterjca.api.Answer;
import org.diameterjca.api.status.NodeStatus.Direction;

/** The counters of one event loop's answers. Only that loop writes them, so no two cores share a counter. */
public final class AnswerCounters {

    private final CounterSlots labels;
    private final AtomicLongArray counts = new AtomicLongArray(CounterSlots.SLOTS);
    private final LatencyHistogram inbound = new LatencyHistogram();
    private final LatencyHistogram outbound = new LatencyHistogram();

    AnswerCounters(CounterSlots labels) {
        this.labels = labels;
    }

    /** Both times are the loop's. */
    public void count(Direction direction, Answer answer, long asked, long answered) {
        int slot = labels.slotOf(direction, answer.applicationId(), answer.commandCode(), answer.resultNumber());
        counts.setOpaque(slot, counts.getPlain(slot) + 1);
        latencies(direction).add(answered, answered - asked);
    }

    long countAt(int slot) {
        return counts.getOpaque(slot);
    }

    LatencyHistogram latencies(Direction direction) {
        return direction == Direction.INBOUND ? inbound : outbound;
    }
}
