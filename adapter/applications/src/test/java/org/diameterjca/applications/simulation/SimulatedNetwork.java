package org.diameterjca.applications.simulation;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.VirtualLink;
import org.diameterjca.core.testing.VirtualLoop;

/** A client, two relays and two servers that all dial each other, and the cables between them. */
final class SimulatedNetwork {
    final Simulation simulation = new Simulation();
    final VirtualLoop loop = simulation.loop();
    final Random random;
    final Optional<Path> spoolFolder;
    final List<NodeHost> sites = new ArrayList<>();
    final List<FaultyConnection> cables = new ArrayList<>();

    /** The Session-Ids of what the servers have served. */
    final Set<String> database = new HashSet<>();

    private final List<String> broken = new ArrayList<>();
    private final boolean verbose;
    private boolean stormy = true;
    private long history;

    SimulatedNetwork(Random random, Optional<Path> spoolFolder, boolean verbose) throws IOException {
        this.random = random;
        this.spoolFolder = spoolFolder;
        this.verbose = verbose;
        Stream.of(
                        NodeHost.Role.CLIENT,
                        NodeHost.Role.RELAY,
                        NodeHost.Role.RELAY,
                        NodeHost.Role.SERVER,
                        NodeHost.Role.SERVER)
                .forEach(role -> sites.add(new NodeHost(this, sites.size(), role)));
        for (NodeHost from : sites) {
            for (NodeHost to : sites) {
                if (Math.abs(from.role.ordinal() - to.role.ordinal()) == 1) {
                    from.neighbours.add(to);
                    simulation.listen(
                            to.portFrom(from), attempt -> loop.schedule(latency(), () -> connect(from, to, attempt)));
                }
            }
        }
    }

    private void connect(NodeHost from, NodeHost to, DialAttempt attempt) {
        if (attempt.isCancelled() || (stormy && random.nextInt(20) == 0)) {
            return;
        }
        VirtualLink far = simulation.plugInto(to.port());
        if (far == null) {
            attempt.refuse();
        } else {
            cables.removeIf(FaultyConnection::isOver);
            cables.add(new FaultyConnection(this, from, attempt.accept(1 << 20), to, far));
        }
    }

    /** Often the same, so that things happen at the same moment. */
    Duration latency() {
        return Duration.ofMillis(
                switch (stormy ? random.nextInt(12) : 0) {
                    case 0, 1, 2, 3, 4, 5 -> 1;
                    case 6 -> random.nextInt(1500);
                    default -> random.nextInt(60);
                });
    }

    boolean isStormy() {
        return stormy;
    }

    void calmDown() {
        stormy = false;
    }

    void checkOneConnection(NodeHost site, NodeHost peer) {
        check(
                cables.stream().filter(cable -> cable.isOpenAt(site, peer)).count() <= 1,
                site + " has at most one open connection with " + peer);
    }

    /** It doesn't throw, since the node might swallow that. */
    void check(boolean holds, String promise) {
        if (!holds) {
            broken.add(promise);
            note(() -> "BROKEN: " + promise, 0);
        }
    }

    List<String> brokenPromises() {
        return broken;
    }

    void note(Supplier<String> event, int detail) {
        history = 31 * (31 * history + loop.nanoTime()) + detail;
        if (verbose) {
            System.out.printf("%9.3f %s%n", loop.nanoTime() / 1e9, event.get());
        }
    }

    /** A digest of what has happened when. */
    long history() {
        return history;
    }
}
