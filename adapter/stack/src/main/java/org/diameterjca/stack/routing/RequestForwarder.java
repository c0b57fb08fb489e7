package org.diameterjca.stack.routing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Group;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.RequestSource;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.routing.table.Destination;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.support.LenientAvps;
import org.jspecify.annotations.Nullable;

/** Relays or proxies requests, and returns an answer for each (RFC 6733 sections 6.1.9 and 6.2.2). */
record RequestForwarder(LocalNode local, RoutingContext routing) {

    /** The answer is the next hop's, or this node's refusal. It comes on any thread. */
    void forward(
            InboundTransaction transaction,
            Request request,
            Destination destination,
            @Nullable RouteConfig route,
            OutboundTransaction.Role role,
            Consumer<Answer> back) {
        RequestSource sender = transaction.sender();
        Set<String> visited =
                RouteRecordCheck.visited(request, sender, local.config().originHost());
        Request onward = sender.isPeer() ? request.plus(Avps.ROUTE_RECORD.of(sender.name())) : request;
        WayBack wayBack = new WayBack(transaction, back);
        Duration timeout = local.config().get(Timers.REQUEST_TIMEOUT);
        if (routing.exit().takes(request, destination, route, timeout, wayBack)) {
            return;
        }
        OutboundTransaction.Role ours = sender.isPeer() ? role : OutboundTransaction.Role.CLIENT;
        if (routing.protection() != null
                && new ProtectedTransaction(routing, ours, destination, route, wayBack)
                        .starts(onward, transaction, visited, timeout)) {
            return;
        }
        NextHopResolver nextHops = new NextHopResolver(routing, ours, onward, destination, route);
        new OutboundTransaction(routing, nextHops, visited, timeout, wayBack).start();
    }

    /** Takes the last Proxy-Info away if it is ours, and the request didn't bring it. */
    Answer withoutOwnProxyInfo(Answer answer, Request original) {
        List<Avp> avps = new ArrayList<>(answer.avps());
        for (int i = avps.size() - 1; i >= 0; i--) {
            if (avps.get(i).is(Avps.PROXY_INFO)) {
                Avp last = avps.remove(i);
                return isOwn(last) && !original.avps().contains(last) ? answer.withAvps(avps) : answer;
            }
        }
        return answer;
    }

    boolean isOwn(Avp proxyInfo) {
        return LenientAvps.at(Group.of(proxyInfo), Avps.PROXY_INFO)
                .filter(info -> LenientAvps.name(info, Avps.PROXY_HOST)
                        .equals(local.config().originHost()))
                .isPresent();
    }

    private record WayBack(InboundTransaction transaction, Consumer<Answer> back)
            implements OutboundTransaction.Outcome {
        @Override
        public void onAnswer(Answer answer) {
            Request request = transaction.request();
            if (answer.commandCode() == request.commandCode() && answer.endToEndId() == request.endToEndId()) {
                back.accept(answer);
            } else {
                back.accept(transaction.refusal(
                        ResultCode.UNABLE_TO_DELIVER, "The next hop's answer belongs to another request"));
            }
        }

        @Override
        public void onFailure(DiameterException failure, ResultCode result) {
            back.accept(transaction.refusal(result, String.valueOf(failure.getMessage())));
        }
    }
}
