package org.diameterjca.core.peer.pending;

import static org.diameterjca.core.testing.Interleavings.explore;
import static org.diameterjca.core.testing.Interleavings.inParallel;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.atomic.AtomicInteger;
import org.diameterjca.core.support.MemoryBudget;
import org.junit.jupiter.api.Test;

class SendWindowLincheckTest {
    private static final int STEP = 256 << 10;

    @Test
    void theLastPlaceGoesToOneThreadAndTheLoserKeepsNoneOfTheBudget() {
        explore(() -> {
            MemoryBudget share = new MemoryBudget(2 * STEP);
            SendWindow window = new SendWindow(1, share);
            AtomicInteger entered = new AtomicInteger();
            Runnable enter = () -> entered.addAndGet(window.tryEnter(STEP) ? 1 : 0);
            inParallel(enter, enter);
            assertEquals(1, entered.get());
            window.leave(STEP);
            assertTrue(share.tryTake(2 * STEP));
        });
    }

    @Test
    void aBudgetIsNeverOverdrawn() {
        explore(() -> {
            MemoryBudget budget = new MemoryBudget(10);
            AtomicInteger taken = new AtomicInteger();
            Runnable take = () -> taken.addAndGet(budget.tryTake(6) ? 6 : 0);
            inParallel(take, take, take);
            assertEquals(6, taken.get());
            assertTrue(budget.tryTake(4));
        });
    }
}
