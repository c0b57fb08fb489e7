package org.diameterjca.core.routing.inbound;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.diameterjca.api.Command;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.PeerTable;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.routing.outbound.Router;
import org.diameterjca.core.routing.table.RoutingTable;
import org.diameterjca.core.transport.EventLoop;

/**
 * The node's handlers as they are deployed and undeployed, and the applications that it advertises. Any thread may use
 * it.
 *
 * <p>Peers fail over on 3004, but take 3001, 3003 and 3007 as final (RFC 6733 section 7.1.3). So the registry also
 * knows which handlers are only expected: those of a node that is starting, and those undeployed a moment ago.
 */
public final class HandlerRegistry {
    /** How long handlers are expected after the node's start, and after their undeployment. */
    public static final Duration DEPLOYMENT_TIME = Duration.ofMinutes(2);

    /** The beans of one deployment are activated one by one, less than this apart. */
    public static final Duration SETTLING_TIME = Duration.ofSeconds(1);

    private final LocalNode local;
    private final PeerTable peers;
    private final Supplier<RoutingTable> table;
    private final EventLoop loop;
    private final Supplier<List<Application>> translated;

    private volatile HandlerTable active;
    private volatile HandlerTable undeployed;
    private volatile boolean inContainer;
    private volatile long startUpEnd;
    private volatile long settlingEnd;

    /** Those of {@link #undeployed}. They have no handler, which would keep its application's classes in memory. */
    private final List<HandlerBinding> expected = new ArrayList<>();

    /** The supplier gives the applications of the node's gateways. */
    public HandlerRegistry(Router router, Supplier<List<Application>> translated) {
        this.local = router.local();
        this.peers = router.peers();
        this.table = router::table;
        this.loop = router.loop();
        this.translated = translated;
        this.active = new HandlerTable(local.config().originRealm(), List.of());
        this.undeployed = active;
        this.startUpEnd = loop.nanoTime();
        this.settlingEnd = startUpEnd;
    }

    /** For a node that listens before its handlers are deployed, as in an application server. */
    public void awaitHandlers() {
        startUpEnd = loop.nanoTime() + DEPLOYMENT_TIME.toNanos();
        inContainer = true;
    }

    /** Adds all the bindings, or none and throws an {@link IllegalArgumentException} that names the clash. */
    public synchronized void bind(List<HandlerBinding> bindings) {
        HandlerTable next = active.with(bindings);
        for (HandlerBinding binding : bindings) {
            Command command = binding.command();
            if (command != null && !command.isStandard()) {
                local.monitor().traces().hideSecretsOf(command);
            }
        }
        if (inContainer && !bindings.isEmpty() && (isStarting() || active.isEmpty() || isSettling())) {
            settlingEnd = loop.nanoTime() + SETTLING_TIME.toNanos();
        }
        active = next;
        advertise();
    }

    /** Their requests get 3004, and their applications stay advertised, for {@link #DEPLOYMENT_TIME}. */
    public synchronized void unbind(List<HandlerBinding> bindings) {
        List<HandlerBinding> gone = bindings.stream()
                .filter(active::contains)
                .map(HandlerRegistry::withoutHandler)
                .toList();
        expected.removeIf(old -> gone.stream().anyMatch(binding -> active.takeSameRequests(binding, old)));
        expected.addAll(gone);
        // A request that no longer finds its handler must find that it is expected.
        undeployed = new HandlerTable(local.config().originRealm(), expected);
        active = active.without(bindings);
        advertise();
        try {
            loop.schedule(DEPLOYMENT_TIME, () -> forget(gone));
        } catch (RejectedExecutionException stopped) {
            forget(gone);
        }
    }

    private static HandlerBinding withoutHandler(HandlerBinding old) {
        return new HandlerBinding(
                old.application(), old.commandCode(), old.realm(), old.name(), old.inTransit(), none -> {});
    }

    @SuppressWarnings("ReferenceEquality") // an equal binding may have been undeployed again since
    private synchronized void forget(List<HandlerBinding> gone) {
        if (expected.removeIf(binding -> gone.stream().anyMatch(each -> each == binding))) {
            undeployed = new HandlerTable(local.config().originRealm(), expected);
            advertise();
        }
    }

    /** Tells the peers what the node serves now. */
    public void advertise() {
        peers.advertise(this::advertised);
    }

    HandlerTable active() {
        return active;
    }

    /** Some of them may be active again. Read it after {@link #active}. */
    HandlerTable undeployed() {
        return undeployed;
    }

    /** Whether the node has any application of its own right now. */
    public boolean hasApplications() {
        return !applications(List.of()).isEmpty();
    }

    Set<Application> advertised() {
        return applications(undeployed.applications());
    }

    /** The configuration's, the handlers' and the gateway's, then the relay application if the routes call for it. */
    private Set<Application> applications(List<Application> more) {
        NodeConfig config = local.config();
        Set<Application> all = new LinkedHashSet<>(config.get(LocalNode.APPLICATIONS));
        all.addAll(active.applications());
        all.addAll(more);
        all.addAll(translated.get());
        all.removeIf(application -> application.id() == Application.BASE);
        if (table.get().takesAnyApplication()) {
            all.add(Application.relay());
        }
        return all;
    }

    /** Whether the application has a handler in the node's own realm, or has had one until a moment ago. */
    public boolean handlesApplication(long id) {
        String realm = local.config().originRealm();
        return active.handlesApplication(id, realm) || undeployed.handlesApplication(id, realm);
    }

    /** Whether a handler takes the request in that lower-case realm right now. */
    public boolean handles(Request request, String realm) {
        return active.find(request.applicationId(), request.commandCode(), realm) != null;
    }

    /** Also while the realm's handlers are being redeployed. */
    public boolean servesRealm(String realm) {
        return active.servesRealm(realm) || undeployed.hasHandlersIn(realm);
    }

    /** Whether a server has no bean at all. A relay needs none, so it waits for them only while it starts. */
    public boolean awaitsFirstHandler() {
        if (!inContainer || !active.isEmpty()) {
            return false;
        }
        RoutingTable routes = table.get();
        return isStarting() || !(routes.forwards() || routes.takesAnyApplication());
    }

    /** Whether a request that has no handler may have one soon, although it has never had one. */
    boolean awaitsHandlerFor(Request request) {
        long id = request.applicationId();
        if (!inContainer || id == Application.BASE) {
            return false;
        }
        if (awaitsFirstHandler()) {
            return true;
        }
        if (local.config().dictionary().command(id, request.commandCode()).isPresent() && isSettling()) {
            return true;
        }
        boolean accounting = local.rules().of(request.commandCode()).isAccounting();
        return isStarting()
                && advertised().stream()
                        .anyMatch(application -> application.id() == id
                                && application.accounting() == accounting
                                && !active.applications().contains(application));
    }

    /** How long until the rest of the deployment in progress can be taken to be active; zero if there is none. */
    public Duration untilSettled() {
        return Duration.ofNanos(Math.max(0, settlingEnd - loop.nanoTime()));
    }

    private boolean isSettling() {
        return !untilSettled().isZero();
    }

    private boolean isStarting() {
        return startUpEnd - loop.nanoTime() > 0;
    }
}
