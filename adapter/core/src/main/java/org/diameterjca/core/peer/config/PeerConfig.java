package org.diameterjca.core.peer.config;

import java.util.List;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.NodeConfig;

/**
 * A peer. Without {@code uris} it is admitted but never dialled.
 *
 * @param host its Origin-Host, in lower case
 * @param localAddresses what to dial from; empty leaves it to the kernel
 * @param weight its share among a route's peers of equal priority
 * @param window how many of our requests it may leave unanswered
 */
public record PeerConfig(
        String host, List<DiameterUri> uris, List<String> localAddresses, int weight, int window, PeerPolicy policy) {
    /** For a tool with one peer: whoever answers at the URI gets every request. No descriptor can say this. */
    public static final String ANY_HOST = "(any)";

    /** A peer that only {@code acceptPeers} admits. */
    public static PeerConfig unconfigured(String host, NodeConfig node) {
        return new PeerConfig(
                host,
                List.of(),
                List.of(),
                1,
                node.get(PeerSettings.MAX_PENDING_REQUESTS),
                node.get(PeerSettings.DEFAULT_POLICY));
    }

    public PeerConfig withUris(List<DiameterUri> others) {
        return new PeerConfig(host, others, localAddresses, weight, window, policy);
    }

    /** Whether a connection made under the other may go on. A weight matters to routes alone. */
    public boolean keepsConnectionOf(PeerConfig other) {
        return equals(new PeerConfig(other.host, other.uris, other.localAddresses, weight, other.window, other.policy));
    }
}
