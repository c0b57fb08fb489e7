package org.diameterjca.stack.routing;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.duplicate.DuplicateDetector;
import org.diameterjca.stack.metrics.DropCause;
import org.diameterjca.stack.overload.DoicReportingNode;
import org.diameterjca.stack.peer.InboundTransaction;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.Peer;
import org.diameterjca.stack.routing.table.Destination;
import org.diameterjca.stack.routing.table.Nai;
import org.diameterjca.stack.routing.table.RouteConfig;
import org.diameterjca.stack.routing.table.RouteConfig.Action;
import org.diameterjca.stack.routing.table.RoutingTable;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.support.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * Routes an inbound request (RFC 6733 section 6.1): to a local handler, to another peer, or to a redirect or an error
 * answer.
 */
public final class InboundRouter {
    private static final Log LOG = new Log("delivery");
    private static final int ERROR_BIT = 0x20;
    private static final int FLAGS_OFFSET = 4;

    private final LocalNode local;
    private final NodeConfig config;
    private final RoutingContext routing;
    private final RequestForwarder forwarder;
    private final HandlerRegistry registry;
    private final DuplicateDetector duplicates;
    private final UnaryOperator<Answer> reportLoad;
    private final MemoryBudget largeRequests = MemoryBudget.forLargeMessages();
    private volatile List<HandlerBinding> fallbacks = List.of();
    private volatile Set<String> members = Set.of();
    private volatile boolean stopping;

    InboundRouter(
            RequestForwarder forwarder,
            HandlerRegistry registry,
            DuplicateDetector duplicates,
            DoicReportingNode reportingNode) {
        this.local = forwarder.local();
        this.config = local.config();
        this.routing = forwarder.routing();
        this.forwarder = forwarder;
        this.duplicates = duplicates;
        this.reportLoad = reportingNode::annotate;
        this.registry = registry;
    }

    /** They take, in every served realm, the commands that no handler takes. They advertise no application. */
    public void useFallbacks(List<HandlerBinding> bindings) {
        fallbacks = List.copyOf(bindings);
    }

    /** Requests that name one of these hosts, the members of a cluster, are served as if they named this one. */
    public void standInFor(Set<String> hosts) {
        members = hosts;
    }

    public void stop() {
        stopping = true;
    }

    /** Refuses what the peer may not send, before any public-key work. */
    boolean authorizes(InboundTransaction transaction) {
        try {
            RouteRecordCheck.authorize(transaction.request(), transaction.sender());
            return true;
        } catch (InvalidMessageException fault) {
            transaction.refuse(fault);
            return false;
        }
    }

    void receive(InboundTransaction transaction) {
        try {
            if (stopping) {
                throw new InvalidMessageException(ResultCode.TOO_BUSY, config.originHost() + " is stopping");
            }
            RouteRecordCheck.authorize(transaction.request(), transaction.sender());
            decide(transaction, Destination.of(transaction.request()));
        } catch (InvalidMessageException fault) {
            transaction.refuse(fault);
        } catch (RuntimeException e) {
            // On the event loop, it would end the connection with every other request on it.
            LOG.warning("A request from " + transaction.sender().name() + " could not be routed", e);
            transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The request could not be routed");
        }
    }

    private void decide(InboundTransaction transaction, Destination destination) {
        Request request = transaction.request();
        RoutingTable table = routing.table().get();
        HandlerTable current = registry.active();
        String realm = destination.realm().isEmpty() ? config.originRealm() : destination.realm();
        long id = destination.applicationId();
        if (routing.exit().speaksFor(destination.host())) {
            relay(transaction, destination, null);
            return;
        }
        boolean namesThisNode = destination.host().equals(config.originHost())
                || (members.contains(destination.host()) && !TranslationRoute.isForClient(request));
        if (namesThisNode && routing.exit().continuesSession(request, destination, table)) {
            decide(transaction, new Destination("", destination.realm(), id));
            return;
        }
        if (namesThisNode
                || (destination.host().isEmpty() && destination.realm().isEmpty())) {
            serve(transaction, current, servedRealm(realm));
            return;
        }
        if (table.forwards() && request.isProxiable() && isOwnRealm(realm, request)) {
            Request undecorated =
                    Nai.undecorate(request, next -> isOwnRealm(next, request)).orElse(null);
            if (undecorated != null) {
                receive(transaction.continueWith(undecorated));
                return;
            }
        }
        if (destination.host().isEmpty() && current.find(id, request.commandCode(), realm) != null) {
            serve(transaction, current, realm);
            return;
        }
        // The default route is for other realms than those that have handlers here.
        boolean hasHandlers =
                current.hasHandlersIn(realm) || registry.undeployed().hasHandlersIn(realm);
        RouteConfig route = hasHandlers && destination.host().isEmpty()
                ? table.forPeersRequests().findWithoutDefault(realm, id)
                : table.forPeersRequests().find(realm, id);
        if (destination.host().isEmpty() && staysHere(transaction, current, realm, route)) {
            serve(transaction, current, servedRealm(realm));
        } else {
            passOn(transaction, destination, route, table);
        }
    }

