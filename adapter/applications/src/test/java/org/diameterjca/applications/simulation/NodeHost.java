package org.diameterjca.applications.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Group;
import org.diameterjca.api.value.OcReportType;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.accounting.AccountingClient;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;

/** A place for a node, which may be reconfigured, stopped or killed, and started again. */
final class NodeHost {
    /** Small, so that a place which is never given back shows. */
    static final int MAX_PENDING = 12;

    private static final String LIMITS = " maxPendingRequests=" + MAX_PENDING
            + " duplicateCacheSize=256KiB maxSessions=1000 watchdogInterval=6s reconnectInterval=4s"
            + " capabilitiesTimeout=3s requestTimeout=8s shutdownTimeout=2s ";

    private static final List<ResultCode> PASSING_FAILURES =
            List.of(ResultCode.TOO_BUSY, ResultCode.OUT_OF_SPACE, ResultCode.UNABLE_TO_COMPLY);

    private static final Duration SESSION_TIMEOUT = Duration.ofSeconds(20);

    enum Role {
        CLIENT,
        RELAY,
        SERVER
    }

    final int number;
    final Role role;
    final List<NodeHost> neighbours = new ArrayList<>();
    private final SimulatedNetwork network;
    private final boolean clientThrottles;
    private Node node;
    private AccountingClient accountingClient;
    private Set<String> openSessions = Set.of();
    private boolean up;
    private List<HandlerBinding> bindings = List.of();
    private boolean deployed;
    private long overloadedUntil = Long.MIN_VALUE;

    /** Counts the starts and the kills. What an earlier incarnation has begun doesn't go on. */
    private int incarnation;

    NodeHost(SimulatedNetwork network, int number, Role role) {
        this.network = network;
        this.number = number;
        this.role = role;
        this.clientThrottles = network.random.nextBoolean();
    }

    Node node() {
        return node;
    }

    AccountingClient accountingClient() {
        return accountingClient;
    }

    AuthSessionMachine sessions() {
        return node.sessions().machine(AuthSessionMachine.class).orElseThrow();
    }

    /** Those that the bean has admitted, and whose end it has not heard. */
    Set<String> openSessions() {
        return openSessions;
    }

    void abortNewestSession() {
        openSessions.stream()
                .reduce((older, newer) -> newer)
                .ifPresent(id -> sessions().server().actions().abort(id));
    }

    boolean isUp() {
        return up;
    }

    int incarnation() {
        return incarnation;
    }

    String host() {
        return "n" + number + "." + realm();
    }

    private String realm() {
        return role == Role.SERVER ? "home" : "visited";
    }

    int port() {
        return 100 + number;
    }

    /** Each way between two hosts has its own port, by which a connection knows its ends. */
    int portFrom(NodeHost caller) {
        return 1000 + 10 * caller.number + number;
    }

    private NodeConfig config(List<NodeHost> peers, boolean shuffled) {
        StringBuilder text = new StringBuilder(LIMITS + "originHost=" + host() + " originRealm=" + realm()
                + " listen=tcp://127.0.0.1:" + port() + " acceptPeers= applications=1 acct:1");
        List<String> onward = new ArrayList<>();
        for (NodeHost peer : peers) {
            text.append(" peer.%1$s.host=%2$s peer.%1$s.uri=aaa://127.0.0.1:%3$d"
                    .formatted(peer, peer.host(), peer.portFrom(this)));
            if (shuffled && network.random.nextInt(3) == 0) {
                text.append(" peer.%s.window=2".formatted(peer));
            }
            if (peer.role.compareTo(role) > 0) {
                onward.add(peer.toString());
            }
        }
        if (shuffled) {
            Collections.shuffle(onward, network.random);
        }
        if (!onward.isEmpty()) {
            text.append(" route.home.realm=home route.home.peers=").append(String.join(" ", onward));
            text.append(role == Role.RELAY ? " route.home.action=relay" : "");
        }
        if (role == Role.CLIENT) {
            // Without overload control in the client, the relays throttle for it.
            text.append(" overloadControl=").append(clientThrottles);
            network.spoolFolder.ifPresent(folder -> text.append(" spoolFolder=").append(folder));
        }
        return SimulatedNode.config(text.toString());
    }

