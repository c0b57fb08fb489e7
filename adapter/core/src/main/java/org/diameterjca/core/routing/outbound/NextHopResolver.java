package org.diameterjca.core.routing.outbound;

import java.time.Duration;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.core.overload.DoicReportingNode;
import org.diameterjca.core.peer.Capabilities;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.Peer.Readiness;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteConfig.Share;
import org.diameterjca.core.routing.table.RoutingTable;
import org.diameterjca.core.support.LenientAvps;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the next hop of one request, from its route, its session's affinity, DNS, and the redirects that it has
 * received.
 */
public final class NextHopResolver {
    /** The connection to a redirect's host outlasts the redirect by this much, for the requests that follow. */
    private static final Duration GRACE = Duration.ofMinutes(1);

    private final Router router;
    private final OutboundRequest.Role role;
    private Request request;
    private Destination destination;
    private @Nullable RouteConfig route;
    private @Nullable List<List<Share>> discovered;
    private boolean hasChoice;
    private long session;
    private int sessionPeer;

    private Iterator<Redirect> untried = Collections.emptyIterator();
    private @Nullable Redirect redirect;
    private @Nullable Peer redirectPeer;
    private boolean redirectIsCached;

    NextHopResolver(
            Router router,
            OutboundRequest.Role role,
            Request request,
            Destination destination,
            @Nullable RouteConfig route) {
        this.router = router;
        this.role = role;
        this.request = request;
        this.destination = destination;
        use(route);
    }

    Request request() {
        return request;
    }

    Destination destination() {
        return destination;
    }

    /** A relay leaves that to the client (RFC 7075 section 3.2). */
    boolean mayChangeRealm() {
        return role != OutboundRequest.Role.RELAY;
    }

    boolean isOwn() {
        return role == OutboundRequest.Role.CLIENT;
    }

    boolean hasUntriedRedirect() {
        return untried.hasNext();
    }

    void markRetransmitted() {
        request = request.asRetransmitted();
    }

    /** Whether the peer is the request's named host, or the server that has its session. */
    boolean isFixedTo(Peer peer) {
        Capabilities theirs = peer.capabilities();
        return peer.host().equals(destination.host()) || (hasSession(peer) && theirs != null && !theirs.isRelay());
    }

    /** The request as this peer is to get it. */
    Request requestFor(Peer peer) {
        Request sent = route == null ? request : route.omitted().apply(request);
        if (peer.equals(redirectPeer) && redirect != null && redirect.author().equals(destination.host())) {
            sent = sent.with(Avps.DESTINATION_HOST.of(peer.host())); // the new host would refuse the old one's name
        }
        if (isOwn() && peer.policy().overloadControl() && !sent.has(Avps.OC_SUPPORTED_FEATURES)) {
            sent = sent.plus(DoicReportingNode.SUPPORTED_FEATURES);
        }
        return peer.policy().omitted().apply(sent);
    }

    /** A ready peer on the route; the one that has the session comes first. */
    @Nullable
    Peer ready(Predicate<Peer> allowed) {
        Peer peer = sessionPeer == SessionAffinityTable.NONE
                ? null
                : choose(Readiness.READY, allowed.and(this::hasSession));
        return peer != null ? peer : choose(Readiness.READY, allowed);
    }

    /** Null if there is no peer, or none before a {@linkplain #needsDiscovery search}. */
    @Nullable
    Peer next(Predicate<Peer> allowed, boolean mayWait) {
        while (true) {
            Peer pinned = redirectPeer;
            if (pinned != null) {
                if (isReachable(pinned) && allowed.test(pinned)) {
                    return pinned;
                }
                redirectPeer = null;
                takeNextRedirect();
                continue;
            }
            Peer peer = onRoute(allowed, mayWait);
            boolean redirected = peer != null ? takeCachedRedirect(peer) : (!needsDiscovery() && takeNextRedirect());
            if (!redirected) {
                return peer;
            }
        }
    }

    boolean needsDiscovery() {
        return discovered == null;
    }

    void onDiscovered(List<List<Share>> peers) {
        discovered = peers;
    }

    /** False if policy admits none of the places. */
    boolean follow(List<Redirect> places) {
        untried = places.iterator();
        redirectPeer = null;
        redirectIsCached = false;
        return takeNextRedirect();
    }

    /** The peer has served the request: later ones may follow it there. */
    void onServed(Peer peer, Answer answer, int result) {
        if (redirect != null && !redirectIsCached && (redirect.isToRealm() || peer.equals(redirectPeer))) {
            router.redirects.add(redirect);
        }
        if (hasChoice) {
            router.affinity.learn(sessionOnRoute(), peer, answer, result);
        }
    }

