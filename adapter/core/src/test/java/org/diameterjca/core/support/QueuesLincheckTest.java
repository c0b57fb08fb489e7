package org.diameterjca.core.support;

import static org.diameterjca.core.testing.Interleavings.explore;
import static org.diameterjca.core.testing.Interleavings.inParallel;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** Whatever a queue has accepted is either run or handed back by its stop, and only once. */
class QueuesLincheckTest {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    @Test
    void aTaskPoolLosesNoTaskToItsStop() {
        explore(() -> {
            AtomicInteger balance = new AtomicInteger();
            TaskPool pool = TaskPool.start(task -> new Thread(task).start(), 2, 8);
            Runnable offer = () -> balance.addAndGet(pool.offer(balance::decrementAndGet) ? 1 : 0);
            inParallel(offer, () -> pool.stop(PATIENCE));
            assertEquals(0, balance.get());
        });
    }

    @Test
    void aWorkQueueLosesNoItemToItsStop() {
        explore(() -> {
            AtomicInteger balance = new AtomicInteger();
            WorkQueue<Integer> queue =
                    new WorkQueue<>(task -> new Thread(task).start(), 2, 8, () -> item -> balance.decrementAndGet());
            queue.start();
            inParallel(
                    () -> balance.addAndGet(queue.offer(1) ? 1 : 0),
                    () -> balance.addAndGet(-queue.stop(PATIENCE).size()));
            assertEquals(0, balance.get());
        });
    }

    @Test
    void aSpinLockLetsOneThreadIn() {
        explore(() -> {
            SpinLock lock = new SpinLock();
            int[] count = new int[1];
            Runnable increment = () -> {
                lock.lock();
                count[0]++;
                lock.unlock();
            };
            inParallel(increment, increment);
            assertEquals(2, count[0]);
        });
    }
}