    /** Whether this realm is the end of the way, or a stop that a decorated NAI names. */
    private boolean isOwnRealm(String realm, Request request) {
        RouteConfig route = routing.table().get().forPeersRequests().findWithoutDefault(realm, request.applicationId());
        return route == null ? servesRealm(realm) : route.action() == Action.LOCAL;
    }

    /** Also while the realm's handlers are being redeployed. */
    boolean servesRealm(String realm) {
        return registry.active().servesRealm(realm) || registry.undeployed().hasHandlersIn(realm);
    }

    private String servedRealm(String realm) {
        return servesRealm(realm) ? realm : config.originRealm();
    }

    /** For a request that names no host, and has no handler of its own in its realm. */
    private boolean staysHere(
            InboundTransaction transaction, HandlerTable current, String realm, @Nullable RouteConfig route) {
        Request request = transaction.request();
        if (current.handlesApplication(request.applicationId(), realm) && fallbackFor(request) != null) {
            return true;
        }
        if (route != null && (route.action() == Action.LOCAL || request.isProxiable())) {
            return route.action() == Action.LOCAL;
        }
        if (transaction.sender().isPeer()) {
            return servesRealm(realm);
        }
        return wasServed(request, realm)
                || (registry.undeployed().handlesApplication(request.applicationId(), realm)
                        && fallbackFor(request) != null);
    }

    private boolean wasServed(Request request, String realm) {
        return registry.undeployed().find(request.applicationId(), request.commandCode(), realm) != null;
    }

    private void passOn(
            InboundTransaction transaction, Destination destination, @Nullable RouteConfig route, RoutingTable table) {
        Request request = transaction.request();
        if ((request.asByteBuffer().get(FLAGS_OFFSET) & ERROR_BIT) != 0) {
            throw new InvalidMessageException(ResultCode.INVALID_HDR_BITS, "A request can't have the E bit");
        }
        Action action = route == null ? Action.SEND : route.action();
        Peer named = routing.peers().byHost(destination.host());
        if (!request.isProxiable()
                || (named != null && table.bypassesProxy(named, destination.applicationId(), route))) {
            throw undeliverable(destination, table);
        } else if (action == Action.PROXY) {
            proxy(transaction, destination, route);
        } else if (action == Action.RELAY) {
            relay(transaction, destination, route);
        } else if (!transaction.sender().isPeer()) {
            relay(
                    transaction,
                    destination,
                    table.forOwnRequests().find(destination.realm(), destination.applicationId()));
        } else if (table.forwards() && named != null) {
            relay(transaction, destination, RouteConfig.DIRECT);
        } else if (route != null && action == Action.REDIRECT) {
            boolean toRealms = route.redirection().get(0).is(Avps.REDIRECT_REALM);
            transaction.redirect(
                    toRealms ? ResultCode.REALM_REDIRECT_INDICATION : ResultCode.REDIRECT_INDICATION,
                    route.redirection());
        } else {
            throw undeliverable(destination, table);
        }
    }

    private InvalidMessageException undeliverable(Destination destination, RoutingTable table) {
        if (destination.host().isEmpty() && !table.forPeersRequests().knows(destination.realm())) {
            if (registry.awaitsFirstHandler()) {
                return notDeployed("realm " + destination.realm());
            }
            return new InvalidMessageException(
                    ResultCode.REALM_NOT_SERVED, "The realm " + destination.realm() + " is not served here");
        }
        return new InvalidMessageException(
                ResultCode.UNABLE_TO_DELIVER,
                "This is " + config.originHost() + ", which has no route "
                        + (destination.host().isEmpty() ? "for " + destination : "to " + destination.host()));
    }

