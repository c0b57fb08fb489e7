package org.diameterjca.core.peer;

import java.time.Duration;
import org.diameterjca.core.transport.EventLoop;

/**
 * The lifetime of a dynamic entry in the peer table, which a redirect or a DNS record has given (RFC 6733 sections 5.2
 * and 6.14).
 */
final class DynamicPeerLease {
    private final EventLoop loop;
    private final Runnable onEnd;
    private EventLoop.Timer timer = EventLoop.Timer.NONE;
    private boolean running;
    private long end;

    DynamicPeerLease(EventLoop loop, Runnable onEnd) {
        this.loop = loop;
        this.onEnd = onEnd;
    }

    boolean isRunning() {
        return running;
    }

    void extend(Duration time) {
        long wanted = loop.nanoTime() + time.toNanos();
        if (running && wanted - end <= 0) {
            return;
        }
        timer.cancel();
        running = true;
        end = wanted;
        timer = loop.schedule(time, () -> {
            running = false;
            onEnd.run();
        });
    }

    void cancel() {
        running = false;
        timer.cancel();
    }
}
