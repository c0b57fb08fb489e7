package org.diameterjca.core.delivery;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.SpinLock;
import org.diameterjca.core.support.TrackingExecutor;
import org.diameterjca.core.support.WorkerThreads;
import org.diameterjca.core.transport.EventLoop;

/**
 * The queue and the workers of one bean. Each event loop hands over all that it has read at once, and the workers take
 * requests by the rules of {@link FairQueue} and {@link WorkerDemand}. Any thread may use it.
 *
 * @param <H> what the workers know a handler by
 */
public final class DeliveryQueue<H> {
    /** The most that a loop gathers before it hands over. */
    private static final int HAND_OVER = 64;

    /** A timer runs while requests wait. It is this quick while it could wake a worker for a stalled one. */
    private static final Duration TICK = Duration.ofMillis(1);

    private static final Duration REVIEW_INTERVAL = Duration.ofMillis(20);
    private static final long LINGER_NANOS = 30_000;

    /** What one thread does. It is made, used and closed on that thread. */
    public interface Worker<H> {
        /** The requests are for one handler. The list is used again afterwards. */
        void process(List<QueuedRequest<H>> batch);

        default void close() {}
    }

    final SpinLock lock = new SpinLock();
    final FairQueue<H> queue;
    final WorkerDemand demand = new WorkerDemand();
    final Deque<DeliveryWorker<H>> idle = new ArrayDeque<>();
    final WorkerThreads threads;
    final EventLoop timers;

    /** Whether a worker is spinning or has been woken, and so will look at the queue by itself. */
    boolean searching;

    /** Ends a spinning worker's wait. */
    volatile boolean signal;

    volatile boolean stopped;

    private final DeliveryLimits limits;
    private final LoadShedding shedding;

    /** What each loop has read and not yet handed over. Only that loop touches its list. */
    private final Map<EventLoop, List<QueuedRequest<H>>> gathered = new ConcurrentHashMap<>();

    private boolean ticking;
    private long lastReview;

    public DeliveryQueue(
            Executor host,
            DeliveryLimits limits,
            EventLoop timers,
            LoadShedding shedding,
            Supplier<Worker<H>> workers) {
        this.limits = limits;
        this.timers = timers;
        this.shedding = shedding;
        this.queue = new FairQueue<>(limits.capacity());
        this.threads =
                new WorkerThreads(host, limits.concurrency(), () -> new DeliveryWorker<>(this, workers.get()).run());
        TrackingExecutor.register(host, this::hasWork);
    }

    /** Starts the first worker, or throws what the host throws. */
    public void start() {
        threads.add();
    }

    /**
     * The admission of a handler's bindings.
     *
     * @param takesBatches whether it may get several requests in one call
     * @param joinsSession whether those may be of one session
     */
    public Consumer<InboundTransaction> admission(H handler, boolean takesBatches, boolean joinsSession) {
        DeliveryTarget<H> target = new DeliveryTarget<>(
                handler,
                takesBatches ? limits.batchSize() : 1,
                joinsSession,
                limits.maxDelay().toNanos() / 2);
        return transaction -> gather(new QueuedRequest<>(transaction, target, shedding.priorityOf(transaction)));
    }

    private void gather(QueuedRequest<H> request) {
        EventLoop loop = request.transaction.loop();
        List<QueuedRequest<H>> batch = gathered.get(loop);
        if (batch == null) {
            batch = gathered.computeIfAbsent(loop, first -> new ArrayList<>());
        }
        if (batch.isEmpty()) {
            List<QueuedRequest<H>> same = batch;
            loop.execute(() -> flush(same));
        }
        batch.add(request);
        if (batch.size() == HAND_OVER) {
            flush(batch);
        }
    }

    private void flush(List<QueuedRequest<H>> batch) {
        if (batch.isEmpty()) {
            return;
        }
        InboundTransaction first = batch.get(0).transaction;
        List<Runnable> reactions = new ArrayList<>(0);
        boolean inHand;
        lock.lock();
        try {
            for (int i = 0; i < batch.size(); i++) {
                add(batch.get(i), reactions);
            }
            inHand = searching && demand.isQuick() && queue.size() == 1;
        } finally {
            batch.clear();
            unlockAndWake();
        }
        reactions.forEach(Runnable::run);
        if (inHand) {
            linger(first);
        }
    }

