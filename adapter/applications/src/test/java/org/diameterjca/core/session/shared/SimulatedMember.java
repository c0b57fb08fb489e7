package org.diameterjca.core.session.shared;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Timer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.SessionTerminationRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.applications.auth.ServerSessions;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.Node;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.transport.EventLoop;

/** The member mN.example of a cluster in a simulation. It admits every login for a minute. */
public final class SimulatedMember {
    final MapGrid grid;
    final ServerSessions server;
    final List<SessionEndEvent> ends = new ArrayList<>();
    final Consumer<SessionEndEvent> listener = this::onEnd;
    final SessionLayer sessions;

    /** Whether its bean is still busy with each end. */
    boolean slow;

    ScriptedPeer nas;

    private final Simulation simulation;
    private final int port;
    private int lastId;
    /** The timers that have come due during a pause. */
    private List<Runnable> paused;

    SimulatedMember(
            Simulation simulation, Map<String, String> entries, int number, Duration clockError, String settings)
            throws IOException {
        this.simulation = simulation;
        this.port = 3868 + number;
        this.grid = new MapGrid(entries);
        Node node = simulation.startAt(
                SessionLayerFixture.START.plus(clockError),
                SimulatedNode.config("originHost=m%d.example listen=tcp://127.0.0.1:%d watchdogInterval=1000h %s"
                        .formatted(number, port, settings)),
                new Random(number),
                context -> {
                    SessionLayer layer = SessionLayer.inCluster(
                            context, own -> ClusterMembership.of(pausable(own), 1, threads -> grid));
                    layer.table().ends().subscribe("bean", listener);
                    return layer;
                });
        sessions = node.sessions();
        server = sessions.machine(AuthSessionMachine.class).orElseThrow().server();
        node.handlers()
                .bind(SimulatedNode.logins(transaction -> transaction.answer(
                        transaction
                                .request()
                                .answer(ResultCode.SUCCESS)
                                .add(Avps.SESSION_TIMEOUT, Duration.ofMinutes(1))
                                .build(),
                        "policy")));
    }

    public static Function<NodeContext, SessionLayer> memberOf(KeyValueStore grid) {
        return node -> SessionLayer.inCluster(node, context -> ClusterMembership.of(context, 1, threads -> grid));
    }

    private void onEnd(SessionEndEvent end) {
        ends.add(end);
        if (slow) {
            end.hold();
        }
    }

    /** The NAS a.example connects. */
    SimulatedMember connect(int stateId) {
        nas = simulation.connect(port);
        nas.ask(HexMessages.cer("a.example", HexMessages.avp(258, 1) + HexMessages.avp(278, stateId)));
        return this;
    }

    private SessionContext pausable(SessionContext own) {
        EventLoop loop = new EventLoop() {
            @Override
            public void execute(Runnable task) {
                schedule(Duration.ZERO, task);
            }

            @Override
            public long nanoTime() {
                return own.loop().nanoTime();
            }

            @Override
            public Timer schedule(Duration delay, Runnable task) {
                return own.loop().schedule(delay, () -> {
                    if (paused == null) {
                        task.run();
                    } else {
                        paused.add(task);
                    }
                });
            }
        };
        return new SessionContext(own.node(), loop, own.background(), own.epochMillis(), own.random());
    }

    void pause() {
        paused = new ArrayList<>();
    }

    void resume() {
        List<Runnable> due = paused;
        paused = null;
        due.forEach(simulation.loop()::execute);
    }

    void die() {
        grid.writesLeft = 0;
    }

    int login(String id, String user) {
        return resultOf(AaRequest.builder().sessionId(id).userName(user).build());
    }

    public static Request str(String id) {
        return SessionTerminationRequest.builder()
                .sessionId(id)
                .terminationCause(TerminationCause.LOGOUT)
                .build();
    }

    int resultOf(Request request) {
        List<Avp> defaults = List.of(
                Avps.ORIGIN_HOST.of("a.example"),
                Avps.ORIGIN_REALM.of("example"),
                Avps.DESTINATION_REALM.of("example"));
        return nas.ask(HexMessages.hex(
                        request.withDefaults(defaults).withIds(++lastId, lastId).encode()))
                .resultCode()
                .code();
    }
}
