package org.diameterjca.stack.radius;

import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.diameterjca.api.value.Address;
import org.diameterjca.stack.support.Log;

/** Counts and logs discarded packets. */
final class DropCounters {
    private static final Log LOG = new Log("radius");

    private final Map<RadiusDropCause, Long> counts = new ConcurrentHashMap<>();

    void note(PacketDroppedException dropped, InetSocketAddress from) {
        counts.merge(dropped.kind, 1L, Long::sum);
        LOG.info("Dropped a RADIUS packet from " + Address.of(from.getAddress()) + " (" + dropped.kind + " "
                + counts.get(dropped.kind) + "), because " + dropped.getMessage());
    }

    Map<RadiusDropCause, Long> counts() {
        return Map.copyOf(counts);
    }
}