    /** The peer can fail over on this, or try again. */
    private InvalidMessageException notDeployed(String what) {
        return new InvalidMessageException(
                ResultCode.TOO_BUSY, "No handler of " + what + " is deployed on " + config.originHost() + " just now");
    }

    private void relay(InboundTransaction transaction, Destination destination, @Nullable RouteConfig route) {
        forwarder.forward(
                transaction,
                transaction.request(),
                destination,
                route,
                OutboundTransaction.Role.RELAY,
                transaction::pass);
    }

    /** While the application has no handler at all, as during a redeployment, nothing slips past its policy. */
    private void proxy(InboundTransaction transaction, Destination destination, @Nullable RouteConfig route) {
        Request request = transaction.request();
        HandlerTable current = registry.active();
        HandlerBinding binding =
                current.findInTransit(destination.applicationId(), request.commandCode(), destination.realm());
        if (binding != null) {
            RouteRecordCheck.visited(request, transaction.sender(), config.originHost());
            local.ownMessageValidator().validate(request);
            countIfLarge(transaction);
            call(binding, transaction);
        } else if (registry.undeployed()
                        .findInTransit(destination.applicationId(), request.commandCode(), destination.realm())
                != null) {
            throw notDeployed("command " + request.commandCode() + " in transit to " + destination);
        } else if (current.proxiesApplication(destination.applicationId(), destination.realm())) {
            forwarder.forward(
                    transaction, request, destination, route, OutboundTransaction.Role.PROXY, transaction::pass);
        } else {
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_DELIVER, "No proxy is deployed here for " + destination);
        }
    }

    private void serve(InboundTransaction transaction, HandlerTable current, String realm) {
        Request request = transaction.request();
        if (transaction.sender().policy().overloadControl() && request.has(Avps.OC_SUPPORTED_FEATURES)) {
            transaction.onLeaving(reportLoad);
        }
        HandlerBinding binding = bindingFor(request, current, realm);
        local.validator().validate(request);
        countIfLarge(transaction);
        if (!transaction.sender().isPeer() || !duplicates.takesCareOf(transaction)) {
            call(binding, transaction);
        }
    }

    /** Until it is answered, a request may wait in a queue, in a stage or as a repeat, which all bound only numbers. */
    private void countIfLarge(InboundTransaction transaction) {
        int length = transaction.request().length();
        if (length <= MemoryBudget.SMALL_MESSAGE) {
            return;
        }
        if (!largeRequests.tryTake(length)) {
            local.monitor().drop(DropCause.QUEUE_FULL);
            throw new InvalidMessageException(
                    ResultCode.TOO_BUSY, "Too many large requests are unanswered to take one of " + length + " octets");
        }
        transaction.onLeaving(answer -> {
            largeRequests.giveBack(length);
            return answer;
        });
    }

    private static void call(HandlerBinding binding, InboundTransaction transaction) {
        try {
            binding.handler().accept(transaction);
        } catch (RuntimeException e) {
            LOG.warning(binding.name() + " failed", e);
            transaction.refuse(ResultCode.UNABLE_TO_COMPLY, "The application failed");
        }
    }

    private HandlerBinding bindingFor(Request request, HandlerTable current, String realm) {
        long id = request.applicationId();
        HandlerBinding binding = current.find(id, request.commandCode(), realm);
        if (binding != null) {
            return binding;
        }
        boolean advertised = id == Application.BASE
                || registry.advertised().stream().anyMatch(application -> application.id() == id);
        HandlerBinding fallback = advertised ? fallbackFor(request) : null;
        // A new version of an application may leave to the fallback what the old one handled.
        boolean awaited = wasServed(request, realm) && (fallback == null || !current.handlesApplication(id, realm));
        if (fallback != null && !awaited) {
            return fallback;
        }
        String command = "command " + request.commandCode() + " of application " + id + " in realm " + realm;
        if (awaited || registry.awaitsHandlerFor(request)) {
            throw notDeployed(command);
        }
        throw advertised
                ? new InvalidMessageException(ResultCode.COMMAND_UNSUPPORTED, "Nothing here handles " + command)
                : new InvalidMessageException(
                        ResultCode.APPLICATION_UNSUPPORTED, "Application " + id + " is not served here");
    }

    private @Nullable HandlerBinding fallbackFor(Request request) {
        for (HandlerBinding fallback : fallbacks) {
            if (fallback.application().id() == request.applicationId()
                    && fallback.commandCode() == request.commandCode()) {
                return fallback;
            }
        }
        return null;
    }
}
