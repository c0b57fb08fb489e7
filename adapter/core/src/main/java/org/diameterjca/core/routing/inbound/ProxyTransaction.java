package org.diameterjca.core.routing.inbound;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.ProxyInfo;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.RequestOriginator;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * A request that a proxy's handler holds (RFC 6733 section 2.8.2). Any thread may use it. To answer the request in the
 * server's place, use its {@link InboundTransaction}.
 */
public final class ProxyTransaction {
    private static final Log LOG = new Log("proxy");

    private final InboundTransaction transaction;
    private final RequestForwarder forwarder;
    private final RequestOriginator originator;
    private volatile @Nullable Answer fromServer;

    public ProxyTransaction(InboundTransaction transaction, RequestForwarder forwarder, RequestOriginator originator) {
        this.transaction = transaction;
        this.forwarder = forwarder;
        this.originator = originator;
    }

    /**
     * Routes the request, changed or not, by its own destination. The result never fails: where no server answers, it
     * is this node's refusal. It may complete on an event loop. Nothing goes back to the client before {@link #answer}.
     */
    public CompletableFuture<Answer> forward(Request request) {
        CompletableFuture<Answer> result = new CompletableFuture<>();
        try {
            Request onward = checked(request);
            Destination destination = Destination.of(onward);
            RouteConfig route = routeOf(destination);
            forwarder.forward(transaction, onward, destination, route, OutboundRequest.Role.PROXY, answer -> {
                fromServer = answer;
                result.complete(answer);
            });
        } catch (InvalidMessageException fault) {
            result.complete(transaction.refusal(fault.resultCode(), String.valueOf(fault.getMessage())));
        }
        return result;
    }

    /** Likewise, with state in a Proxy-Info of this node's. Every node on the way can read and change it. */
    public CompletableFuture<Answer> forward(Request request, byte[] state) {
        return forward(request.plus(Avps.PROXY_INFO.of(ProxyInfo.builder()
                .proxyHost(forwarder.local().config().originHost())
                .proxyState(state)
                .build())));
    }

    /** The state that came back in this node's Proxy-Info. */
    public Optional<byte[]> stateIn(Answer answer) {
        return answer.avps().stream()
                .filter(avp -> avp.is(Avps.PROXY_INFO) && forwarder.isOwn(avp))
                .reduce((earlier, later) -> later)
                .flatMap(avp -> LenientAvps.at(Avps.PROXY_INFO.read(avp), Avps.PROXY_STATE));
    }

    /**
     * Sends the answer, changed or not, to the client, without this node's Proxy-Info. As section 6.2.2 demands, a
     * server's failure keeps its result, and a success that became a failure names this node and ends the session at
     * the server.
     */
    public void answer(Answer answer) {
        Answer original = fromServer;
        Answer back = forwarder.withoutOwnProxyInfo(answer, transaction.request());
        if (!back.has(Avps.ORIGIN_HOST)) {
            back = back.withDefaults(forwarder.local().origin());
        }
        if (original != null && isFailure(original) && back.resultNumber() != original.resultNumber()) {
            LOG.warning("A proxy may not change the result of a failure; the server's answer goes back as it came");
            back = forwarder.withoutOwnProxyInfo(original, transaction.request());
        } else if (original != null && !isFailure(original) && isFailure(back)) {
            back = back.with(
                    Avps.ERROR_REPORTING_HOST.of(forwarder.local().config().originHost()));
            endSession(original);
        }
        transaction.pass(back.resultNumber() / 1000 == 3 ? back.asError() : back);
    }

    private static boolean isFailure(Answer answer) {
        return answer.resultNumber() / 1000 != 1 && answer.resultNumber() / 1000 != 2;
    }

    private Request checked(Request request) {
        try {
            forwarder.local().ownMessageValidator().validate(request);
        } catch (InvalidMessageException fault) {
            LOG.warning("A proxy's request was not sent. " + fault.getMessage());
            throw new InvalidMessageException(ResultCode.UNABLE_TO_COMPLY, "The proxy's request was invalid");
        }
        Request same = request.withIds(0, transaction.request().endToEndId());
        return transaction.request().isRetransmitted() ? same.asRetransmitted() : same;
    }

    private @Nullable RouteConfig routeOf(Destination destination) {
        RouteConfig route =
                forwarder.router().table().forPeersRequests().find(destination.realm(), destination.applicationId());
        if (route != null && route.action().forwards()) {
            return route;
        }
        if (forwarder.router().peers().byHost(destination.host()) == null) {
            throw new InvalidMessageException(ResultCode.REALM_NOT_SERVED, "There is no route for " + destination);
        }
        return RouteConfig.DIRECT;
    }

    /** On the client's behalf, so with its origin. */
    private void endSession(Answer granted) {
        Request request = transaction.request();
        if (!request.has(Avps.AUTH_REQUEST_TYPE)
                || LenientAvps.at(granted, Avps.AUTH_SESSION_STATE)
                        .equals(Optional.of(AuthSessionState.NO_STATE_MAINTAINED))) {
            return;
        }
        Request.Builder termination = Request.builder(request.applicationId(), BaseCommands.SESSION_TERMINATION)
                .set(Avps.AUTH_APPLICATION_ID, request.applicationId())
                .add(Avps.TERMINATION_CAUSE, TerminationCause.SERVICE_NOT_PROVIDED);
        request.avps().stream()
                .filter(avp -> avp.is(Avps.ORIGIN_HOST) || avp.is(Avps.ORIGIN_REALM) || avp.is(Avps.USER_NAME))
                .forEach(termination::add);
        granted.avps().stream()
                .filter(avp -> avp.is(Avps.SESSION_ID) || avp.is(Avps.CLASS))
                .forEach(termination::add);
        LenientAvps.at(granted, Avps.ORIGIN_HOST).ifPresent(host -> termination.add(Avps.DESTINATION_HOST, host));
        LenientAvps.at(granted, Avps.ORIGIN_REALM).ifPresent(realm -> termination.add(Avps.DESTINATION_REALM, realm));
        originator
                .send(
                        originator.complete(termination.build()),
                        forwarder.local().config().get(Timers.REQUEST_TIMEOUT))
                .whenComplete((answer, failure) -> {
                    if (failure != null) {
                        LOG.warning("The session that a proxy refused was not ended at its server: "
                                + failure.getMessage());
                    }
                });
    }
}
