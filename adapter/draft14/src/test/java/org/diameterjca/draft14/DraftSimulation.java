package org.diameterjca.draft14;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.TestPlugins;

/** Nodes and draft peers on one virtual clock. */
final class DraftSimulation {
    static final String KEY = " draftKeys=k draftKey.k.secret=testing123 ";
    static final int PORT = 1812;
    static final String ALICE = "alice@example.com";

    final Simulation simulation = new Simulation();
    final List<Request> served = new ArrayList<>();
    Instant zero = Instant.parse("2030-01-01T00:00:00Z");
    Function<Request, Answer> bean = DraftSimulation::checkPassword;
    private final Map<Integer, Deque<DialAttempt>> dials = new HashMap<>();
    private final Map<DraftPeer, VirtualWire> wires = new HashMap<>();
    private int seed;

    static NodeConfig config(String host, String settings) throws ConfigException {
        return TestPlugins.settings()
                .addInline(
                        "originHost=" + host + " originRealm=" + host.substring(host.indexOf('.') + 1)
                                + " acceptPeers=*.example.net",
                        "defaults")
                .addInline(settings, "test")
                .parse();
    }

    /** The settings of a draft peer that is dialled. Its NAME is its first label. */
    static String peer(String host, int port) {
        return " peer.%1$s.host=%2$s peer.%1$s.dialect=draft-14 peer.%1$s.uri=aaa://127.0.0.1:%3$d "
                .formatted(host.substring(0, host.indexOf('.')), host, port);
    }

    static String route(String realm, String action, String peers) {
        return " route.%1$s.realm=%2$s route.%1$s.peers=%3$s ".formatted(realm.replace('.', '-'), realm, peers)
                + (action.isEmpty() ? "" : " route.%s.action=%s ".formatted(realm.replace('.', '-'), action));
    }

    static String listen(int port) {
        return " draftListen=tcp://127.0.0.1:" + port + " ";
    }

    static Answer checkPassword(Request request) {
        boolean wrong = request.commandCode() == 265 && !Passwords.verify(AaRequest.from(request), "wonderland");
        return request.answer(wrong ? ResultCode.AUTHENTICATION_REJECTED : ResultCode.SUCCESS)
                .build();
    }

    static Request login() {
        return AaRequest.builder().userName(ALICE).userPassword("wonderland").build();
    }

    Node start(String host, String settings) throws Exception {
        return start(host, settings, Duration.ZERO);
    }

    Node start(String host, String settings, Duration skew) throws Exception {
        return simulation.startAt(zero.plus(skew), config(host, settings), new Random(++seed));
    }

    /** aaa.example.com, with the key and {@link #bean}. */
    Node server(String settings) throws Exception {
        return serve(start("aaa.example.com", listen(PORT) + KEY + settings), "1:265 5:268 acct:1:271 1:275 5:275");
    }

    /** Each command is an application, a colon and a code. */
    Node serve(Node node, String commands) {
        node.handlers()
                .bind(Stream.of(commands.split(" "))
                        .map(command -> new HandlerBinding(
                                Application.parse(command.substring(0, command.lastIndexOf(':'))),
                                Integer.parseInt(command.substring(command.lastIndexOf(':') + 1)),
                                null,
                                command,
                                this::handle))
                        .toList());
        return node;
    }

    private void handle(InboundTransaction transaction) {
        served.add(transaction.request());
        transaction.answer(bean.apply(transaction.request()), "the bean");
    }

    Request lastServed() {
        return served.get(served.size() - 1);
    }

    DraftPeer connect(String name, int port) {
        return peerOn(VirtualWire.connect(simulation, port), name);
    }

    /** nas@example.net, after the DRIs. */
    DraftPeer nas() {
        return open("nas@example.net", PORT, 1, 5);
    }

    DraftPeer open(String name, int port, int... extensions) {
        DraftPeer peer = connect(name, port);
        peer.greet(extensions);
        return peer;
    }

    void expectDials(int... ports) throws IOException {
        for (int port : ports) {
            dials.put(port, new ArrayDeque<>());
            simulation.listen(port, dials.get(port)::add);
        }
    }

    boolean wasDialled(int port) {
        advance(SimulatedNode.SETTLING);
        return !dials.get(port).isEmpty();
    }

    DraftPeer accept(String name, int port) {
        assertThat(wasDialled(port)).isTrue();
        DraftPeer peer = peerOn(VirtualWire.accept(simulation, dials.get(port).remove()), name);
        simulation.loop().settle();
        return peer;
    }

    DraftPeer acceptAndGreet(String name, int port, int... extensions) {
        DraftPeer peer = accept(name, port);
        peer.greet(extensions);
        return peer;
    }

    private DraftPeer peerOn(VirtualWire wire, String name) {
        DraftPeer peer =
                new DraftPeer(wire, name, () -> zero.plusNanos(simulation.loop().nanoTime()));
        wires.put(peer, wire);
        return peer;
    }

    void duringAdmission(DraftPeer peer, Runnable step) {
        wires.get(peer).duringAdmission(step);
    }

    boolean isClosed(DraftPeer peer) {
        return wires.get(peer).isClosed();
    }

    CompletableFuture<Answer> send(Node from, Request request) {
        CompletableFuture<Answer> answer = from.send(request, ofSeconds(10));
        simulation.loop().settle();
        return answer;
    }

    void advance(Duration time) {
        simulation.loop().advance(time);
    }
}
