package org.diameterjca.core.peer.pending;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/** The requests that one connection has sent and has no answer to (RFC 6733 section 6.2.1). */
public final class PendingRequestTable {
    private final Map<Integer, PendingRequest> byHopByHopId = new LinkedHashMap<>();
    private final EventLoop loop;
    private final String noAnswer;
    private final IntConsumer onTimeout;
    private int lastHopByHopId;

    public PendingRequestTable(EventLoop loop, String peerHost, int firstHopByHopId, IntConsumer onTimeout) {
        this.loop = loop;
        this.noAnswer = "No answer from " + peerHost;
        this.lastHopByHopId = firstHopByHopId;
        this.onTimeout = onTimeout;
    }

    public int nextHopByHopId() {
        do {
            lastHopByHopId++;
        } while (byHopByHopId.containsKey(lastHopByHopId));
        return lastHopByHopId;
    }

    public boolean isEmpty() {
        return byHopByHopId.isEmpty();
    }

    /** Returns the hop-by-hop id to send it with. */
    public int add(PendingRequest pendingRequest) {
        int id = nextHopByHopId();
        byHopByHopId.put(id, pendingRequest);
        pendingRequest.startTimer(loop, noAnswer, () -> {
            byHopByHopId.remove(id);
            onTimeout.accept(id);
        });
        return id;
    }

    public @Nullable PendingRequest remove(int hopByHopId) {
        return byHopByHopId.remove(hopByHopId);
    }

    /** Hands requests back for failover (section 5.5.4), in the order in which they were sent. */
    public void giveUp(Predicate<PendingRequest> which, String reason) {
        for (Iterator<PendingRequest> all = byHopByHopId.values().iterator(); all.hasNext(); ) {
            PendingRequest pendingRequest = all.next();
            if (which.test(pendingRequest)) {
                all.remove();
                pendingRequest.release().onLost(reason);
            }
        }
    }
}
