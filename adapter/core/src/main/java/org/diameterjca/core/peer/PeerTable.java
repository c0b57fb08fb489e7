package org.diameterjca.core.peer;

import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Supplier;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.peer.pending.PendingConnectQueue;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/**
 * The peer table (RFC 6733 section 2.6): the configured peers, and those that {@code acceptPeers} lets in or
 * lets us dial.
 */
public final class PeerTable {
    /** The beans of one deployment come one by one, and a CER should list them all. */
    private static final Duration SETTLING_TIME = Duration.ofMillis(500);

    private static final int MAX_LEASED = 1000;

    private final PeerContext context;
    private final Map<String, Peer> byHost = new ConcurrentHashMap<>();
    private final Map<String, Set<Peer>> acceptedByRealm = new ConcurrentHashMap<>();
    private final Set<Peer> leased = ConcurrentHashMap.newKeySet();
    private final Set<PendingConnectQueue> occupiedQueues = ConcurrentHashMap.newKeySet();
    private final MemoryBudget shareOfWindows = MemoryBudget.forLargeMessages();
    private volatile Map<String, PeerConfig> wanted = Map.of();
    private volatile Map<String, Peer> configured = Map.of();
    private boolean stopped;

    public PeerTable(PeerContext context, List<PeerConfig> peers) {
        this.context = context;
        add(peers);
    }

    /**
     * Makes these the configured peers. The step runs when the new ones are there. After it, those that have changed
     * or are no longer admitted are disconnected in order.
     */
    public synchronized void reconfigure(List<PeerConfig> peers, Runnable step) {
        if (stopped) {
            return;
        }
        Set<String> dropped = new HashSet<>(wanted.keySet());
        add(peers);
        dropped.removeAll(wanted.keySet());
        step.run();
        byHost.forEach(
                (host, peer) -> peer.dismissUnless(admits(host) ? configOf(host) : null, dropped.contains(host)));
    }

    private void add(List<PeerConfig> peers) {
        Map<String, PeerConfig> byName = new LinkedHashMap<>();
        peers.forEach(peer -> byName.put(peer.host(), peer));
        wanted = byName;
        fillVacancies();
    }

    /** A changed peer takes its place only when the old one has retired, so a host never has two connections. */
    private void fillVacancies() {
        Map<String, Peer> next = new LinkedHashMap<>();
        wanted.forEach((host, config) -> next.put(host, byHost.computeIfAbsent(host, vacant -> newPeer(config))));
        configured = next;
    }

    private Peer newPeer(PeerConfig config) {
        Peer peer = new Peer(config, context.network().nextLoop(), context, this);
        if (!context.local().applications().isEmpty()) {
            peer.dialAfter(SETTLING_TIME);
        }
        return peer;
    }

    private PeerConfig configOf(String host) {
        PeerConfig config = wanted.get(host);
        return config != null
                ? config
                : PeerConfig.unconfigured(host, context.local().config());
    }

    /** Takes a link that a listener accepted. */
    public void acceptLink(Link link) {
        link.setListener(new CerHandler(link, context, this));
    }

    /** Sets what this node advertises. A new application is a reason to dial the peers that aren't connected. */
    public synchronized void advertise(Supplier<Set<Application>> current) {
        Set<Application> applications = current.get(); // under the lock, so that no older set replaces a newer
        Set<Application> before = context.local().applications();
        context.local().advertise(applications);
        if (!stopped && !before.containsAll(applications)) {
            configured.values().forEach(peer -> peer.dialAfter(SETTLING_TIME));
        }
        if (!stopped && !before.equals(applications)) {
            byHost.values().forEach(peer -> peer.advertiseAfter(SETTLING_TIME));
        }
    }

    /** Dials the configured peers that are closed, without waiting for a request or for Tc. */
    public void connectNow() {
        configured.values().forEach(peer -> peer.dialAfter(Duration.ZERO));
    }

    /** The host is in lower case. */
    public @Nullable Peer byHost(String host) {
        return byHost.get(host);
    }

    public List<PeerStatus> statuses() {
        return byHost.values().stream().map(Peer::status).toList();
    }

    public int count() {
        return byHost.size();
    }

