package org.diameterjca.core.peer.pending;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.diameterjca.core.transport.EventLoop;

/** The requests that are queued while one peer connects. They are routed again as soon as any peer is ready. */
public final class PendingConnectQueue {
    private final Set<PendingRequest> waiting = new LinkedHashSet<>();
    private final String notReady;
    private final EventLoop loop;
    private final Set<PendingConnectQueue> occupiedQueues;

    public PendingConnectQueue(String host, EventLoop loop, Set<PendingConnectQueue> occupiedQueues) {
        this.notReady = "Peer " + host + " was not ready";
        this.loop = loop;
        this.occupiedQueues = occupiedQueues;
    }

    public void add(PendingRequest pendingRequest) {
        occupiedQueues.add(this);
        if (pendingRequest.hasAlternative()) {
            pendingRequest.release().onReturned(); // that peer became ready while this request was on its way here
        } else {
            waiting.add(pendingRequest);
            pendingRequest.startTimer(loop, notReady, () -> waiting.remove(pendingRequest));
        }
    }

    /** From any thread. */
    public void releaseLater() {
        loop.execute(this::release);
    }

    public void release() {
        occupiedQueues.remove(this);
        List<PendingRequest> released = List.copyOf(waiting);
        waiting.clear();
        released.forEach(pendingRequest -> pendingRequest.release().onReturned());
    }
}
