package org.diameterjca.stack.routing;

import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.Application;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.config.RouteConfig;
import org.diameterjca.stack.config.RouteConfig.Action;
import org.diameterjca.stack.duplicate.Duplicates;
import org.diameterjca.stack.overload.Reporter;
import org.diameterjca.stack.peer.Incoming;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.peer.Peer;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.support.MemoryBudget;
import org.diameterjca.stack.watch.Cause;
import org.jspecify.annotations.Nullable;

/** Decides on a request that has come in (RFC 6733 section 6.1): a handler, another peer, a redirect or a refusal. */
public final class Receiver {
    private static final Log LOG = new Log("delivery");
    private static final int ERROR_BIT = 0x20;
    private static final int FLAGS_OFFSET = 4;

    private final LocalNode local;
    private final NodeConfig config;
    private final Routing routing;
    private final Forwarder forwarder;
    private final HandlerRegistry registry;
    private final Duplicates duplicates;
    private final UnaryOperator<Answer> reportLoad;
    private final MemoryBudget largeRequests = MemoryBudget.forLargeMessages();
    private volatile List<Binding> fallbacks = List.of();
    private volatile Set<String> members = Set.of();
    private volatile boolean stopping;

    Receiver(Forwarder forwarder, HandlerRegistry registry, Duplicates duplicates, Reporter reporter) {
        this.local = forwarder.local();
        this.config = local.config();
        this.routing = forwarder.routing();
        this.forwarder = forwarder;
        this.duplicates = duplicates;
        this.reportLoad = reporter::annotate;
        this.registry = registry;
    }