    private void use(@Nullable RouteConfig next) {
        route = next;
        boolean discovers = next != null && next.discovery();
        discovered = discovers ? router.discovery.known(destination.realm(), destination.applicationId()) : List.of();
        hasChoice = discovers || hasSeveralPeers(next);
        String id = hasChoice ? LenientAvps.at(request, Avps.SESSION_ID).orElse("") : "";
        hasChoice &= !id.isEmpty();
        session = hasChoice ? StableHashes.of(id) : StableHashes.mix(request.endToEndId());
        sessionPeer = hasChoice && router.peers().byHost(destination.host()) == null
                ? router.affinity.find(sessionOnRoute())
                : SessionAffinityTable.NONE;
    }

    private boolean hasSeveralPeers(@Nullable RouteConfig next) {
        if (next == null || next.peers().isEmpty()) {
            return router.peers().count() > 1;
        }
        return next.peers().size() > 1 || next.peers().get(0).size() > 1;
    }

    /** A session's accounting, or a request towards its client, may take another route to other peers. */
    private long sessionOnRoute() {
        return StableHashes.mix(session
                + 31L * destination.realm().hashCode()
                + (route == null ? 0 : route.name().hashCode()));
    }

    private boolean hasSession(Peer peer) {
        return sessionPeer != SessionAffinityTable.NONE && SessionAffinityTable.markOf(peer) == sessionPeer;
    }

    private @Nullable Peer onRoute(Predicate<Peer> allowed, boolean mayWait) {
        Peer peer = ready(allowed);
        if (peer == null && mayWait && !needsDiscovery()) {
            peer = choose(Readiness.SOON, allowed);
        }
        return peer != null ? peer : ready(allowed); // one may have become ready between the two looks
    }

    private @Nullable Peer choose(Readiness readiness, Predicate<Peer> allowed) {
        return router.selector.choose(
                new PeerSelector.Criteria(destination, route, discovered == null ? List.of() : discovered, session),
                readiness,
                allowed);
    }

    private boolean isReachable(Peer peer) {
        return peer.readiness() != Readiness.UNAVAILABLE && PeerSelector.supports(peer, destination.applicationId());
    }

    private boolean takeNextRedirect() {
        while (untried.hasNext()) {
            Redirect place = untried.next();
            if (place.isToRealm()
                    ? changeRealm(place)
                    : pin(
                            place,
                            router.peers()
                                    .reach(
                                            place.name(),
                                            place.uris(),
                                            place.cacheTime().plus(GRACE)))) {
                return true;
            }
        }
        return false;
    }

    /** A cached redirect to a place that can't be reached is deleted (RFC 6733 section 6.14). */
    private boolean takeCachedRedirect(Peer usual) {
        Redirect place = redirect != null ? null : router.redirects.find(usual, request, destination);
        if (place == null || (place.isToRealm() && !mayChangeRealm())) {
            return false;
        }
        Peer peer =
                place.isToRealm() ? anyReadyIn(place.name()) : router.peers().byHost(place.name());
        if (peer == null || peer.readiness() == Readiness.UNAVAILABLE) {
            router.redirects.remove(place);
            return false;
        }
        redirectIsCached = true;
        return place.isToRealm() ? changeRealm(place) : pin(place, peer);
    }

    private @Nullable Peer anyReadyIn(String realm) {
        Destination other = new Destination("", realm, destination.applicationId());
        return new NextHopResolver(router, OutboundRequest.Role.CLIENT, request, other, routeTo(realm))
                .ready(peer -> true);
    }

    private boolean pin(Redirect place, @Nullable Peer peer) {
        if (peer != null) {
            redirect = place;
            redirectPeer = peer;
        }
        return peer != null;
    }

    /** RFC 7075 section 3.2.2. A proxy goes only where it has a route for its peers' requests. */
    private boolean changeRealm(Redirect place) {
        RouteConfig next = routeTo(place.name());
        if (!isOwn() && (next == null || !next.action().forwards())) {
            return false;
        }
        redirect = place;
        request = request.without(Avps.DESTINATION_HOST).with(Avps.DESTINATION_REALM.of(place.name()));
        destination = new Destination("", place.name(), destination.applicationId());
        use(next);
        return true;
    }

    private @Nullable RouteConfig routeTo(String realm) {
        RoutingTable table = router.table();
        return (isOwn() ? table.forOwnRequests() : table.forPeersRequests()).find(realm, destination.applicationId());
    }
}
