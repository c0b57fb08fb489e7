package org.diameterjca.core.support;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WorkQueueTest {
    private static final Duration PATIENCE = ofSeconds(20);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Integer> begun = new CopyOnWriteArrayList<>();
    private final List<Integer> interrupted = new CopyOnWriteArrayList<>();
    private final CountDownLatch release = new CountDownLatch(1);

    @AfterEach
    void everyWorkerEnds() throws InterruptedException {
        threads.shutdown();
        assertThat(threads.awaitTermination(20, TimeUnit.SECONDS)).isTrue();
    }

    private WorkQueue<Integer> start(int workers, int capacity, WorkQueue.Worker<Integer> worker) {
        WorkQueue<Integer> queue = new WorkQueue<>(threads, workers, capacity, () -> worker);
        queue.start();
        return queue;
    }

    private void block(int item) {
        begun.add(item);
        try {
            release.await();
        } catch (InterruptedException e) {
            interrupted.add(item);
        }
    }

    @Test
    void blockedWorkSpreadsOverAllWorkersAndThenFillsTheQueue() {
        WorkQueue<Integer> queue = start(4, 4, this::block);
        assertThat(List.of(0, 1, 2, 3)).allMatch(queue::offer);
        await().until(() -> begun.size() == 4);
        assertThat(List.of(4, 5, 6, 7, 8)).map(queue::offer).containsExactly(true, true, true, true, false);
        release.countDown();
        assertThat(queue.stop(PATIENCE)).isEmpty();
        assertThat(begun).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7);
        assertThat(queue.offer(9)).isFalse();
    }

    @Test
    void stopInterruptsWhatTakesTooLongAndReturnsTheRest() {
        WorkQueue<Integer> queue = start(1, 4, this::block);
        List.of(0, 1, 2).forEach(queue::offer);
        await().until(() -> begun.size() == 1);
        assertThat(queue.stop(ofMillis(1))).containsExactly(1, 2);
        await().until(() -> interrupted.equals(List.of(0)));
    }

    @Test
    void eachItemOfManyProducersIsProcessedOnce() {
        Queue<Integer> done = new LinkedBlockingQueue<>();
        WorkQueue<Integer> queue = start(8, 20_000, done::add);
        assertThat(IntStream.range(0, 20_000).parallel().allMatch(queue::offer)).isTrue();
        await().until(() -> done.size() >= 20_000);
        queue.stop(PATIENCE);
        assertThat(done.stream().sorted().toList())
                .isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void neitherAFailureNorAnInterruptReachesTheNextItem() {
        CompletableFuture<Boolean> queued = new CompletableFuture<>();
        List<Boolean> flags = new CopyOnWriteArrayList<>();
        WorkQueue<Integer> queue = start(1, 4, item -> {
            queued.join();
            flags.add(Thread.currentThread().isInterrupted());
            Thread.currentThread().interrupt();
            throw new IllegalStateException("meant to fail");
        });
        List.of(0, 1).forEach(queue::offer);
        queued.complete(true);
        queue.stop(PATIENCE);
        assertThat(flags).containsExactly(false, false);
    }

    @Test
    void oneThreadIsEnoughWhenTheServerGivesNoMore() {
        AtomicBoolean given = new AtomicBoolean();
        Executor onlyOne = task -> {
            if (given.getAndSet(true)) {
                throw new RejectedExecutionException("none left");
            }
            threads.execute(task);
        };
        WorkQueue<Integer> queue = new WorkQueue<>(onlyOne, 4, 4, () -> begun::add);
        queue.start();
        List.of(0, 1, 2).forEach(queue::offer);
        assertThat(queue.stop(PATIENCE)).isEmpty();
        assertThat(begun).containsExactly(0, 1, 2);
    }

    /** Waiting out that patience would hit the test's timeout. */
    @Test
    void stopDoesNotWaitForAWorkerThatNeverBegan() {
        WorkQueue<Integer> unmade = new WorkQueue<>(threads, 1, 1, () -> {
            throw new IllegalStateException("meant to fail");
        });
        unmade.start();
        unmade.offer(1);
        assertThat(unmade.stop(Duration.ofDays(1))).containsExactly(1);

        threads.shutdown();
        WorkQueue<Integer> threadless = new WorkQueue<>(threads, 1, 1, () -> begun::add);
        assertThatThrownBy(threadless::start).isInstanceOf(RejectedExecutionException.class);
        assertThat(threadless.stop(Duration.ofDays(1))).isEmpty();
        assertThat(Thread.interrupted()).isFalse();
    }
}
