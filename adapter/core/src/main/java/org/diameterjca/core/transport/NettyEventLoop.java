package org.diameterjca.core.transport;

import io.netty.channel.IoHandle;
import io.netty.channel.IoRegistration;
import io.netty.channel.SingleThreadIoEventLoop;
import io.netty.channel.nio.NioIoHandler;
import io.netty.util.concurrent.FastThreadLocal;
import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.diameterjca.core.support.Log;

/** A Netty event loop. It has no group, because a group's shutdown starts a thread of Netty's own. */
final class NettyEventLoop implements EventLoop {
    private static final Log LOG = new Log("transport");

    private final SingleThreadIoEventLoop netty;

    /** While it is set, a timer will wake the loop within a millisecond. */
    private final AtomicBoolean ticking = new AtomicBoolean();

    private final Queue<Runnable> gathered = new ConcurrentLinkedQueue<>();

    private NettyEventLoop(SingleThreadIoEventLoop netty) {
        this.netty = netty;
    }

    static NettyEventLoop start(Executor threads) {
        Executor tidy = loop -> threads.execute(() -> {
            try {
                loop.run();
            } finally {
                // The server's threads outlive the adapter, and these would keep its class loader.
                FastThreadLocal.removeAll();
            }
        });
        SingleThreadIoEventLoop netty = new SingleThreadIoEventLoop(null, tidy, NioIoHandler.newFactory());
        netty.execute(() -> {});
        return new NettyEventLoop(netty);
    }

    SingleThreadIoEventLoop netty() {
        return netty;
    }

    /** On the loop only. */
    IoRegistration register(IoHandle handle) {
        return netty.register(handle).syncUninterruptibly().getNow();
    }

    @Override
    public void executeSoon(Runnable task) {
        gathered.add(task);
        if (!ticking.get() && ticking.compareAndSet(false, true)) {
            netty.schedule(this::tick, 1, TimeUnit.MILLISECONDS);
        }
    }

    private void tick() {
        ticking.set(false);
        runGathered();
    }

    private void runGathered() {
        for (Runnable task = gathered.poll(); task != null; task = gathered.poll()) {
            runSafely(task);
        }
    }

    @Override
    public void execute(Runnable task) {
        if (!gathered.isEmpty() && !netty.inEventLoop()) {
            netty.execute(this::runGathered);
        }
        netty.execute(task);
    }

    @Override
    public boolean isCurrent() {
        return netty.inEventLoop();
    }

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public Timer schedule(Duration delay, Runnable task) {
        Future<?> future = netty.schedule(() -> runSafely(task), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> future.cancel(false);
    }

    private static void runSafely(Runnable task) {
        try {
            task.run();
        } catch (RuntimeException e) {
            LOG.warning("A task failed", e);
        }
    }
}
