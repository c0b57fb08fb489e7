package org.diameterjca.core.metrics;

import static org.diameterjca.core.testing.Interleavings.explore;
import static org.diameterjca.core.testing.Interleavings.inParallel;
import static org.junit.jupiter.api.Assertions.assertEquals;

import org.diameterjca.api.status.NodeStatus.Direction;
import org.junit.jupiter.api.Test;

class CounterSlotsLincheckTest {
    @Test
    void twoLoopsGetOneSlotForOneLabel() {
        explore(() -> {
            CounterSlots slots = new CounterSlots();
            int[] found = new int[2];
            inParallel(
                    () -> found[0] = slots.slotOf(Direction.INBOUND, 99, 7, 2001),
                    () -> found[1] = slots.slotOf(Direction.INBOUND, 99, 7, 2001));
            assertEquals(found[0], found[1]);
            assertEquals(7, slots.at(found[0]).commandCode());
        });
    }
}
