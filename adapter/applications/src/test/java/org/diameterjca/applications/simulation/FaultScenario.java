package org.diameterjca.applications.simulation;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.ClientSessionStateMachine;
import org.diameterjca.core.support.Futures;

/** One seed's run: traffic under faults, a recovery, and an orderly stop. */
final class FaultScenario {
    private static final int STEPS = 120;
    private static final Duration TIMEOUT = Duration.ofSeconds(8);

    /** Enough for the watchdog to give up a dead connection, and to trust a new one. */
    private static final Duration RECOVERY = Duration.ofSeconds(90);

    private static final Duration LONGEST_STOP = Duration.ofSeconds(8);

    private final SimulatedNetwork network;
    private final Random random;
    private final NodeHost client;
    private final Set<String> acknowledged = new TreeSet<>();
    private int requests;

    FaultScenario(SimulatedNetwork network) {
        this.network = network;
        this.random = network.random;
        this.client = network.hosts.get(0);
    }

    void run() {
        network.hosts.forEach(NodeHost::start);
        for (int step = 0; step < STEPS; step++) {
            if (random.nextInt(4) == 0) {
                fault();
            } else if (client.isUp()) {
                for (int i = random.nextInt(3); i >= 0; i--) {
                    send();
                }
                if (random.nextInt(4) == 0) {
                    openSession();
                }
            }
            network.loop.advance(Duration.ofMillis(random.nextInt(4) == 0 ? random.nextInt(4000) : random.nextInt(50)));
        }
        recover();
        stop();
    }

    int acknowledged() {
        return acknowledged.size();
    }

    private void send() {
        String id = "s" + ++requests;
        int incarnation = client.incarnation();
        CompletableFuture<?> result = random.nextBoolean()
                ? login(id)
                : client.accountingClient()
                        .record(
                                AccountingRequest.builder()
                                        .sessionId(id)
                                        .destinationRealm("home")
                                        .accountingRecordType(AccountingRecordType.EVENT_RECORD)
                                        .accountingRecordNumber(0)
                                        .build(),
                                true,
                                answer -> {})
                        .whenComplete((status, failure) -> network.check(
                                failure == null || network.spoolFolder.isEmpty(),
                                "the record " + id + " is delivered or spooled, not " + failure))
                        .thenRun(() -> acknowledged.add(id));
        result.whenComplete((value, failure) -> network.check(
                failure == null || Futures.cause(failure) instanceof DiameterException,
                id + " fails only with a DiameterException, not " + failure));
        network.loop.schedule(
                TIMEOUT.plusMillis(1),
                () -> network.check(
                        result.isDone() || client.incarnation() != incarnation, id + " ends within its timeout"));
    }

    /** A whole session, which its user ends after a while unless something else does. */
    private void openSession() {
        int incarnation = client.incarnation();
        SessionEnds ends = new SessionEnds();
        ClientSessionStateMachine session =
                client.sessions().client().create(client.accountingClient(), ends, network.loop);
        session.login(AaRequest.builder().destinationRealm("home").build());
        network.loop.schedule(Duration.ofMillis(random.nextInt(30_000)), () -> {
            if (client.incarnation() == incarnation) {
                session.end(SessionEnd.Cause.TERMINATED, TerminationCause.LOGOUT);
            }
        });
    }

    private final class SessionEnds implements ClientSessionStateMachine.Events {
        private int count;

        @Override
        public void onEnd(SessionEnd.Cause cause) {
            network.check(++count == 1, "a client's session ends once");
        }

        @Override
        public boolean onAbort(Request request) {
            return true;
        }

        @Override
        public boolean onReAuth(Request request) {
            return true;
        }

        @Override
        public boolean onLoginDue(ReAuthRequestType type) {
            return false;
        }

        @Override
        public List<Avp> onInterimDue() {
            return List.of();
        }
    }

    private CompletableFuture<Answer> login(String id) {
        return client.node()
                .send(AaRequest.builder().sessionId(id).destinationRealm("home").build(), TIMEOUT)
                .thenApply(answer -> {
                    network.check(answer.get(Avps.SESSION_ID).equals(id), id + " gets its own answer");
                    return answer;
                });
    }

