package org.diameterjca.radius.gateway;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.diameterjca.api.value.Address;
import org.diameterjca.core.support.Log;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;

/** Counts and logs discarded packets. */
public final class DropCounters {
    private static final Log LOG = new Log("radius");

    private final Map<RadiusDropCause, Long> counts = new ConcurrentHashMap<>();
    private final RadiusPeerStatistics peers;

    public DropCounters(RadiusPeerStatistics peers) {
        this.peers = peers;
    }

    public void note(PacketDroppedException dropped, InetSocketAddress from) {
        counts.merge(dropped.kind, 1L, Long::sum);
        peers.noteDrop(dropped, from);
        LOG.info("Dropped a RADIUS packet from " + Address.of(from.getAddress()) + " (" + dropped.kind + " "
                + counts.get(dropped.kind) + "), because " + dropped.getMessage());
    }

    public Map<RadiusDropCause, Long> counts() {
        return Map.copyOf(counts);
    }
}
