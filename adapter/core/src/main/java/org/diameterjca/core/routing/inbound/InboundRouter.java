package org.diameterjca.core.routing.inbound;

import java.util.List;
import java.util.function.Predicate;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.Stage;
import org.diameterjca.core.routing.outbound.OutboundRequest;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.routing.table.Nai;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteConfig.Action;
import org.diameterjca.core.routing.table.RoutingTable;
import org.jspecify.annotations.Nullable;

/**
 * Routes an inbound request (RFC 6733 section 6.1): to a local handler, to another peer, or to a redirect or an error
 * answer.
 */
public final class InboundRouter implements Stage {
    private static final int ERROR_BIT = 0x20;
    private static final int FLAGS_OFFSET = 4;

    private final LocalNode local;
    private final NodeConfig config;
    private final Router router;
    private final RequestForwarder forwarder;
    private final HandlerRegistry registry;
    private final List<HandlerBinding> fallbacks;
    private final Predicate<String> isClusterMember;
    private final Predicate<String> isBehindGateway;

    /**
     * The predicates get a Destination-Host in lower case.
     *
     * @param fallbacks take, in every served realm, the commands that no handler takes. They advertise no application.
     * @param isClusterMember whether a request for the host is served as if it named this node
     * @param isBehindGateway whether the host is a client of another protocol, which a translation agent reaches
     */
    public InboundRouter(
            RequestForwarder forwarder,
            HandlerRegistry registry,
            List<HandlerBinding> fallbacks,
            Predicate<String> isClusterMember,
            Predicate<String> isBehindGateway) {
        this.local = forwarder.local();
        this.config = local.config();
        this.router = forwarder.router();
        this.forwarder = forwarder;
        this.registry = registry;
        this.fallbacks = fallbacks;
        this.isClusterMember = isClusterMember;
        this.isBehindGateway = isBehindGateway;
    }

    /** Passes on only a request for a handler. Any other is relayed or answered from here. */
    @Override
    public boolean onRequest(InboundTransaction transaction) {
        if (local.isStopping()) {
            throw new InvalidMessageException(ResultCode.TOO_BUSY, config.originHost() + " is stopping");
        }
        return route(transaction, Destination.of(transaction.request(), local.identities()));
    }

    private boolean route(InboundTransaction transaction, Destination destination) {
        Request request = transaction.request();
        RoutingTable table = router.table();
        HandlerTable current = registry.active();
        String realm = destination.realm().isEmpty() ? config.originRealm() : destination.realm();
        long id = destination.applicationId();
        if (isBehindGateway.test(destination.host())) {
            relay(transaction, destination, null);
            return false;
        }
        boolean namesThisNode = destination.host().equals(config.originHost())
                || (isClusterMember.test(destination.host()) && !BaseCommands.isForClient(request));
        if (namesThisNode && continuesTranslatedSession(request, destination, table)) {
            return route(transaction, new Destination("", destination.realm(), id));
        }
        if (namesThisNode
                || (destination.host().isEmpty() && destination.realm().isEmpty())) {
            return serve(transaction, current, servedRealm(realm));
        }
        if (table.forwards() && request.isProxiable() && isOwnRealm(realm, request)) {
            Request undecorated =
                    Nai.undecorate(request, next -> isOwnRealm(next, request)).orElse(null);
            if (undecorated != null) {
                transaction.replaceRequest(undecorated);
                return onRequest(transaction);
            }
        }
        HandlerBinding exact = destination.host().isEmpty() ? current.find(id, request.commandCode(), realm) : null;
        if (exact != null) {
            transaction.markForThisNode();
            transaction.routeTo(exact);
            return true;
        }
        // The default route is for other realms than those that have handlers here.
        boolean hasHandlers =
                current.hasHandlersIn(realm) || registry.undeployed().hasHandlersIn(realm);
        RouteConfig route = hasHandlers && destination.host().isEmpty()
                ? table.forPeersRequests().findWithoutDefault(realm, id)
                : table.forPeersRequests().find(realm, id);
        if (destination.host().isEmpty() && staysHere(transaction, current, realm, route)) {
            return serve(transaction, current, servedRealm(realm));
        }
        return passOn(transaction, destination, route, table);
    }

    /** Whether this realm is the end of the way, or a stop that a decorated NAI names. */
    private boolean isOwnRealm(String realm, Request request) {
        RouteConfig route = router.table().forPeersRequests().findWithoutDefault(realm, request.applicationId());
        return route == null ? registry.servesRealm(realm) : route.action() == Action.LOCAL;
    }

    /** A gateway answers under this node's name, so a session's later requests name this node as their host. */
    private static boolean continuesTranslatedSession(Request request, Destination destination, RoutingTable table) {
        RouteConfig route = table.forOwnRequests().find(destination.realm(), destination.applicationId());
        return route != null && route.target() != null && !BaseCommands.isForClient(request);
    }

    private String servedRealm(String realm) {
        return registry.servesRealm(realm) ? realm : config.originRealm();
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
        if (transaction.source().isPeer()) {
            return registry.servesRealm(realm);
        }
        return wasServed(request, realm)
                || (registry.undeployed().handlesApplication(request.applicationId(), realm)
                        && fallbackFor(request) != null);
    }

    private boolean wasServed(Request request, String realm) {
        return registry.undeployed().find(request.applicationId(), request.commandCode(), realm) != null;
    }

    private boolean passOn(
            InboundTransaction transaction, Destination destination, @Nullable RouteConfig route, RoutingTable table) {
        Request request = transaction.request();
        if ((request.asByteBuffer().get(FLAGS_OFFSET) & ERROR_BIT) != 0) {
            throw new InvalidMessageException(ResultCode.INVALID_HDR_BITS, "A request can't have the E bit");
        }
        Action action = route == null ? Action.SEND : route.action();
        Peer named = router.peers().byHost(destination.host());
        if (!request.isProxiable()
                || (named != null && table.bypassesProxy(named, destination.applicationId(), route))) {
            throw undeliverable(destination, table);
        } else if (action == Action.PROXY) {
            return proxy(transaction, destination, route);
        } else if (action == Action.RELAY) {
            relay(transaction, destination, route);
        } else if (!transaction.source().isPeer()) {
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
        return false;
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
                transaction, transaction.request(), destination, route, OutboundRequest.Role.RELAY, transaction::pass);
    }

    /** While the application has no handler at all, as during a redeployment, nothing slips past its policy. */
    private boolean proxy(InboundTransaction transaction, Destination destination, @Nullable RouteConfig route) {
        Request request = transaction.request();
        HandlerTable current = registry.active();
        HandlerBinding binding =
                current.findInTransit(destination.applicationId(), request.commandCode(), destination.realm());
        if (binding != null) {
            forwarder.visited(request, transaction.source());
            transaction.routeTo(binding);
            return true;
        } else if (registry.undeployed()
                        .findInTransit(destination.applicationId(), request.commandCode(), destination.realm())
                != null) {
            throw notDeployed("command " + request.commandCode() + " in transit to " + destination);
        } else if (current.proxiesApplication(destination.applicationId(), destination.realm())) {
            forwarder.forward(transaction, request, destination, route, OutboundRequest.Role.PROXY, transaction::pass);
            return false;
        } else {
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_DELIVER, "No proxy is deployed here for " + destination);
        }
    }

    private boolean serve(InboundTransaction transaction, HandlerTable current, String realm) {
        transaction.markForThisNode();
        transaction.routeTo(bindingFor(transaction.request(), current, realm));
        return true;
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
                ? new InvalidMessageException(ResultCode.COMMAND_UNSUPPORTED, "This node has no handler for " + command)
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