    private void fault() {
        NodeHost host = network.hosts.get(random.nextInt(network.hosts.size()));
        int kind = random.nextInt(15);
        network.note(() -> "fault " + kind + " at " + host, kind);
        if (kind < 5 && !network.connections.isEmpty()) {
            FaultyConnection connection = network.connections.get(random.nextInt(network.connections.size()));
            switch (kind) {
                case 0 -> connection.reset();
                case 1 -> connection.blackOut();
                case 2 -> connection.loseOneDirection();
                case 3 -> connection.halfOpen();
                default -> connection.stall(Duration.ofMillis(random.nextInt(20_000)));
            }
        } else if (host.isUp()) {
            switch (kind) {
                case 5 -> {
                    host.kill();
                    restartSoon(host);
                }
                case 6 -> stop(host).thenRun(() -> restartSoon(host));
                case 7, 8 -> host.reload();
                case 9, 10 -> host.redeploy();
                case 11, 12 -> host.abortNewestSession();
                default -> host.overload();
            }
        }
    }

    private CompletableFuture<?> stop(NodeHost host) {
        CompletableFuture<?> stopped = host.stop();
        network.loop.schedule(LONGEST_STOP, () -> network.check(stopped.isDone(), host + " stops in time"));
        return stopped;
    }

    /** A start takes over a second, as Origin-State-Id needs. */
    private void restartSoon(NodeHost host) {
        network.loop.schedule(Duration.ofMillis(1000 + random.nextInt(3000)), host::start);
    }

    private void recover() {
        network.endFaults();
        network.loop.advance(LONGEST_STOP.plusSeconds(5));
        network.hosts.forEach(NodeHost::restoreConfiguration);
        network.loop.advance(RECOVERY);

        acknowledged.forEach(
                id -> network.check(network.database.contains(id), "the acknowledged record " + id + " is stored"));
        network.check(client.node().status().refusedRecords() == 0, "no record is set aside");
        network.check(client.node().status().spooledRecords() == 0, "the spool is empty in the end");
        network.check(client.sessions().client().size() == 0, "the client has no session left");
        for (NodeHost host : network.hosts) {
            network.check(host.openSessions().isEmpty(), host + " has heard the end of " + host.openSessions());
            network.check(host.node().sessions().table().size() == 0, host + " keeps no session");
        }
        checkFailover();
        List<CompletableFuture<Answer>> burst = IntStream.range(0, NodeHost.MAX_PENDING)
                .mapToObj(i -> login("last" + i))
                .toList();
        network.loop.advance(Duration.ofSeconds(1));
        burst.forEach(login -> network.check(isSuccess(login), "every place for a request is free again: " + login));
        network.connections.forEach(
                connection -> network.check(connection.unanswered() == 0, "every request that came is answered"));
        for (NodeHost host : network.hosts) {
            host.neighbours.forEach(peer -> network.check(
                    network.connections.stream().anyMatch(connection -> connection.isOpenAt(host, peer)),
                    host + " is connected with " + peer));
            host.node()
                    .status()
                    .peers()
                    .forEach(peer ->
                            network.check(peer.requestsPending() == 0, host + " awaits nothing of " + peer.host()));
            LeakDetector.in(host.node()).forEach(left -> network.check(false, host + " keeps no " + left));
        }
    }

    /** With all else in order, losing the first relay costs no request. */
    private void checkFailover() {
        CompletableFuture<Answer> login = login("failover");
        network.loop.settle();
        network.connections.stream()
                .filter(connection -> connection.isOpenAt(client, client.neighbours.get(0)))
                .forEach(FaultyConnection::reset);
        network.loop.advance(Duration.ofSeconds(1));
        network.check(isSuccess(login), "a request fails over when its connection is reset");
        network.loop.advance(RECOVERY.dividedBy(2));
    }

    private static boolean isSuccess(CompletableFuture<Answer> login) {
        return login.isDone()
                && !login.isCompletedExceptionally()
                && login.join().isSuccess();
    }

    private void stop() {
        network.hosts.forEach(this::stop);
        network.loop.advance(RECOVERY);
        network.check(
                network.connections.stream().allMatch(FaultyConnection::isOver), "no connection outlasts its nodes");
        network.check(network.loop.plannedTasks() == 0, "no timer outlasts its node");
    }
}