    private void add(QueuedRequest<H> request, List<Runnable> reactions) {
        QueuedRequest<H> shed = stopped ? request : queue.add(request);
        double fill = stopped ? 0 : queue.fillForLastSource();
        if (shedding.needsReport(fill)) {
            reactions.add(() -> shedding.report(request.transaction, fill));
        }
        if (shed != null) {
            reactions.add(() -> shedding.onFull(shed.transaction));
        }
    }

    /** A lone request's answer is worth a short wait: waking the loop again would take longer. */
    @SuppressWarnings("ThreadPriorityCheck") // the worker may need this very core
    private static void linger(InboundTransaction transaction) {
        long start = System.nanoTime();
        while (!transaction.isAnswered() && System.nanoTime() - start < LINGER_NANOS) {
            Thread.yield();
        }
    }

    /** Releases the lock, having seen to it that a worker or the timer comes for what waits. */
    void unlockAndWake() {
        DeliveryWorker<H> woken = null;
        if (queue.ready() > 0 && searching) {
            signal = true;
        } else if (queue.ready() > 0 && !idle.isEmpty() && demand.wantsAnotherWorker(queue.ready())) {
            searching = true;
            woken = idle.pop();
            woken.woken = true;
        }
        boolean startsTimer = !ticking && queue.size() > (searching && queue.ready() > 0 ? 1 : 0);
        ticking |= startsTimer;
        Duration delay = idle.isEmpty() ? REVIEW_INTERVAL : TICK;
        lock.unlock();
        if (woken != null) {
            LockSupport.unpark(woken.thread);
        }
        if (startsTimer) {
            try {
                timers.schedule(delay, this::onTick);
            } catch (RejectedExecutionException nodeHasStopped) {
                stopped = true;
            }
        }
    }

    private void onTick() {
        long now = timers.nanoTime();
        List<QueuedRequest<H>> expired = new ArrayList<>(0);
        List<FairQueue.Delay> delays = new ArrayList<>(0);
        lock.lock();
        try {
            ticking = false;
            demand.onTick();
            if (Math.abs(now - lastReview) >= REVIEW_INTERVAL.toNanos()) {
                lastReview = now;
                queue.expire(now, limits.maxDelay().toNanos(), expired, delays);
            }
        } finally {
            unlockAndWake();
        }
        delays.forEach(delay -> shedding.report(delay.oldest(), delay.share()));
        expired.forEach(request -> shedding.onLate(request.transaction));
    }

    /** For a worker, before it spends time on a request. It refuses one whose sender is gone or has timed out. */
    public boolean isWanted(InboundTransaction transaction, long now) {
        return !shedding.refuseIfAbandoned(transaction, now);
    }

    /** Answers 3004 and reports overload, for when something other than the queue is full. */
    public void refuse(InboundTransaction transaction) {
        shedding.onFull(transaction);
    }

    /** For the worker of a request that is answered later. Its session goes on when the result is run. */
    public Runnable holdSession(QueuedRequest<H> request) {
        request.holdsSession = true;
        return () -> {
            lock.lock();
            try {
                queue.release(request);
            } finally {
                unlockAndWake();
            }
        };
    }

    private boolean hasWork() {
        lock.lock();
        try {
            return !stopped && (queue.size() > 0 || demand.hasCallInProgress());
        } finally {
            lock.unlock();
        }
    }

    public int size() {
        lock.lock();
        try {
            return queue.size();
        } finally {
            lock.unlock();
        }
    }

    /** Takes no more requests, and returns those that no worker has begun. */
    public List<InboundTransaction> close() {
        lock.lock();
        try {
            stopped = true;
            signal = true;
            idle.forEach(worker -> LockSupport.unpark(worker.thread));
            return queue.drain().stream().map(QueuedRequest::transaction).toList();
        } finally {
            lock.unlock();
        }
    }

    /** After {@link #close}, gives the workers this long to finish, and then interrupts them. */
    public void awaitWorkers(Duration patience) {
        threads.stop(patience, List::of);
    }
}
