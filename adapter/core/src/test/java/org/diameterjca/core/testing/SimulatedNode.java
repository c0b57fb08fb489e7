package org.diameterjca.core.testing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cea;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.session.SessionLayer;

/** The node b.example of realm example in a simulation, with no jitter. It serves logins and admits *.example. */
public final class SimulatedNode {
    public static final Duration TW = ofSeconds(30);
    public static final Duration TC = ofSeconds(30);

    /** From the start to the first dial. */
    public static final Duration SETTLING = ofMillis(500);

    private static final int PORT = 3868;

    public final Simulation simulation = new Simulation();
    public final Deque<DialAttempt> dials = new ArrayDeque<>();
    private final NodeConfig config;
    private final Function<NodeContext, SessionLayer> sessions;
    private Consumer<InboundTransaction> handler = SimulatedNode::succeed;
    private Node node;

    /** The settings are {@code name=value} pairs. */
    public SimulatedNode(String settings) {
        this(settings, SessionLayer::none);
    }

    public SimulatedNode(String settings, Function<NodeContext, SessionLayer> sessions) {
        this.sessions = sessions;
        config = config(settings);
        try {
            simulation.listen(1, dials::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        node = start();
    }

    /** Settings for a peer whose dials come to {@link #dials}. */
    public static String dialled(String host) {
        return " peer.%1$s.host=%2$s peer.%1$s.uri=aaa://127.0.0.1:1 ".formatted(host.replace('.', '-'), host);
    }

    public static NodeConfig config(String settings) {
        try {
            return source(settings).parse();
        } catch (ConfigException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static ConfigSource source(String settings) {
        return TestPlugins.settings()
                .addInline("originHost=b.example originRealm=example acceptPeers=*.example", "defaults")
                .set("listen", "tcp://127.0.0.1:" + PORT, "defaults")
                .addInline(settings, "test");
    }

    public static List<HandlerBinding> logins(Consumer<InboundTransaction> handler) {
        return List.of(new HandlerBinding(Application.parse("1"), HexMessages.AAR, null, "logins", handler));
    }

    /** A proxy's handler that runs on the loop. */
    public static HandlerBinding inTransit(
            Application application, int commandCode, String name, Consumer<InboundTransaction> handler) {
        return new HandlerBinding(
                application, commandCode, null, name, true, transaction -> transaction.deliverTo(handler));
    }

    public static void succeed(InboundTransaction transaction) {
        transaction.answer(transaction.request().answer(ResultCode.SUCCESS).build(), "logins");
    }

    /** Always the same numbers, and 0 where a range is asked for. */
    public static RandomGenerator withoutJitter() {
        Random random = new Random(1);
        return new RandomGenerator() {
            @Override
            public long nextLong() {
                return random.nextLong();
            }

            @Override
            public long nextLong(long origin, long bound) {
                return 0;
            }
        };
    }

    private Node start() {
        try {
            Node started = simulation.startAt(Simulation.START, config, withoutJitter(), sessions);
            started.handlers().bind(logins(transaction -> handler.accept(transaction)));
            return started;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The old node must have been disconnected. */
    public void restart() {
        node = start();
    }

    public Node node() {
        return node;
    }

    public void handleWith(Consumer<InboundTransaction> newHandler) {
        handler = newHandler;
    }

    public void advance(Duration time) {
        simulation.loop().advance(time);
    }

    public ScriptedPeer connect() {
        return simulation.connect(PORT);
    }

    /** A connection that the peer has opened. */
    public ScriptedPeer open(String host) {
        return open(host, avp(258, 1));
    }

    public ScriptedPeer open(String host, String applications) {
        ScriptedPeer peer = connect();
        assertThat(peer.ask(cer(host, applications)).resultCode().code()).isEqualTo(2001);
        return peer;
    }

    /** Takes the oldest dial. */
    public ScriptedPeer acceptDial() {
        simulation.loop().settle();
        ScriptedPeer peer = new ScriptedPeer(simulation.loop(), dials.remove().accept(ScriptedPeer.ANY_SIZE));
        simulation.loop().settle();
        return peer;
    }

    /** Takes the oldest dial, and answers its CER. */
    public ScriptedPeer openDial(String host) {
        ScriptedPeer peer = acceptDial();
        return peer.send(cea(peer.expect(HexMessages.CER), host));
    }

    public CompletableFuture<Answer> login() {
        return send(AaRequest.builder().destinationRealm("example").build(), ofSeconds(10));
    }

    public CompletableFuture<Answer> send(Request request, Duration timeout) {
        CompletableFuture<Answer> answer = node.send(request, timeout);
        simulation.loop().settle();
        return answer;
    }

    /** Checks that the send has failed, and returns why. */
    public static Throwable failureOf(CompletableFuture<?> send) {
        assertThat(send).isCompletedExceptionally();
        return send.handle((answer, failure) -> failure.getCause() == null || failure instanceof DiameterException
                        ? failure
                        : failure.getCause())
                .join();
    }

    /** Checks that the send has been answered, and returns the Result-Code. */
    public static int resultOf(CompletableFuture<Answer> send) {
        assertThat(send).isCompleted();
        return send.join().resultCode().code();
    }
}
