package org.diameterjca.core.delivery;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;

/** One thread of a {@link DeliveryQueue}. It takes the lock once for each call, to end the last and begin the next. */
final class DeliveryWorker<H> {
    private static final Log LOG = new Log("work");
    private static final long SPIN_NANOS = 100_000;
    private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(60);

    /** The most answers that wait for a common write. */
    private static final int RETURN_BATCH = 32;

    final Thread thread = Thread.currentThread();
    volatile boolean woken;

    private final DeliveryQueue<H> shared;
    private final DeliveryQueue.Worker<H> worker;
    private final List<QueuedRequest<H>> taken = new ArrayList<>();
    private final List<QueuedRequest<H>> wanted = new ArrayList<>();

    /** The loops that have answers of ours which wait for more. */
    private final List<EventLoop> unflushed = new ArrayList<>();

    private int answersUnflushed;
    private long now;
    private int begunAtTick;
    private boolean moreIsReady;
    private boolean needsSpare;
    private boolean lastWaitWasShort;

    DeliveryWorker(DeliveryQueue<H> shared, DeliveryQueue.Worker<H> worker) {
        this.shared = shared;
        this.worker = worker;
    }

    void run() {
        while (takeNext()) {
            if (needsSpare) {
                shared.threads.addSpare();
            }
            try {
                process();
            } catch (RuntimeException | Error e) {
                LOG.warning("Unexpected error in a worker thread, which continues with the next request", e);
            }
        }
        worker.close();
    }

    private void process() {
        wanted.clear();
        for (int i = 0; i < taken.size(); i++) {
            if (shared.isWanted(taken.get(i).transaction, now)) {
                wanted.add(taken.get(i));
            }
        }
        answersUnflushed += wanted.size();
        boolean goesOn = moreIsReady && answersUnflushed < RETURN_BATCH;
        for (int i = 0; i < wanted.size(); i++) {
            InboundTransaction transaction = wanted.get(i).transaction;
            boolean more = goesOn || i < wanted.size() - 1;
            transaction.setMoreFollow(more);
            if (!more) {
                unflushed.remove(transaction.loop());
            } else if (!unflushed.contains(transaction.loop())) {
                unflushed.add(transaction.loop());
            }
        }
        if (!wanted.isEmpty()) {
            worker.process(wanted);
            wanted.clear();
        }
        if (!goesOn) {
            flushAnswers();
        }
    }

    private void flushAnswers() {
        answersUnflushed = 0;
        try {
            unflushed.forEach(loop -> loop.execute(() -> {}));
        } catch (RejectedExecutionException stopped) {
            LOG.debug("Answers came after the node had stopped");
        }
        unflushed.clear();
    }

    /** False when this worker should end. */
    private boolean takeNext() {
        // An earlier call may have left the flag set. A stop empties the queue before it interrupts.
        Thread.interrupted();
        long begun = now;
        now = shared.timers.nanoTime();
        shared.lock.lock();
        try {
            endCall(now - begun);
            while (shared.queue.ready() == 0 || !shared.demand.allowsAnotherCall()) {
                // The last idle worker stays, because nothing but a worker starts another.
                if (shared.stopped || (!await() && !shared.idle.isEmpty())) {
                    return false;
                }
            }
            shared.queue.takeBatch(taken);
            begunAtTick = shared.demand.onBegin();
            moreIsReady = shared.queue.ready() > 0 && shared.demand.isQuick();
            needsSpare = shared.idle.isEmpty() && !shared.searching;
            return true;
        } finally {
            shared.unlockAndWake();
        }
    }

    private void endCall(long nanos) {
        if (taken.isEmpty()) {
            return;
        }
        shared.demand.onEnd(begunAtTick, taken.size(), nanos);
        taken.get(0).target.onCall(taken.size(), nanos);
        for (int i = 0; i < taken.size(); i++) {
            if (!taken.get(i).holdsSession) {
                shared.queue.release(taken.get(i));
            }
        }
        taken.clear();
    }

    /**
     * Waits without the lock, and returns false if it was idle for too long. Going to sleep costs more than a short
     * wait, so the only worker that is awake spins if its last wait was short.
     */
    private boolean await() {
        long start = now;
        boolean spins = lastWaitWasShort && !shared.searching && shared.demand.activeCalls() == 0;
        boolean needed = spins ? spin() : sleep();
        now = shared.timers.nanoTime();
        lastWaitWasShort = spins ? needed : now - start < 2 * SPIN_NANOS;
        return spins || needed;
    }

    @SuppressWarnings("ThreadPriorityCheck") // it must not keep a core from a thread that has work
    private boolean spin() {
        shared.searching = true;
        shared.signal = false;
        shared.lock.unlock();
        try {
            flushAnswers();
            long start = System.nanoTime();
            while (!shared.signal && System.nanoTime() - start < SPIN_NANOS) {
                Thread.yield();
            }
        } finally {
            shared.lock.lock();
        }
        shared.searching = false;
        return shared.signal;
    }

    private boolean sleep() {
        woken = false;
        shared.idle.push(this);
        shared.unlockAndWake();
        try {
            flushAnswers();
            long deadline = System.nanoTime() + IDLE_NANOS;
            for (long left = IDLE_NANOS; left > 0 && !woken && !shared.stopped; left = deadline - System.nanoTime()) {
                LockSupport.parkNanos(left);
                Thread.interrupted();
            }
        } finally {
            shared.lock.lock();
        }
        if (woken) {
            shared.searching = false;
        } else {
            shared.idle.remove(this);
        }
        return woken;
    }
}
