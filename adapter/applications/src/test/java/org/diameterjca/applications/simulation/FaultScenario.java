package org.diameterjca.applications.simulation;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.AccountingRequest;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.core.support.Futures;

/** One seed's run: traffic under faults, a calm, and an orderly stop. */
final class FaultScenario {
    private static final int STEPS = 120;
    private static final Duration TIMEOUT = Duration.ofSeconds(8);

    /** Enough for the watchdog to give up a dead connection, and to trust a new one. */
    private static final Duration RECOVERY = Duration.ofSeconds(90);

    private static final Duration LONGEST_STOP = Duration.ofSeconds(8);

    private final SimulatedNetwork world;
    private final Random random;
    private final NodeHost client;
    private final Set<String> acknowledged = new TreeSet<>();
    private int requests;

    FaultScenario(SimulatedNetwork world) {
        this.world = world;
        this.random = world.random;
        this.client = world.sites.get(0);
    }

    void run() {
        world.sites.forEach(NodeHost::start);
        for (int step = 0; step < STEPS; step++) {
            if (random.nextInt(4) == 0) {
                fault();
            } else if (client.isUp()) {
                for (int i = random.nextInt(3); i >= 0; i--) {
                    send();
                }
            }
            world.loop.advance(Duration.ofMillis(random.nextInt(4) == 0 ? random.nextInt(4000) : random.nextInt(50)));
        }
        calm();
        stop();
    }

    int acknowledged() {
        return acknowledged.size();
    }

    private void send() {
        String id = "s" + ++requests;
        int life = client.life();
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
                        .whenComplete((status, failure) -> world.check(
                                failure == null || world.spoolFolder.isEmpty(),
                                "the record " + id + " is delivered or spooled, not " + failure))
                        .thenRun(() -> acknowledged.add(id));
        result.whenComplete((value, failure) -> world.check(
                failure == null || Futures.cause(failure) instanceof DiameterException,
                id + " fails only with a DiameterException, not " + failure));
        world.loop.schedule(
                TIMEOUT.plusMillis(1),
                () -> world.check(result.isDone() || client.life() != life, id + " ends within its timeout"));
    }

    private CompletableFuture<Answer> login(String id) {
        return client.node()
                .send(AaRequest.builder().sessionId(id).destinationRealm("home").build(), TIMEOUT)
                .thenApply(answer -> {
                    world.check(answer.get(Avps.SESSION_ID).equals(id), id + " gets its own answer");
                    return answer;
                });
    }

    private void fault() {
        NodeHost site = world.sites.get(random.nextInt(world.sites.size()));
        int kind = random.nextInt(13);
        world.note(() -> "fault " + kind + " at " + site, kind);
        if (kind < 5 && !world.cables.isEmpty()) {
            FaultyConnection cable = world.cables.get(random.nextInt(world.cables.size()));
            switch (kind) {
                case 0 -> cable.reset();
                case 1 -> cable.blackOut();
                case 2 -> cable.loseOneDirection();
                case 3 -> cable.halfOpen();
                default -> cable.stall(Duration.ofMillis(random.nextInt(20_000)));
            }
        } else if (site.isUp()) {
            switch (kind) {
                case 5 -> {
                    site.kill();
                    restartSoon(site);
                }
                case 6 -> stop(site).thenRun(() -> restartSoon(site));
                case 7, 8 -> site.reload();
                case 9, 10 -> site.redeploy();
                default -> site.overload();
            }
        }
    }

    private CompletableFuture<?> stop(NodeHost site) {
        CompletableFuture<?> stopped = site.stop();
        world.loop.schedule(LONGEST_STOP, () -> world.check(stopped.isDone(), site + " stops in time"));
        return stopped;
    }

    /** A start takes over a second, as Origin-State-Id needs. */
    private void restartSoon(NodeHost site) {
        world.loop.schedule(Duration.ofMillis(1000 + random.nextInt(3000)), site::start);
    }

    private void calm() {
        world.calmDown();
        world.loop.advance(LONGEST_STOP.plusSeconds(5));
        world.sites.forEach(NodeHost::restoreConfiguration);
        world.loop.advance(RECOVERY);

        acknowledged.forEach(
                id -> world.check(world.database.contains(id), "the acknowledged record " + id + " is stored"));
        world.check(client.node().status().refusedRecords() == 0, "no record is set aside");
        world.check(client.node().status().spooledRecords() == 0, "the spool is empty in the end");
        checkFailover();
        List<CompletableFuture<Answer>> burst = IntStream.range(0, NodeHost.MAX_PENDING)
                .mapToObj(i -> login("last" + i))
                .toList();
        world.loop.advance(Duration.ofSeconds(1));
        burst.forEach(login -> world.check(isSuccess(login), "every place for a request is free again: " + login));
        world.cables.forEach(cable -> world.check(cable.unanswered() == 0, "every request that came is answered"));
        for (NodeHost site : world.sites) {
            site.neighbours.forEach(peer -> world.check(
                    world.cables.stream().anyMatch(cable -> cable.isOpenAt(site, peer)),
                    site + " is connected with " + peer));
            site.node()
                    .status()
                    .peers()
                    .forEach(peer ->
                            world.check(peer.requestsPending() == 0, site + " awaits nothing of " + peer.host()));
            LeakDetector.in(site.node()).forEach(left -> world.check(false, site + " keeps no " + left));
        }
    }

    /** With all else in order, losing the first relay costs no request. */
    private void checkFailover() {
        CompletableFuture<Answer> login = login("failover");
        world.loop.settle();
        world.cables.stream()
                .filter(cable -> cable.isOpenAt(client, client.neighbours.get(0)))
                .forEach(FaultyConnection::reset);
        world.loop.advance(Duration.ofSeconds(1));
        world.check(isSuccess(login), "a request fails over when its connection is reset");
        world.loop.advance(RECOVERY.dividedBy(2));
    }

    private static boolean isSuccess(CompletableFuture<Answer> login) {
        return login.isDone()
                && !login.isCompletedExceptionally()
                && login.join().isSuccess();
    }

    private void stop() {
        world.sites.forEach(this::stop);
        world.loop.advance(RECOVERY);
        world.check(world.cables.stream().allMatch(FaultyConnection::isOver), "no connection outlasts its nodes");
        world.check(world.loop.plannedTasks() == 0, "no timer outlasts its node");
    }
}