    /** They take, in every served realm, the commands that no handler takes. They advertise no application. */
    public void useFallbacks(List<Binding> bindings) {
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
    boolean authorizes(Incoming incoming) {
        try {
            PathRules.authorize(incoming.request(), incoming.sender());
            return true;
        } catch (InvalidMessageException fault) {
            incoming.refuse(fault);
            return false;
        }
    }

    void receive(Incoming incoming) {
        try {
            if (stopping) {
                throw new InvalidMessageException(ResultCode.TOO_BUSY, config.originHost() + " is stopping");
            }
            PathRules.authorize(incoming.request(), incoming.sender());
            decide(incoming, Destination.of(incoming.request()));
        } catch (InvalidMessageException fault) {
            incoming.refuse(fault);
        } catch (RuntimeException e) {
            // On the event loop, it would end the connection with every other request on it.
            LOG.warning("A request from " + incoming.sender().name() + " could not be routed", e);
            incoming.refuse(ResultCode.UNABLE_TO_COMPLY, "The request could not be routed");
        }
    }

    private void decide(Incoming incoming, Destination destination) {
        Request request = incoming.request();
        RoutingTable table = routing.table().get();
        Handlers current = registry.active();
        String realm = destination.realm().isEmpty() ? config.originRealm() : destination.realm();
        long id = destination.applicationId();
        if (routing.exit().speaksFor(destination.host())) {
            relay(incoming, destination, null);
            return;
        }
        boolean namesThisNode = destination.host().equals(config.originHost())
                || (members.contains(destination.host()) && !TranslatorExit.isForClient(request));
        if (namesThisNode && routing.exit().continuesSession(request, destination, table)) {
            decide(incoming, new Destination("", destination.realm(), id));
            return;
        }
        if (namesThisNode
                || (destination.host().isEmpty() && destination.realm().isEmpty())) {
            serve(incoming, current, servedRealm(realm));
            return;
        }
        if (table.forwards() && request.isProxiable() && isOwnRealm(realm, request)) {
            Request undecorated =
                    Nai.undecorate(request, next -> isOwnRealm(next, request)).orElse(null);
            if (undecorated != null) {
                receive(incoming.continueWith(undecorated));
                return;
            }
        }
        if (destination.host().isEmpty() && current.find(id, request.commandCode(), realm) != null) {
            serve(incoming, current, realm);
            return;
        }
        // The default route is for other realms than those that have handlers here.
        boolean hasHandlers =
                current.hasHandlersIn(realm) || registry.undeployed().hasHandlersIn(realm);
        RouteConfig route = hasHandlers && destination.host().isEmpty()
                ? table.forPeersRequests().findWithoutDefault(realm, id)
                : table.forPeersRequests().find(realm, id);
        if (destination.host().isEmpty() && staysHere(incoming, current, realm, route)) {
            serve(incoming, current, servedRealm(realm));
        } else {
            passOn(incoming, destination, route, table);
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
    private boolean staysHere(Incoming incoming, Handlers current, String realm, @Nullable RouteConfig route) {
        Request request = incoming.request();
        if (current.handlesApplication(request.applicationId(), realm) && fallbackFor(request) != null) {
            return true;
        }
        if (route != null && (route.action() == Action.LOCAL || request.isProxiable())) {
            return route.action() == Action.LOCAL;
        }
        if (incoming.sender().isPeer()) {
            return servesRealm(realm);
        }
        return wasServed(request, realm)
                || (registry.undeployed().handlesApplication(request.applicationId(), realm)
                        && fallbackFor(request) != null);
    }

    private boolean wasServed(Request request, String realm) {
        return registry.undeployed().find(request.applicationId(), request.commandCode(), realm) != null;
    }

    private void passOn(Incoming incoming, Destination destination, @Nullable RouteConfig route, RoutingTable table) {
        Request request = incoming.request();
        if ((request.asByteBuffer().get(FLAGS_OFFSET) & ERROR_BIT) != 0) {
            throw new InvalidMessageException(ResultCode.INVALID_HDR_BITS, "A request can't have the E bit");
        }
        Action action = route == null ? Action.SEND : route.action();
        Peer named = routing.peers().byHost(destination.host());
        if (!request.isProxiable()
                || (named != null && table.bypassesProxy(named, destination.applicationId(), route))) {
            throw undeliverable(destination, table);
        } else if (action == Action.PROXY) {
            proxy(incoming, destination, route);
        } else if (action == Action.RELAY) {
            relay(incoming, destination, route);
        } else if (!incoming.sender().isPeer()) {
            relay(incoming, destination, table.forOwnRequests().find(destination.realm(), destination.applicationId()));
        } else if (table.forwards() && named != null) {
            relay(incoming, destination, RouteConfig.DIRECT);
        } else if (route != null && action == Action.REDIRECT) {
            boolean toRealms = route.redirection().get(0).is(Avps.REDIRECT_REALM);
            incoming.redirect(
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

    private void relay(Incoming incoming, Destination destination, @Nullable RouteConfig route) {
        forwarder.forward(incoming, incoming.request(), destination, route, Journey.Role.RELAY, incoming::pass);
    }

    /** While the application has no handler at all, as during a redeployment, nothing slips past its policy. */
    private void proxy(Incoming incoming, Destination destination, @Nullable RouteConfig route) {
        Request request = incoming.request();
        Handlers current = registry.active();
        Binding binding =
                current.findInTransit(destination.applicationId(), request.commandCode(), destination.realm());
        if (binding != null) {
            PathRules.visited(request, incoming.sender(), config.originHost());
            local.ownMessageValidator().validate(request);
            countIfLarge(incoming);
            call(binding, incoming);
        } else if (registry.undeployed()
                        .findInTransit(destination.applicationId(), request.commandCode(), destination.realm())
                != null) {
            throw notDeployed("command " + request.commandCode() + " in transit to " + destination);
        } else if (current.proxiesApplication(destination.applicationId(), destination.realm())) {
            forwarder.forward(incoming, request, destination, route, Journey.Role.PROXY, incoming::pass);
        } else {
            throw new InvalidMessageException(
                    ResultCode.UNABLE_TO_DELIVER, "No proxy is deployed here for " + destination);
        }
    }

    private void serve(Incoming incoming, Handlers current, String realm) {
        Request request = incoming.request();
        if (incoming.sender().policy().overloadControl() && request.has(Avps.OC_SUPPORTED_FEATURES)) {
            incoming.onLeaving(reportLoad);
        }
        Binding binding = bindingFor(request, current, realm);
        local.validator().validate(request);
        countIfLarge(incoming);
        if (!incoming.sender().isPeer() || !duplicates.takesCareOf(incoming)) {
            call(binding, incoming);
        }
    }

    /** Until it is answered, a request may wait in a queue, in a stage or as a repeat, which all bound only numbers. */
    private void countIfLarge(Incoming incoming) {
        int length = incoming.request().length();
        if (length <= MemoryBudget.SMALL_MESSAGE) {
            return;
        }
        if (!largeRequests.tryTake(length)) {
            local.watch().drop(Cause.QUEUE_FULL);
            throw new InvalidMessageException(
                    ResultCode.TOO_BUSY, "Too many large requests are unanswered to take one of " + length + " octets");
        }
        incoming.onLeaving(answer -> {
            largeRequests.giveBack(length);
            return answer;
        });
    }

    private static void call(Binding binding, Incoming incoming) {
        try {
            binding.handler().accept(incoming);
        } catch (RuntimeException e) {
            LOG.warning(binding.name() + " failed", e);
            incoming.refuse(ResultCode.UNABLE_TO_COMPLY, "The application failed");
        }
    }

    private Binding bindingFor(Request request, Handlers current, String realm) {
        long id = request.applicationId();
        Binding binding = current.find(id, request.commandCode(), realm);
        if (binding != null) {
            return binding;
        }
        boolean advertised = id == Application.BASE
                || registry.advertised().stream().anyMatch(application -> application.id() == id);
        Binding fallback = advertised ? fallbackFor(request) : null;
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

    private @Nullable Binding fallbackFor(Request request) {
        for (Binding fallback : fallbacks) {
            if (fallback.application().id() == request.applicationId()
                    && fallback.commandCode() == request.commandCode()) {
                return fallback;
            }
        }
        return null;
    }
}
