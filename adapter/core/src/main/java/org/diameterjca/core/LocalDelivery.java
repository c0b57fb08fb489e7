package org.diameterjca.core;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.RequestTimeoutException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.peer.Capabilities;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.inbound.HandlerRegistry;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.OutboundStage;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.transport.EventLoop;

/**
 * Delivers a request of this node's own to its own handler (RFC 6733 section 6.1.4). That happens if the request names
 * this host, or if a handler here takes it and nothing in the configuration leads elsewhere. A bean that passes
 * requests on to a server of its own realm must not get them back while that server is down.
 */
record LocalDelivery(
        Router router,
        HandlerRegistry handlers,
        BiFunction<Request, LocalRequestSource, CompletableFuture<Answer>> pipeline)
        implements OutboundStage {
    @Override
    public void send(OutboundRequest outbound, Outcome outcome, BiConsumer<OutboundRequest, Outcome> next) {
        String host = outbound.destination().host();
        if (outbound.source() != null) {
            next.accept(outbound, outcome);
        } else if (host.equals(router.local().config().originHost())) {
            deliver(outbound, outcome);
        } else if (host.isEmpty() && hasHandler(outbound) && !hasRemoteServer(outbound)) {
            next.accept(outbound, new Fallback(this, outbound, outcome));
        } else {
            next.accept(outbound, outcome);
        }
    }

    private boolean hasHandler(OutboundRequest outbound) {
        return handlers.handles(outbound.request(), outbound.destination().realm());
    }

    private boolean hasRemoteServer(OutboundRequest outbound) {
        RouteConfig route = outbound.route();
        if (route != null) {
            return route.action() != RouteConfig.Action.LOCAL;
        }
        return router.local().config().get(PeerSettings.PEERS).values().stream()
                .anyMatch(peer -> mayServe(peer, outbound.destination()));
    }

    /** A peer that has never been connected may turn out to, if it is dialled or its name is in the realm. */
    private boolean mayServe(PeerConfig configured, Destination destination) {
        Peer peer = router.peers().byHost(configured.host());
        Capabilities theirs = peer == null ? null : peer.capabilities();
        if (theirs == null) {
            return !configured.uris().isEmpty() || configured.host().endsWith("." + destination.realm());
        }
        return theirs.isRelay()
                || (theirs.realm().equals(destination.realm()) && theirs.supports(destination.applicationId()));
    }

    private void deliver(OutboundRequest outbound, Outcome outcome) {
        NodeConfig config = router.local().config();
        LocalRequestSource source = LocalRequestSource.unlimited(config.originHost(), router.loop(), config);
        try {
            EventLoop.Timer timer = router.loop()
                    .schedule(
                            outbound.timeout(),
                            () -> source.answer()
                                    .completeExceptionally(
                                            new RequestTimeoutException("This node's own handler gave no answer within "
                                                    + ValueParsers.format(outbound.timeout()))));
            pipeline.apply(outbound.request(), source).whenComplete((answer, failure) -> {
                timer.cancel();
                outcome.complete(answer, failure);
            });
        } catch (RejectedExecutionException stopped) {
            outcome.onFailure(new NoRouteException(config.originHost() + " has stopped"), ResultCode.UNABLE_TO_DELIVER);
        }
    }

    /** A server of the realm that has dialled this node comes first. */
    private record Fallback(LocalDelivery delivery, OutboundRequest outbound, Outcome outcome) implements Outcome {
        @Override
        public void onAnswer(Answer answer) {
            outcome.onAnswer(answer);
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode result) {
            if (failure instanceof NoRouteException) {
                delivery.deliver(outbound, outcome);
            } else {
                outcome.onFailure(failure, result);
            }
        }
    }
}