    void start() {
        int thisIncarnation = ++incarnation;
        try {
            node = network.simulation.startAt(
                    Simulation.START,
                    config(neighbours, false),
                    new Random(network.random.nextLong()),
                    role == Role.RELAY ? SessionLayer::none : SessionLayer::inMemory);
            accountingClient =
                    AccountingClient.start(node, TaskExecutor.on(task -> later(thisIncarnation, Duration.ZERO, task)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Set<String> served = new HashSet<>();
        Set<String> open = new LinkedHashSet<>();
        openSessions = open;
        node.sessions().table().ends().subscribe("host", end -> {
            network.check(
                    open.remove(end.session().id()), this + " ends " + end.session() + " once, and only if it is open");
            network.sessionEnds.add(end.cause());
        });
        bindings = role != Role.SERVER
                ? List.of()
                : List.of(new HandlerBinding(
                        Application.parse("1"),
                        HandlerBinding.ANY_COMMAND,
                        null,
                        "bean",
                        false,
                        transaction -> later(
                                thisIncarnation,
                                network.latency(),
                                () -> transaction.deliverTo(same -> serve(transaction, served)))));
        deployed = true;
        node.handlers().bind(bindings);
        up = true;
    }

    /** The bean is away for a few seconds, while the node keeps its connections. */
    void redeploy() {
        if (deployed) {
            deployed = false;
            node.handlers().unbind(bindings);
            later(incarnation, Duration.ofMillis(network.random.nextInt(5000)), () -> {
                deployed = true;
                node.handlers().bind(bindings);
            });
        }
    }

    /** For a few seconds, the bean's answers ask for less traffic (RFC 7683). */
    void overload() {
        overloadedUntil = network.loop.nanoTime() + Duration.ofSeconds(5).toNanos();
    }

    private void later(int ofIncarnation, Duration delay, Runnable task) {
        network.loop.schedule(delay, () -> {
            if (incarnation == ofIncarnation) {
                task.run();
            }
        });
    }

    private void serve(InboundTransaction transaction, Set<String> served) {
        String id = transaction.request().get(Avps.SESSION_ID);
        if (network.hasFaults() && network.random.nextInt(10) == 0) {
            transaction.refuse(PASSING_FAILURES.get(network.random.nextInt(PASSING_FAILURES.size())), "Not now");
            return;
        }
        int command = transaction.request().commandCode();
        network.check(served.add(id + " " + command), this + " runs the bean once for " + id);
        network.database.add(id);
        Answer.Builder answer = transaction.request().answer(ResultCode.SUCCESS);
        if (command == HexMessages.AAR) {
            answer.add(Avps.SESSION_TIMEOUT, SESSION_TIMEOUT);
            openSessions.add(id);
        }
        if (network.loop.nanoTime() < overloadedUntil) {
            answer.add(Avps.OC_OLR.of(Group.of(
                    Avps.OC_SEQUENCE_NUMBER.of(network.loop.nanoTime()),
                    Avps.OC_REPORT_TYPE.of(OcReportType.REALM_REPORT),
                    Avps.OC_REDUCTION_PERCENTAGE.of(70L),
                    Avps.OC_VALIDITY_DURATION.of(Duration.ofSeconds(5)))));
        }
        transaction.answer(answer.build(), "the bean");
    }

    /** One peer may be left out, some get a small window, and the route has a new order. */
    void reload() {
        List<NodeHost> peers = new ArrayList<>(neighbours);
        if (network.random.nextBoolean()) {
            peers.remove(network.random.nextInt(peers.size()));
        }
        node.reconfigure(config(peers, true));
    }

    void restoreConfiguration() {
        node.reconfigure(config(neighbours, false));
    }

    CompletableFuture<?> stop() {
        up = false;
        // The disk's tasks of the last moment run first, as AccountingClient.stop lets them.
        return node.disconnect().thenRun(() -> later(incarnation, Duration.ofMillis(1), this::kill));
    }

    void kill() {
        up = false;
        incarnation++;
        network.connections.forEach(connection -> connection.forget(this));
        node.disconnect();
        node.sessions().stop();
        accountingClient.stop();
    }

    @Override
    public String toString() {
        return "n" + number;
    }
}
