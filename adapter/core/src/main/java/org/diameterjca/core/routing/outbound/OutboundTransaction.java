package org.diameterjca.core.routing.outbound;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ConnectionLostException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.ResultPolicy;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.pending.PendingRequest;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig.Share;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * An outbound transaction, with failover (RFC 6733 section 5.5.4). It carries one request through as many peers as
 * failover and redirects take, and ends exactly once.
 */
public final class OutboundTransaction extends PendingRequest {
    /** How many refusals and redirects one request may meet. */
    private static final int MAX_RETRIES = 8;

    private final Router router;
    private final NextHopResolver nextHops;

    private final Set<String> visited;
    private final Outcome outcome;
    private List<Peer> refusers = List.of();
    private @Nullable Peer holder;
    private @Nullable Peer lostAt;
    private @Nullable String lossReason;
    private @Nullable Answer lastRefusal;
    private int retries;

    OutboundTransaction(Router router, OutboundRequest outbound, Outcome outcome) {
        super(router.loop().nanoTime(), outbound.timeout());
        this.router = router;
        this.nextHops = new NextHopResolver(
                router, outbound.role(), outbound.request(), outbound.destination(), outbound.route());
        this.visited = outbound.visited();
        this.outcome = outcome;
    }

    /** A client that takes part in DOIC has already applied the reports on its destination (RFC 7683 section 5.2.3). */
    void start() {
        Request request = nextHops.request();
        Destination destination = nextHops.destination();
        if ((nextHops.isOwn() || !request.has(Avps.OC_SUPPORTED_FEATURES))
                && router.reactingNode.holdsBack(request, destination.realm(), destination.host())) {
            throttle();
        } else {
            route();
        }
    }

    private void route() {
        try {
            offerToPeers();
        } catch (RejectedExecutionException stopped) {
            release();
            giveUp();
        }
    }

    /**
     * Spills from peer to peer while they are full or overloaded. Once a peer has the request, nothing here may
     * touch it.
     */
    private void offerToPeers() {
        List<Peer> passedOver = new ArrayList<>();
        Predicate<Peer> allowed = peer -> isAllowed(peer) && !passedOver.contains(peer);
        boolean throttled = false;
        for (Peer peer = nextHops.next(allowed, true); peer != null; peer = nextHops.next(allowed, false)) {
            holder = peer;
            throttled = isOverloaded(peer);
            if (!throttled && peer.submit(this, nextHops.requestFor(peer))) {
                return;
            }
            passedOver.add(peer);
            if (nextHops.isFixedTo(peer)) {
                break;
            }
        }
        if (throttled) {
            throttle();
        } else if (!passedOver.isEmpty()) {
            shed(
                    new OverloadException("Too many requests are unanswered at "
                            + passedOver.stream().map(Peer::host).toList()),
                    ResultCode.TOO_BUSY);
        } else if (nextHops.needsDiscovery()) {
            discover();
        } else {
            giveUp();
        }
    }

    private boolean isAllowed(Peer peer) {
        return !peer.equals(lostAt) && !refusers.contains(peer) && !visited.contains(peer.host());
    }

    /** Only the node that picks the server can apply its report to a request that names no host. */
    private boolean isOverloaded(Peer peer) {
        Destination destination = nextHops.destination();
        return destination.host().isEmpty()
                && router.reactingNode.holdsBack(nextHops.request(), destination.realm(), peer.host());
    }

    /** A gateway's requests count as the node's own. It drops them on 3004, so its client tries again. */
    private void throttle() {
        shed(
                new OverloadException("A DOIC overload report throttles requests for " + nextHops.destination()),
                nextHops.isOwn()
                        ? ResultCode.TOO_BUSY
                        : router.local()
                                .rules()
                                .resultPolicy(nextHops.request())
                                .failureResult());
    }

