package org.diameterjca.core.testing;

import java.io.IOException;
import java.net.BindException;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.TransportSettings;
import org.jspecify.annotations.Nullable;

/** Any number of nodes and scripted peers on one virtual clock. A port alone is an address. */
public final class Simulation {
    public static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private static final Network.ConnectListener UNHEARD = new Network.ConnectListener() {
        @Override
        public void onConnected(Link link) {}

        @Override
        public void onFailed(String reason) {}
    };

    private final VirtualLoop loop = new VirtualLoop();
    private final VirtualDatagrams datagrams = new VirtualDatagrams(loop);
    private final Map<Integer, Consumer<DialAttempt>> ports = new HashMap<>();

    private Supplier<List<VirtualLoop>> loopsOfNode = () -> List.of(loop);

    /** From now on, each new node gets that many loops of its own. {@link #loop} then stands for all other threads. */
    public void useLoops(int count, Random interleaving) {
        loopsOfNode = () -> Stream.generate(() -> loop.newSibling(interleaving))
                .limit(count)
                .toList();
    }

    List<VirtualLoop> loopsOfNode() {
        return loopsOfNode.get();
    }

    public VirtualDatagrams datagrams() {
        return datagrams;
    }

    public VirtualLoop loop() {
        return loop;
    }

    /** End it with {@link Node#disconnect}: {@code close} would wait in real time. */
    public Node start(NodeConfig config, RandomGenerator random) throws IOException {
        return start(config, random, null);
    }

    public Node start(NodeConfig config, RandomGenerator random, @Nullable String sctpProblem) throws IOException {
        Clock clock = Clock.fixed(START.plusNanos(loop.nanoTime()), ZoneOffset.UTC);
        return start(config, random, sctpProblem, clock, SessionLayer::none);
    }

    /** With a clock that starts at that time, and goes on with the loop's. */
    public Node startAt(Instant zero, NodeConfig config, RandomGenerator random) throws IOException {
        return startAt(zero, config, random, SessionLayer::none);
    }

    public Node startAt(
            Instant zero, NodeConfig config, RandomGenerator random, Function<NodeContext, SessionLayer> sessions)
            throws IOException {
        InstantSource time = () -> zero.plusNanos(loop.nanoTime());
        return start(config, random, null, time.withZone(ZoneOffset.UTC), sessions);
    }

    private Node start(
            NodeConfig config,
            RandomGenerator random,
            @Nullable String sctpProblem,
            Clock clock,
            Function<NodeContext, SessionLayer> sessions)
            throws IOException {
        Network network = new VirtualNetwork(this, config.get(TransportSettings.MAX_MESSAGE_SIZE), sctpProblem);
        return Node.create(config, network, clock, random, sessions).start(List.of());
    }

    public void listen(int port, Consumer<DialAttempt> listener) throws BindException {
        if (ports.putIfAbsent(port, listener) != null) {
            throw new BindException("Port " + port + " is in use");
        }
    }

    public void free(int port) {
        ports.remove(port);
    }

    /** A scripted peer's connection to a node. */
    public ScriptedPeer connect(int port) {
        return connect(port, new ScriptedPeer(loop, new VirtualLink(loop, ScriptedPeer.ANY_SIZE)));
    }

    public ScriptedPeer connect(int port, ScriptedPeer peer) {
        dial(port, peer.link(), new Network.ConnectListener() {
            @Override
            public void onConnected(Link link) {}

            @Override
            public void onFailed(String reason) {
                peer.onClosed(reason);
            }
        });
        loop.settle();
        return peer;
    }

    /** Connects to a node at once. Null if nothing listens. */
    public @Nullable VirtualLink plugInto(int port) {
        VirtualLink near = new VirtualLink(loop, ScriptedPeer.ANY_SIZE);
        Consumer<DialAttempt> listener = ports.get(port);
        if (listener == null) {
            return null;
        }
        listener.accept(new DialAttempt(loop, near, UNHEARD));
        return near;
    }

    DialAttempt dial(int port, VirtualLink near, Network.ConnectListener listener) {
        DialAttempt attempt = new DialAttempt(loop, near, listener);
        loop.execute(() -> ports.getOrDefault(port, DialAttempt::refuse).accept(attempt));
        return attempt;
    }
}
