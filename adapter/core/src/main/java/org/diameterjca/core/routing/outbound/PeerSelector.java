package org.diameterjca.core.routing.outbound;

import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.diameterjca.core.peer.Capabilities;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.Peer.Readiness;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteConfig.Share;
import org.jspecify.annotations.Nullable;

/**
 * Picks the peer for a request: its Destination-Host, else one of its route's peers. Where the route names none, that
 * is a peer in the Destination-Realm; with no route, also a configured relay. No peer gets an application that it
 * didn't advertise.
 */
record PeerSelector(PeerTable peers) {

    /**
     * What the choice depends on.
     *
     * @param discovered what DNS adds to the route's peers
     * @param session spreads the load, and keeps a session's requests together
     */
    record Criteria(Destination destination, @Nullable RouteConfig route, List<List<Share>> discovered, long session) {}

    @Nullable
    Peer choose(Criteria criteria, Readiness readiness, Predicate<Peer> allowed) {
        Destination destination = criteria.destination();
        Predicate<Peer> usable = peer ->
                peer.readiness() == readiness && supports(peer, destination.applicationId()) && allowed.test(peer);
        Peer named = destination.host().isEmpty() ? null : peers.byHost(destination.host());
        if (named != null && usable.test(named)) {
            return named;
        }
        RouteConfig route = criteria.route();
        if (route == null || (route.peers().isEmpty() && !route.discovery())) {
            return inRealm(destination, usable, route == null);
        }
        // If the named host is a peer that is down, another server of its realm could only refuse.
        Predicate<Peer> suitable = named == null
                ? usable
                : usable.and(peer ->
                        has(peer, theirs -> theirs.isRelay() || !theirs.realm().equals(destination.realm())));
        Peer peer = byPriority(route.peers(), criteria.session(), suitable);
        return peer != null ? peer : byPriority(criteria.discovered(), criteria.session(), suitable);
    }

    static boolean supports(Peer peer, long applicationId) {
        return peer.policy().allowsApplication(applicationId) && has(peer, theirs -> theirs.supports(applicationId));
    }

    private @Nullable Peer inRealm(Destination destination, Predicate<Peer> usable, boolean orAnyRelay) {
        Predicate<Peer> inRealm = usable.and(peer ->
                (destination.realm().isEmpty() || peer.policy().allowsRealm(destination.realm()))
                        && has(
                                peer,
                                theirs -> (destination.realm().isEmpty()
                                                || theirs.realm().equals(destination.realm()))
                                        && (destination.host().isEmpty() || theirs.isRelay())));
        Peer peer = first(peers.configured(), inRealm);
        if (peer == null) {
            peer = first(peers.acceptedIn(destination.realm()), inRealm);
        }
        return peer != null || !orAnyRelay
                ? peer
                : first(peers.configured(), usable.and(each -> has(each, Capabilities::isRelay)));
    }

    /** Among equals, weighted rendezvous hashing: when a peer goes, only its own sessions move. */
    private @Nullable Peer byPriority(List<List<Share>> priorities, long session, Predicate<Peer> usable) {
        for (List<Share> equals : priorities) {
            Peer best = null;
            double bestScore = -1;
            for (Share share : equals) {
                Peer peer = peers.byHost(share.host());
                if (peer != null && usable.test(peer)) {
                    double score = equals.size() == 1 ? 0 : score(share, session);
                    if (score > bestScore) {
                        best = peer;
                        bestScore = score;
                    }
                }
            }
            if (best != null) {
                return best;
            }
        }
        return null;
    }

    private static double score(Share share, long session) {
        double uniform =
                ((StableHashes.mix(session + StableHashes.mix(share.host().hashCode())) >>> 12) + 0.5) * 0x1p-52;
        return share.weight() / -Math.log(uniform);
    }

    private static @Nullable Peer first(Collection<Peer> candidates, Predicate<Peer> suits) {
        for (Peer peer : candidates) {
            if (suits.test(peer)) {
                return peer;
            }
        }
        return null;
    }

    /** A peer that has never been connected may turn out to suit. */
    private static boolean has(Peer peer, Predicate<Capabilities> wanted) {
        Capabilities theirs = peer.capabilities();
        return theirs == null || wanted.test(theirs) || peer.host().equals(PeerConfig.ANY_HOST);
    }
}
