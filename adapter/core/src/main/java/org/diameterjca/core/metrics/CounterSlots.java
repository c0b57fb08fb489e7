package org.diameterjca.core.metrics;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.status.NodeStatus.AnswerCount;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/**
 * Gives each combination of direction, command and result a slot in the loops' counters. Finding one takes no lock.
 *
 * <p>The standard commands with the named results always have their own. Other combinations share a budget, and a
 * command gets at it only once it has succeeded, so that nonsense can't crowd out an application.
 */
final class CounterSlots {

    /** Over twice what the standard combinations and the budget can take. */
    static final int SLOTS = 4096;

    static final int BUDGET = 256;

    private static final int OTHER = AnswerCount.OTHER;
    private static final Set<Integer> NAMED_RESULTS =
            ResultCode.values().stream().map(ResultCode::code).collect(Collectors.toUnmodifiableSet());

    record Label(Direction direction, long applicationId, int commandCode, int result) {}

    private final AtomicReferenceArray<@Nullable Label> labels = new AtomicReferenceArray<>(SLOTS);
    private final Set<Long> provenCommands = ConcurrentHashMap.newKeySet();
    private volatile int spent;

    int slotOf(Direction direction, long applicationId, int commandCode, int result) {
        int slot = probe(direction, applicationId, commandCode, result);
        return slot >= 0 ? slot : choose(direction, applicationId, commandCode, result);
    }

    @Nullable
    Label at(int slot) {
        return labels.get(slot);
    }

    /** The label's slot, or else the complement of the free one where it belongs. */
    private int probe(Direction direction, long applicationId, int commandCode, int result) {
        int hash = (((int) applicationId * 31 + commandCode) * 8191 + result) * 2
                + (direction == Direction.INBOUND ? 0 : 1);
        for (int slot = (hash * 0x9e3779b9) >>> 16; ; slot++) {
            slot &= SLOTS - 1;
            Label label = labels.get(slot);
            if (label == null) {
                return ~slot;
            }
            if (label.result() == result
                    && label.commandCode() == commandCode
                    && label.applicationId() == applicationId
                    && label.direction() == direction) {
                return slot;
            }
        }
    }

    private int choose(Direction direction, long applicationId, int commandCode, int result) {
        boolean standard =
                Dictionary.standard().command(applicationId, commandCode).isPresent();
        boolean named = NAMED_RESULTS.contains(result);
        long command = applicationId << 24 | commandCode;
        boolean plausible =
                result >= 1000 && result < 6000 && (standard || result / 1000 == 2 || provenCommands.contains(command));
        if (!(standard && named) && plausible && spent < BUDGET) {
            int slot = spend(new Label(direction, applicationId, commandCode, result), command);
            if (slot >= 0) {
                return slot;
            }
        }
        Label label = new Label(
                direction, standard ? applicationId : OTHER, standard ? commandCode : OTHER, named ? result : OTHER);
        int slot = probe(label);
        return slot >= 0 ? slot : add(label);
    }

    private int probe(Label label) {
        return probe(label.direction(), label.applicationId(), label.commandCode(), label.result());
    }

    private synchronized int spend(Label label, long command) {
        int before = spent;
        if (before == BUDGET) {
            return -1;
        }
        spent = before + 1;
        provenCommands.add(command);
        return add(label);
    }

    private synchronized int add(Label label) {
        int slot = probe(label);
        if (slot >= 0) {
            return slot;
        }
        labels.set(~slot, label);
        return ~slot;
    }
}
