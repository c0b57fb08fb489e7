package org.diameterjca.stack.routing;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.OverloadException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AbortSessionRequest;
import org.diameterjca.api.nasreq.ReAuthRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.PeerTable;
import org.diameterjca.stack.routing.table.Destination;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.routing.table.RoutingTable;
import org.diameterjca.stack.support.Futures;
import org.jspecify.annotations.Nullable;

/** Routes requests to the node's {@link TranslationAgent}, if it has one. */
final class TranslationRoute {
    private final PeerTable peers;
    private volatile @Nullable TranslationAgent translator;

    TranslationRoute(PeerTable peers) {
        this.peers = peers;
    }

    void use(TranslationAgent translator) {
        this.translator = translator;
    }

    boolean speaksFor(String host) {
        TranslationAgent current = translator;
        return current != null && current.speaksFor(host);
    }

    /** A translator answers under this node's name, so a session's later requests name this node as their host. */
    boolean continuesSession(Request request, Destination destination, RoutingTable table) {
        if (translator == null || isForClient(request)) {
            return false;
        }
        RouteConfig route = table.forOwnRequests().find(destination.realm(), destination.applicationId());
        return route != null && route.target() != null;
    }

    /** False if the request stays in Diameter. */
    boolean takes(
            Request request,
            Destination destination,
            @Nullable RouteConfig route,
            Duration timeout,
            OutboundTransaction.Outcome outcome) {
        TranslationAgent current = translator;
        CompletableFuture<Answer> result;
        if (current != null && current.speaksFor(destination.host())) {
            result = current.sendToClient(request, timeout);
        } else if (current != null
                && route != null
                && route.target() != null
                && !isForClient(request)
                && peers.byHost(destination.host()) == null) {
            result = current.sendToServers(route.omitted().apply(request), route, timeout);
        } else {
            return false;
        }
        result.whenComplete((answer, failure) -> {
            if (Futures.cause(failure) instanceof DiameterException cause) {
                outcome.onFailure(
                        cause, cause instanceof OverloadException ? ResultCode.TOO_BUSY : ResultCode.UNABLE_TO_DELIVER);
            } else {
                outcome.onAnswer(answer);
            }
        });
        return true;
    }

    static boolean isForClient(Request request) {
        return request.commandCode() == ReAuthRequest.COMMAND.code()
                || request.commandCode() == AbortSessionRequest.COMMAND.code();
    }
}
