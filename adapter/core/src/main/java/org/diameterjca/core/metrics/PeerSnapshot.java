package org.diameterjca.core.metrics;

import java.time.Instant;
import java.util.Optional;
import org.diameterjca.api.status.PeerStatus;

/** The one implementation of {@link PeerStatus}. */
public record PeerSnapshot(
        String host,
        State state,
        Instant since,
        Optional<String> reason,
        Optional<String> realm,
        Optional<String> address,
        long requestsReceived,
        long requestsSent,
        int requestsPending)
        implements PeerStatus {

    public static PeerSnapshot unconnected(String host, State state, Instant since) {
        return new PeerSnapshot(host, state, since, Optional.empty(), Optional.empty(), Optional.empty(), 0, 0, 0);
    }

    public PeerSnapshot withRequests(long received, long sent, int pending) {
        return new PeerSnapshot(host, state, since, reason, realm, address, received, sent, pending);
    }
}
