package org.diameterjca.core.routing.inbound;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Group;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.outbound.OutboundChain;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.Outcome;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.support.LenientAvps;
import org.jspecify.annotations.Nullable;

/** Relays or proxies requests, and returns an answer for each (RFC 6733 sections 6.1.9 and 6.2.2). */
public record RequestForwarder(Router router, OutboundChain chain) {
    LocalNode local() {
        return router.local();
    }

    /** The answer is the next hop's, or this node's refusal. It comes on any thread. */
    void forward(
            InboundTransaction transaction,
            Request request,
            Destination destination,
            @Nullable RouteConfig route,
            OutboundRequest.Role role,
            Consumer<Answer> onAnswer) {
        RequestSource source = transaction.source();
        chain.send(
                new OutboundRequest(
                        source.isPeer() ? request.plus(Avps.ROUTE_RECORD.of(source.name())) : request,
                        destination,
                        route,
                        source.isPeer() ? role : OutboundRequest.Role.CLIENT,
                        transaction,
                        visited(request, source),
                        local().config().get(Timers.REQUEST_TIMEOUT)),
                new ReturnPath(transaction, onAnswer));
    }

    /** The hosts that have had the request. It throws on a loop (sections 6.1.3 and 6.1.7). */
    Set<String> visited(Request request, RequestSource source) {
        if (!request.has(Avps.ROUTE_RECORD)) {
            return Set.of(source.name());
        }
        String ownHost = local().config().originHost();
        Set<String> hosts = new HashSet<>();
        request.getAll(Avps.ROUTE_RECORD).forEach(host -> hosts.add(host.toLowerCase(Locale.ROOT)));
        if (hosts.contains(ownHost)) {
            throw new InvalidMessageException(
                    ResultCode.LOOP_DETECTED, "Routing loop: the request has passed through " + ownHost + " before");
        }
        hosts.add(source.name());
        return hosts;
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
                        .equals(local().config().originHost()))
                .isPresent();
    }

    private record ReturnPath(InboundTransaction transaction, Consumer<Answer> back) implements Outcome {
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
