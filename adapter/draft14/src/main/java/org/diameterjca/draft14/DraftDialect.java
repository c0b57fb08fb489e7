package org.diameterjca.draft14;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.extension.Extension;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.peer.WireDialect;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.draft14.config.DraftConfig;
import org.diameterjca.draft14.config.DraftSettings;
import org.diameterjca.draft14.wire.DraftDropCause;
import org.jspecify.annotations.Nullable;

/** Gives a node the wire of draft-calhoun-diameter-14. Until a connection speaks it, it holds nothing. */
public final class DraftDialect implements Extension, WireDialect {
    private final LocalNode local;
    private final NodeContext node;
    private volatile @Nullable DraftContext shared;

    DraftDialect(NodeContext node) {
        this.local = node.local();
        this.node = node;
    }

    @Override
    public String name() {
        return "draft-14";
    }

    @Override
    public List<ListenAddress> addresses() {
        return local.config().get(DraftSettings.LISTEN);
    }

    @Override
    public boolean shares(ListenAddress address) {
        return address.port() != 0
                && local.config().get(TransportSettings.LISTEN).contains(address)
                && local.config().get(DraftSettings.LISTEN).contains(address);
    }

    @Override
    public Consumer<Link> acceptor(ListenAddress address) {
        Consumer<Link> draft = link -> accept(link, address);
        return shares(address)
                ? link -> WireFormatDetector.sort(
                        link,
                        local.config().get(Timers.CAPABILITIES_TIMEOUT),
                        draft,
                        node.router().peers()::acceptLink)
                : draft;
    }

    private void accept(Link link, ListenAddress address) {
        PeerTable peers = node.router().peers();
        PeerPolicy policy = local.config().get(PeerSettings.DEFAULT_POLICY);
        DraftConnection hop = new DraftConnection(
                link,
                shared(),
                true,
                address.sctp(),
                DraftConfig.Policy.of(policy).keys());
        DraftLink translated = new DraftLink(hop, null).start();
        peers.acceptLink(translated);
        // Our DRI waits for the peer's if that decides the key, or an election, or if the peer is a stranger.
        if (DraftConfig.Policy.of(policy).keys().size() <= 1
                && link.remoteAddresses().stream().allMatch(policy::allowsAddress)
                && peers.configured().stream()
                        .noneMatch(peer -> peer.policy().dialect().required().isPresent())) {
            Runnable sendDri = () -> translated.sendDri(peers.ownCapabilities(translated, policy));
            if (address.tls() && link.security() != Link.Security.TLS) {
                hop.later(sendDri); // by then the handshake has begun, and holds it back
            } else {
                sendDri.run();
            }
        }
    }

    @Override
    public Link dialled(Link link, PeerConfig peer, DiameterUri uri) {
        DraftConnection hop = new DraftConnection(
                link,
                shared(),
                false,
                uri.transport() == DiameterUri.Transport.SCTP,
                DraftConfig.Policy.of(peer.policy()).keys());
        return new DraftLink(hop, peer).start();
    }

    /** No name vouches for such a place, so {@code allowedAddresses} must. */
    @Override
    public @Nullable PeerConfig namelessPeer(String host) {
        PeerPolicy policy = local.config().get(PeerSettings.DEFAULT_POLICY);
        AddressOnlyHost place = shared == null || policy.addresses().isEmpty() || policy.requireTls()
                ? null
                : AddressOnlyHost.named(host).orElse(null);
        if (place == null) {
            return null;
        }
        List<DiameterUri> uris = place.addresses().stream()
                .filter(policy::allowsAddress)
                .map(address -> place.uri(Address.of(address).toString()))
                .toList();
        return new PeerConfig(
                host,
                uris,
                List.of(),
                1,
                local.config().get(PeerSettings.MAX_PENDING_REQUESTS),
                policy.with(new DraftConfig.Policy(
                        true, DraftConfig.Policy.of(policy).keys())));
    }

    /** How many messages were discarded, by cause. */
    public Map<DraftDropCause, Long> drops() {
        DraftContext current = shared;
        return current == null ? Map.of() : current.drops();
    }

    private synchronized DraftContext shared() {
        DraftContext current = shared;
        if (current == null) {
            current = new DraftContext(local, node.router(), node.network(), node.clock(), node.random());
            shared = current;
        }
        return current;
    }
}
