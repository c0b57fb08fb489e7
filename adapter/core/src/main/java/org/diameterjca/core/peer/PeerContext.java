package org.diameterjca.core.peer;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/** What all peers of a node share. The generator is safe for several threads. */
public record PeerContext(
        LocalNode local,
        Network network,
        PeerListener traffic,
        RandomGenerator random,
        List<WireDialect> dialects,
        List<CapabilitiesExtension> extensions) {
    CapabilitiesExchange exchange(PeerPolicy policy) {
        return new CapabilitiesExchange(local, extensions, policy);
    }

    /** The link in the dialect that the peer requires, if any. */
    Link translated(Link link, PeerConfig peer, DiameterUri uri) {
        return dialects.stream()
                .filter(dialect -> peer.policy().dialect().required().equals(Optional.of(dialect.name())))
                .findFirst()
                .map(dialect -> dialect.dialled(link, peer, uri))
                .orElse(link);
    }

    /** See {@link WireDialect#namelessPeer}. */
    @Nullable
    PeerConfig namelessPeer(String host) {
        return dialects.stream()
                .flatMap(dialect -> Stream.ofNullable(dialect.namelessPeer(host)))
                .findFirst()
                .orElse(null);
    }
}