    /**
     * The peer that a redirect or DNS names, or null if policy doesn't admit it. A configured peer keeps its own
     * address. Another is dialled at those URIs that suit, and kept for that long.
     */
    public synchronized @Nullable Peer reach(String host, List<DiameterUri> uris, Duration time) {
        if (configured.containsKey(host)) {
            return configured.get(host);
        }
        PeerConfig nameless = context.namelessPeer(host);
        List<DiameterUri> usable = (nameless == null ? uris : nameless.uris())
                .stream().filter(this::isUsable).toList();
        if (stopped || (nameless == null && !admits(host)) || usable.isEmpty()) {
            return null;
        }
        Peer peer = byHost.get(host);
        boolean isNew = peer == null;
        if (peer == null) {
            if (leased.size() >= MAX_LEASED) {
                return null;
            }
            peer = new Peer(
                            nameless == null
                                    ? PeerConfig.unconfigured(
                                            host, context.local().config())
                                    : nameless.withUris(List.of()),
                            context.network().nextLoop(),
                            context,
                            this)
                    .aboutToBeDialled();
            leased.add(peer);
        }
        peer.lease(usable, time, isNew); // before another thread can give it a request
        if (isNew) {
            byHost.put(host, peer);
        }
        return peer;
    }

    private boolean isUsable(DiameterUri uri) {
        NodeConfig config = context.local().config();
        boolean sctp = uri.transport() == DiameterUri.Transport.SCTP;
        return uri.protocol() == DiameterUri.Protocol.DIAMETER
                && (!sctp || context.network().sctpProblem().isEmpty())
                && (uri.secure()
                        ? config.get(TlsConfig.TLS).orElse(null) != null
                        : !(sctp && config.get(PeerSettings.DEFAULT_POLICY).requireTls()));
    }

    /** In the configuration's order. */
    public Collection<Peer> configured() {
        return configured.values();
    }

    /** The unconfigured peers of a realm. Nobody vouches for their claim, so their own name must lie in it. */
    public Collection<Peer> acceptedIn(String realm) {
        return acceptedByRealm.getOrDefault(realm, Set.of());
    }

    /** Completes when every peer is disconnected, at the latest after {@link #longestStop}. */
    public synchronized CompletableFuture<?> stop() {
        stopped = true;

        return CompletableFuture.allOf(byHost.values().stream().map(Peer::stop).toArray(CompletableFuture<?>[]::new));
    }

    public Duration longestStop() {
        return context.local().config().get(Timers.SHUTDOWN_TIMEOUT).plus(Peer.CLOSING_TIMEOUT);
    }

    /** What this node would say of itself to such a peer. */
    public Request ownCapabilities(Link link, PeerPolicy policy) {
        return context.exchange(policy).request(link, 0);
    }

    public boolean admits(String host) {
        NodeConfig config = context.local().config();
        return configured.containsKey(host)
                || (!host.equals(config.originHost())
                        && config.get(PeerSettings.ACCEPT_PEERS).stream().anyMatch(pattern -> pattern.matches(host)));
    }

    public PeerPolicy policyOf(String host) {
        return configOf(host).policy();
    }

    MemoryBudget shareOfWindows() {
        return shareOfWindows;
    }

    Set<PendingConnectQueue> occupiedQueues() {
        return occupiedQueues;
    }

    public boolean isConfigured(Peer peer) {
        return configured.containsKey(peer.host());
    }

    void onInitiator(CerHandler.Initiator caller) {
        Peer peer = peerFor(caller);
        if (peer == null) {
            caller.link().close();
        } else {
            caller.link().moveTo(peer.loop(), () -> peer.onInitiator(caller));
        }
    }

    private synchronized @Nullable Peer peerFor(CerHandler.Initiator caller) {
        if (stopped || !admits(caller.capabilities().host())) {
            return null;
        }
        return byHost.computeIfAbsent(
                caller.capabilities().host(),
                host -> new Peer(
                        PeerConfig.unconfigured(host, context.local().config()),
                        caller.link().loop(),
                        context,
                        this));
    }

    void onAccepted(Peer peer, Capabilities capabilities) {
        if (!isConfigured(peer) && peer.host().endsWith("." + capabilities.realm())) {
            acceptedByRealm.compute(capabilities.realm(), (realm, peers) -> {
                Set<Peer> all = peers != null ? peers : new ConcurrentSkipListSet<>(Comparator.comparing(Peer::host));
                all.add(peer);
                return all;
            });
        }
    }

    synchronized void onRetired(Peer peer) {
        Capabilities capabilities = peer.capabilities();
        if (capabilities != null) {
            acceptedByRealm.computeIfPresent(capabilities.realm(), (realm, peers) -> {
                peers.remove(peer);
                return peers.isEmpty() ? null : peers;
            });
        }
        byHost.remove(peer.host(), peer);
        leased.remove(peer);
        if (!stopped && wanted.containsKey(peer.host())) {
            fillVacancies();
        }
    }
}
