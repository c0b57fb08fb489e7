package org.diameterjca.stack.routing;

import java.time.Duration;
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
import org.diameterjca.stack.config.RouteConfig.Share;
import org.diameterjca.stack.peer.Outgoing;
import org.diameterjca.stack.peer.Peer;
import org.diameterjca.stack.result.ResultPolicy;
import org.diameterjca.stack.support.Peek;
import org.diameterjca.stack.transport.Loop;
import org.jspecify.annotations.Nullable;

/** One request from this node to its answer, through as many peers as failover and redirects take. It ends once. */
final class Journey extends Outgoing {
    /** How many refusals and redirects one request may meet. */
    private static final int MAX_RETRIES = 8;

    /** What this node is to the request. */
    enum Role {
        CLIENT,
        RELAY,
        PROXY
    }

    /** Hears of the end, on any thread. */
    interface Outcome {
        void onAnswer(Answer answer);

        /** The result is what an agent answers in the server's place. */
        void onFailure(DiameterException failure, ResultCode result);
    }

    private final Routing routing;
    private final Itinerary itinerary;

    private final Set<String> visited;
    private final Outcome outcome;
    private List<Peer> refusers = List.of();
    private @Nullable Peer holder;
    private @Nullable Peer lostAt;
    private @Nullable String lossReason;
    private @Nullable Answer lastRefusal;
    private int retries;

    Journey(Routing routing, Itinerary itinerary, Set<String> visited, Duration timeout, Outcome outcome) {
        super(routing.loop().nanoTime(), timeout);
        this.routing = routing;
        this.itinerary = itinerary;

        this.visited = visited;
        this.outcome = outcome;
    }

    /** A client that takes part in DOIC has already applied the reports on its destination (RFC 7683 section 5.2.3). */
    void start() {
        Request request = itinerary.request();
        Destination destination = itinerary.destination();
        if ((itinerary.isOwn() || !request.has(Avps.OC_SUPPORTED_FEATURES))
                && routing.abatement().holdsBack(request, destination.realm(), destination.host())) {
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
        for (Peer peer = itinerary.next(allowed, true); peer != null; peer = itinerary.next(allowed, false)) {
            holder = peer;
            throttled = isOverloaded(peer);
            if (!throttled && peer.submit(this, itinerary.requestFor(peer))) {
                return;
            }
            passedOver.add(peer);
            if (itinerary.isFixedTo(peer)) {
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
        } else if (itinerary.needsDiscovery()) {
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
        Destination destination = itinerary.destination();
        return destination.host().isEmpty()
                && routing.abatement().holdsBack(itinerary.request(), destination.realm(), peer.host());
    }

    /** The RADIUS gateway's requests count as the node's own. It drops them on 3004, so the NAS tries again. */
    private void throttle() {
        shed(
                new OverloadException("An overload report holds back " + itinerary.destination()),
                itinerary.isOwn()
                        ? ResultCode.TOO_BUSY
                        : ResultPolicy.of(itinerary.request()).failureResult());
    }

    private void giveUp() {
        if (lastRefusal != null) {
            outcome.onAnswer(lastRefusal);
        } else if (lossReason != null) {
            onFailure(new ConnectionLostException(lossReason));
        } else {
            onFailure(new NoRouteException("No connected peer takes " + itinerary.destination()));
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
        Destination destination = itinerary.destination();
        CompletableFuture<List<List<Share>>> search =
                routing.discovery().search(destination.realm(), destination.applicationId());
        if (search == null || !routing.placesInDiscovery().tryAcquire()) {
            shed(new OverloadException("Too many requests are waiting for DNS"), ResultCode.TOO_BUSY);
            return;
        }
        Loop loop = routing.loop();
        loop.execute(() -> {
            AtomicBoolean late = new AtomicBoolean();
            startTimer(loop, "DNS named no server of " + destination, () -> late.set(true));
            search.thenAcceptAsync(
                    peers -> {
                        routing.placesInDiscovery().release();
                        if (!late.get()) {
                            release();
                            itinerary.onDiscovered(peers);
                            route();
                        }
                    },
                    loop);
        });
    }

    @Override
    protected void onAnswer(Answer answer) {
        Peer peer = Objects.requireNonNull(holder);
        if (answer.has(Avps.OC_OLR) && peer.policy().overloadControl()) {
            routing.abatement()
                    .learn(
                            answer,
                            itinerary.destination().realm(),
                            peer.host(),
                            routing.peers().isConfigured(peer));
        }
        int result = answer.resultNumber();
        if (result / 1000 != 3) {
            itinerary.onServed(peer, answer, result);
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
            return itinerary.mayChangeRealm() && follow(answer, true, peer);
        }
        refusers = Stream.concat(refusers.stream(), Stream.of(peer)).toList();
        if (ResultPolicy.has(answer, ResultCode.REDIRECT_INDICATION)) {
            return follow(answer, false, peer);
        }
        boolean onlyServerIsBusy = ResultPolicy.has(answer, ResultCode.TOO_BUSY)
                && itinerary.isFixedTo(peer)
                && Peek.name(answer, Avps.ORIGIN_HOST).equals(peer.host());
        return ResultPolicy.of(itinerary.request()).actionFor(answer) == ResultPolicy.Action.TRY_ANOTHER_PEER
                && !onlyServerIsBusy
                && (itinerary.hasUntriedRedirect() || hasAlternative());
    }

    private boolean follow(Answer answer, boolean toRealms, Peer from) {
        return itinerary.follow(Redirect.allIn(answer, toRealms, itinerary.request(), itinerary.destination(), from));
    }

    @Override
    protected void onFailure(DiameterException failure) {
        outcome.onFailure(
                failure,
                failure instanceof InvalidMessageException fault ? fault.resultCode() : ResultCode.UNABLE_TO_DELIVER);
    }

    @Override
    protected void onReturned() {
        route();
    }

    @Override
    protected void onLost(String reason) {
        lostAt = holder;
        lossReason = reason;
        lastRefusal = null;
        itinerary.markRetransmitted();
        route();
    }

    @Override
    protected boolean hasAlternative() {
        return itinerary.ready(peer -> !peer.equals(holder) && isAllowed(peer) && peer.hasRoom()) != null;
    }
}
