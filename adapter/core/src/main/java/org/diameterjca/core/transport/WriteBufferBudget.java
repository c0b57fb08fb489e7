package org.diameterjca.core.transport;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A bound on the sum of all links' write buffers. Pausing a link's reading can't enforce it, because the answers to
 * what was read still come. So the links that have been stuck the longest are closed, and a peer that reads keeps its
 * link.
 */
final class WriteBufferBudget {
    private final long capacity;
    private final Set<Backlog> longestStuckFirst = new LinkedHashSet<>();
    private long sum;

    WriteBufferBudget(long capacity) {
        this.capacity = capacity;
    }

    /** {@code giveWay} must close the link. It runs at most once, on any thread. */
    Backlog open(Runnable giveWay) {
        return new Backlog(giveWay);
    }

    private synchronized List<Backlog> change(Backlog backlog, long octets) {
        if (backlog.hasGivenWay) {
            return List.of();
        }
        if (octets < backlog.octets) {
            longestStuckFirst.remove(backlog);
        }
        if (octets > 0) {
            longestStuckFirst.add(backlog);
        }
        sum += octets - backlog.octets;
        backlog.octets = octets;
        List<Backlog> losers = new ArrayList<>(0);
        for (Iterator<Backlog> all = longestStuckFirst.iterator(); sum > capacity; all.remove()) {
            Backlog loser = all.next();
            loser.hasGivenWay = true;
            sum -= loser.octets;
            losers.add(loser);
        }
        return losers;
    }

    /** One link's part. */
    final class Backlog {
        private final Runnable giveWay;
        private long octets;
        private boolean hasGivenWay;

        private Backlog(Runnable giveWay) {
            this.giveWay = giveWay;
        }

        /** Less than before means that the peer reads. */
        void set(long unread) {
            change(this, unread).forEach(loser -> loser.giveWay.run());
        }
    }
}