    private void giveUp() {
        if (lastRefusal != null) {
            outcome.onAnswer(lastRefusal);
        } else if (lossReason != null) {
            onFailure(new ConnectionLostException(lossReason));
        } else {
            onFailure(new NoRouteException("No connected peer serves " + nextHops.destination()));
        }
    }

    /** Once it has been sent, the caller must not be told that it never was. */
    private void shed(OverloadException failure, ResultCode result) {
        if (lossReason == null) {
            outcome.onFailure(failure, result);
        } else {
            giveUp();
        }
    }

    private void discover() {
        Destination destination = nextHops.destination();
        CompletableFuture<List<List<Share>>> search =
                router.discovery.search(destination.realm(), destination.applicationId());
        if (search == null || !router.placesInDiscovery.tryAcquire()) {
            shed(new OverloadException("Too many requests are waiting for DNS"), ResultCode.TOO_BUSY);
            return;
        }
        EventLoop loop = router.loop();
        loop.execute(() -> {
            AtomicBoolean late = new AtomicBoolean();
            startTimer(loop, "DNS named no server of " + destination, () -> late.set(true));
            search.thenAcceptAsync(
                    peers -> {
                        router.placesInDiscovery.release();
                        if (!late.get()) {
                            release();
                            nextHops.onDiscovered(peers);
                            route();
                        }
                    },
                    loop);
        });
    }

    @Override
    public void onAnswer(Answer answer) {
        Peer peer = Objects.requireNonNull(holder);
        if (answer.has(Avps.OC_OLR) && peer.policy().overloadControl()) {
            router.reactingNode.learn(
                    answer,
                    nextHops.destination().realm(),
                    peer.host(),
                    router.peers().isConfigured(peer));
        }
        int result = answer.resultNumber();
        if (result / 1000 != 3) {
            nextHops.onServed(peer, answer, result);
            outcome.onAnswer(answer);
        } else if (retries++ < MAX_RETRIES && prepareRetry(peer, answer)) {
            lastRefusal = answer;
            route();
        } else {
            outcome.onAnswer(answer);
        }
    }

    /** The T bit stays as it is: after an error answer, RFC 6733 section 3 forbids setting it. */
    private boolean prepareRetry(Peer peer, Answer answer) {
        if (ResultPolicy.has(answer, ResultCode.REALM_REDIRECT_INDICATION)) {
            return nextHops.mayChangeRealm() && follow(answer, true, peer);
        }
        refusers = Stream.concat(refusers.stream(), Stream.of(peer)).toList();
        if (ResultPolicy.has(answer, ResultCode.REDIRECT_INDICATION)) {
            return follow(answer, false, peer);
        }
        boolean onlyServerIsBusy = ResultPolicy.has(answer, ResultCode.TOO_BUSY)
                && nextHops.isFixedTo(peer)
                && LenientAvps.name(answer, Avps.ORIGIN_HOST).equals(peer.host());
        return router.local().rules().resultPolicy(nextHops.request()).actionFor(answer)
                        == ResultPolicy.Action.TRY_ANOTHER_PEER
                && !onlyServerIsBusy
                && (nextHops.hasUntriedRedirect() || hasAlternative());
    }

    private boolean follow(Answer answer, boolean toRealms, Peer from) {
        return nextHops.follow(Redirect.allIn(answer, toRealms, nextHops.request(), nextHops.destination(), from));
    }

    @Override
    public void onFailure(DiameterException failure) {
        outcome.onFailure(
                failure,
                failure instanceof InvalidMessageException fault ? fault.resultCode() : ResultCode.UNABLE_TO_DELIVER);
    }

    @Override
    public void onReturned() {
        route();
    }

    @Override
    public void onLost(String reason) {
        lostAt = holder;
        lossReason = reason;
        lastRefusal = null;
        nextHops.markRetransmitted();
        route();
    }

    @Override
    public boolean hasAlternative() {
        return nextHops.ready(peer -> !peer.equals(holder) && isAllowed(peer) && peer.hasRoom()) != null;
    }
}
