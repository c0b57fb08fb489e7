package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.auth.AuthSessionMachine;
import org.diameterjca.auth.otp.OtpLedger;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.ClusterMembership;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.jdbc.JdbcStore;
import org.diameterjca.sample.ejb.Database;
import org.diameterjca.sample.ejb.Leases;
import org.diameterjca.sample.users.Authentication;
import org.diameterjca.sample.users.Logins;
import org.diameterjca.sample.users.Users;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The {@link LeaseScenario} on a virtual clock, with the sample's policy and leases, and sessions in H2. */
class LeaseFaultsTest implements LeaseScenario.Target {
    private static final Duration SESSION_TIMEOUT = Duration.ofMinutes(30);

    private final Simulation simulation = new Simulation();
    private final DataSource database = JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "", "");
    private final Deque<byte[]> replies = new ArrayDeque<>();
    private UdpSocket radiusSocket;
    private Users users;
    private Run run;
    private int runs;
    private int lastId;
    private boolean outage;

    @TempDir
    Path folder;

    /** The server from one start to its kill. */
    private final class Run implements Leases.Host {
        final int port = 1000 * ++runs;
        final Leases leases = new Leases(this, LeaseScenario.POOLS, Duration.ZERO);
        final Logins logins = new Logins(users, OtpLedger.NONE, Authentication.withoutTls(), leases);
        final Consumer<SessionEndEvent> listener = this::onEnd;
        final List<HandlerBinding> bindings = List.of(
                new HandlerBinding(
                        Application.parse("1"),
                        265,
                        null,
                        "logins",
                        each -> each.answer(logins.answer(AaRequest.from(each.request()), each.session()), "logins")),
                new HandlerBinding(
                        Application.parse("acct:1"),
                        271,
                        null,
                        "records",
                        each -> each.answer(
                                each.request()
                                        .answer(outage ? ResultCode.OUT_OF_SPACE : ResultCode.SUCCESS)
                                        .build(),
                                "records")));
        final Node node;
        final ScriptedPeer nas;
        /** The kill comes at one of the next uses of the database. */
        long usesLeft = Long.MAX_VALUE;

        Run() throws IOException {
            String settings = "originRealm=example.com acceptPeers=* watchdogInterval=1000h"
                    + " sessionDataSource=h2 listen=tcp://127.0.0.1:%d"
                    + " radiusListen=auth://127.0.0.1:%1$d acct://127.0.0.1:%d radiusClient.c.address=127.0.0.1"
                    + " radiusClient.c.secret=%s";
            node = simulation.startAt(
                    Simulation.START,
                    SimulatedNode.config(settings.formatted(port, port + 1, FreeRadius.SECRET)),
                    new Random(runs),
                    own -> SessionLayer.inCluster(
                            own,
                            context -> ClusterMembership.of(
                                    context,
                                    1,
                                    threads -> new JdbcStore(
                                            this::source, TaskExecutor.on(Runnable::run), Duration.ofMinutes(1)))));
            node.handlers().awaitHandlers();
            deploy();
            sweep();
            nas = simulation.connect(port).send(HexMessages.cer("relay.example.net", HexMessages.avp(258, -1)));
        }

        void deploy() {
            node.sessions().table().ends().subscribe("leases", listener);
            node.handlers().bind(bindings);
        }

        private void sweep() {
            try {
                leases.sweep();
            } catch (SQLException | SessionStoreException e) {
                report(e);
            }
            if (usesLeft > 0) {
                simulation.loop().schedule(Duration.ofSeconds(10), this::sweep);
            }
        }

        private void onEnd(SessionEndEvent end) {
            try {
                leases.release(end.session());
            } catch (SQLException e) {
                end.hold();
                end.finish(new SessionEndEvent.Failure(e.toString(), true));
            }
        }

        private DataSource source() {
            if (outage || --usesLeft < 0) {
                throw new SessionStoreException("The database is away", null);
            }
            return database;
        }

        @Override
        public <T> T use(Database.Work<T> work) throws SQLException {
            try (Connection connection = source().getConnection()) {
                return work.with(connection);
            } catch (SessionStoreException e) {
                throw new SQLException(e);
            }
        }

        @Override
        public Optional<Session> findSession(String id) {
            return node.sessions()
                    .machine(AuthSessionMachine.class)
                    .orElseThrow()
                    .server()
                    .find(id);
        }

        @Override
        public long millis() {
            return LeaseFaultsTest.this.millis();
        }

        @Override
        public void report(Exception failure) {
            assertThat(failure.getMessage()).containsAnyOf("is away", "not joined");
        }

        @Override
        public void pause() {}
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void noAddressIsHeldTwiceAndThePoolEndsWhole(long seed) throws Exception {
        LeaseScenario.createTable(database);
        users = Users.open(Files.writeString(folder.resolve("users"), LeaseScenario.users(SESSION_TIMEOUT)));
        radiusSocket = simulation.datagrams().bind(0, (socket, octets, from) -> replies.add(octets));
        run = new Run();
        simulation.loop().advance(Duration.ofSeconds(2));
        Map<String, Integer> counts = new LeaseScenario(this, seed, SESSION_TIMEOUT).run(4);
        assertThat(counts).containsKeys("lost Stops", "unanswered logins", "refused logins", "STRs with 2001");
        assertThat(counts.get("logins")).isGreaterThan(50);
        assertThat(run.node.sessions().table().size()).isZero();
    }

    @Override
    public Optional<Answer> ask(Request request) {
        run.nas.drain();
        List<Message> answers = run.nas
                .send(HexMessages.hex(request.withIds(++lastId, lastId).encode()))
                .drain();
        return answers.stream()
                .map(Answer.class::cast)
                .filter(any -> run.usesLeft >= 0)
                .findFirst();
    }

    @Override
    public RawRadius.Wire radius() {
        return (port, request) -> {
            replies.clear();
            radiusSocket.send(request, new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
            simulation.loop().settle();
            return replies.isEmpty() || run.usesLeft < 0 ? new byte[0] : replies.remove();
        };
    }

    @Override
    public int radiusPort() {
        return run.port;
    }

    @Override
    public void begin(LeaseScenario.Fault fault, Random random) {
        switch (fault) {
            case KILL -> run.usesLeft = random.nextInt(12);
            case OUTAGE -> outage = true;
            case REDEPLOYMENT -> {
                run.node.handlers().unbind(run.bindings);
                run.node.sessions().table().ends().unsubscribe("leases", run.listener);
            }
        }
    }

    @Override
    public void end(LeaseScenario.Fault fault) throws IOException {
        switch (fault) {
            case KILL -> {
                run.usesLeft = -1;
                run.node.sessions().stop();
                simulation.loop().advance(Duration.ofSeconds(20));
                run = new Run();
            }
            case OUTAGE -> outage = false;
            case REDEPLOYMENT -> run.deploy();
        }
        simulation.loop().advance(Duration.ofSeconds(2));
    }

    @Override
    public long millis() {
        return Simulation.START.toEpochMilli() + simulation.loop().nanoTime() / 1_000_000;
    }

    /** Less than the interval of any poll, so that a kill often comes in the middle of a request. */
    @Override
    public void step() {
        simulation.loop().advance(Duration.ofMillis(30));
    }

    @Override
    public List<String> leases() throws SQLException {
        List<String> held = new ArrayList<>();
        try (Connection connection = database.getConnection();
                Statement sql = connection.createStatement();
                ResultSet rows = sql.executeQuery("SELECT resource FROM lease WHERE session_id <> ''")) {
            while (rows.next()) {
                held.add(rows.getString(1));
            }
        }
        return held;
    }

    @Override
    public void await(Duration patience, Callable<Boolean> condition) throws Exception {
        long deadline = millis() + patience.toMillis();
        while (!condition.call()) {
            assertThat(millis()).as("with the leases %s", leases()).isLessThan(deadline);
            simulation.loop().advance(Duration.ofSeconds(5));
        }
    }
}
