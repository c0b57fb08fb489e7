package org.diameterjca.core.discovery;

import com.github.benmanes.caffeine.cache.Cache;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.routing.table.RouteConfig.Share;
import org.diameterjca.core.support.Caches;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Record;

/**
 * Dynamic peer discovery (RFC 6733 section 5.2): the routes that DNS has given, for as long as their records live, and
 * beyond that while DNS fails. No search runs on an event loop.
 */
public final class Discovery {
    private static final Log LOG = new Log("discovery");
    private static final int MAX_ROUTES = 10_000;
    private static final int MAX_SEARCHES = 16;
    private static final Duration SHORTEST_LIFETIME = Duration.ofSeconds(1);
    private static final Duration AFTER_NOTHING = Duration.ofSeconds(30);
    private static final Duration AFTER_FAILURE = Duration.ofSeconds(5);

    /** How long requests wait for a search if the realm has servers from before (RFC 8767 section 5). */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    /** How long a realm that gets no request keeps the result of its last search. */
    private static final Duration STALE_LIFETIME = Duration.ofDays(3);

    /** A connection outlasts its records by this much, so that finding them again needs no new one. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    private record Key(String realm, long applicationId) {}

    private record Found(List<List<Share>> peers, Duration lifetime) {}

    /** The last search that gave a realm a usable server. If it was not complete, DNS is probably still failing. */
    private record LastGood(
            List<NaptrSearch.Server> servers, Map<DnsQueries.Question, List<Record>> answers, boolean complete) {}

    private final PeerTable peers;
    private final EventLoop loop;
    private final Executor threads;
    private final DnsClient dns;
    private final Cache<Key, Found> routes;
    private final Cache<Key, LastGood> lastGood;
    private final Map<Key, CompletableFuture<List<List<Share>>>> searches = new HashMap<>();
    private boolean closed;

    public Discovery(PeerTable peers, Network network, List<InetSocketAddress> dnsServers) {
        this.peers = peers;
        this.threads = network.threads();
        this.dns = new DnsClient(dnsServers);
        this.loop = network.nextLoop();
        this.routes = Caches.expiring(loop::nanoTime, MAX_ROUTES, Found::lifetime);
        this.lastGood = Caches.expiring(loop::nanoTime, MAX_ROUTES, any -> STALE_LIFETIME);
    }

    /** The realm's peers by priority, or null if that needs a search. */
    public @Nullable List<List<Share>> known(String realm, long applicationId) {
        Found found = routes.getIfPresent(new Key(realm, applicationId));
        return found == null ? null : found.peers();
    }

    /** Starts or joins a search, whose result comes on any thread. Null if too many are running. */
    public synchronized @Nullable CompletableFuture<List<List<Share>>> search(String realm, long applicationId) {
        if (closed) {
            return CompletableFuture.completedFuture(List.of());
        }
        Key key = new Key(realm, applicationId);
        CompletableFuture<List<List<Share>>> search = searches.get(key);
        if (search == null && searches.size() < MAX_SEARCHES) {
            search = start(key);
        }
        return search;
    }

    /** The requests that wait are let go at once, while there are still loops to end them on. */
    public synchronized void close() {
        closed = true;
        dns.close();
        searches.values().forEach(search -> search.complete(List.of()));
    }

    private CompletableFuture<List<List<Share>>> start(Key key) {
        CompletableFuture<List<List<Share>>> search = new CompletableFuture<>();
        threads.execute(() -> run(key));
        searches.put(key, search);
        LastGood last = lastGood.getIfPresent(key);
        if (last != null) {
            // The search goes on. Until it ends, every request for the realm joins it and has this result at once.
            loop.execute(() -> loop.schedule(last.complete() ? PATIENCE : Duration.ZERO, () -> {
                if (!search.isDone()) {
                    search.complete(reach(key, last.servers(), AFTER_FAILURE));
                }
            }));
        }
        return search;
    }

    private void run(Key key) {
        Found found;
        try {
            found = find(key);
        } catch (IOException | RuntimeException e) {
            LOG.warning("The servers of realm " + key.realm() + " can't be discovered: " + e.getMessage());
            found = new Found(List.of(), AFTER_FAILURE);
        }
        routes.put(key, found);
        end(key).complete(found.peers());
    }

    private synchronized CompletableFuture<List<List<Share>>> end(Key key) {
        return Objects.requireNonNull(searches.remove(key));
    }

    private Found find(Key key) throws IOException {
        LastGood last = lastGood.getIfPresent(key);
        DnsQueries lookups = new DnsQueries(dns, last == null ? Map.of() : last.answers());
        NaptrSearch search = new NaptrSearch(lookups, key.applicationId());
        List<NaptrSearch.Server> servers = search.run(ValueParsers.name(key.realm()));
        boolean complete = lookups.failures().isEmpty();
        if (!complete && servers.isEmpty()) {
            throw new IOException(lookups.failures().get(0));
        } else if (!complete) {
            LOG.warning("Realm " + key.realm() + " uses partial or cached DNS results, because "
                    + lookups.failures().get(0));
        } else if (servers.isEmpty()) {
            LOG.warning("DNS names no server of application " + key.applicationId() + " for realm " + key.realm());
        }
        Duration lifetime = complete ? Collections.max(List.of(search.lifetime(), SHORTEST_LIFETIME)) : AFTER_FAILURE;
        List<List<Share>> usable = reach(key, servers, lifetime);
        if (usable.isEmpty()) {
            lastGood.invalidate(key);
            return new Found(usable, Collections.min(List.of(lifetime, AFTER_NOTHING)));
        }
        lastGood.put(key, new LastGood(servers, lookups.answers(), complete));
        return new Found(usable, lifetime);
    }

    /** Makes peers of the servers that policy admits, and gives them by priority. */
    private List<List<Share>> reach(Key key, List<NaptrSearch.Server> servers, Duration lifetime) {
        Map<Long, List<Share>> byRank = new TreeMap<>();
        for (NaptrSearch.Server server : servers) {
            if (mayServe(server.host(), key.realm())
                    && peers.reach(server.host(), server.uris(), lifetime.plus(GRACE)) != null) {
                byRank.computeIfAbsent(server.rank(), rank -> new ArrayList<>())
                        .add(new Share(server.host(), server.weight()));
            } else {
                LOG.warning("DNS names " + server.host() + " for realm " + key.realm()
                        + ", but it is neither a configured peer nor a host of that realm in acceptPeers with"
                        + " a usable transport");
            }
        }
        return List.copyOf(byRank.values());
    }

    /** DNS is not authenticated, so it may not hand one realm's requests to another's host (RFC 6733 section 5.2). */
    private boolean mayServe(String host, String realm) {
        Peer peer = peers.byHost(host);
        return ("." + host).endsWith("." + realm) || (peer != null && peers.isConfigured(peer));
    }
}
