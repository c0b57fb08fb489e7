package org.diameterjca.applications.simulation;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.VirtualLink;
import org.diameterjca.core.testing.VirtualLoop;

/** A client, two relays and two servers that all dial each other, and the connections between them. */
final class SimulatedNetwork {
    final Simulation simulation = new Simulation();
    final VirtualLoop loop = simulation.loop();
    final Random random;
    final Optional<Path> spoolFolder;
    final List<NodeHost> hosts = new ArrayList<>();
    final List<FaultyConnection> connections = new ArrayList<>();

    /** The Session-Ids of what the servers have served. */
    final Set<String> database = new HashSet<>();

    final Set<SessionEnd.Cause> sessionEnds = EnumSet.noneOf(SessionEnd.Cause.class);

    private final List<String> violations = new ArrayList<>();
    private final boolean verbose;
    private boolean faulty = true;
    private long history;

    SimulatedNetwork(Random random, Optional<Path> spoolFolder, boolean verbose) throws IOException {
        this.random = random;
        this.spoolFolder = spoolFolder;
        this.verbose = verbose;
        simulation.useLoops(1 + random.nextInt(3), random);
        Stream.of(
                        NodeHost.Role.CLIENT,
                        NodeHost.Role.RELAY,
                        NodeHost.Role.RELAY,
                        NodeHost.Role.SERVER,
                        NodeHost.Role.SERVER)
                .forEach(role -> hosts.add(new NodeHost(this, hosts.size(), role)));
        for (NodeHost from : hosts) {
            for (NodeHost to : hosts) {
                if (Math.abs(from.role.ordinal() - to.role.ordinal()) == 1) {
                    from.neighbours.add(to);
                    simulation.listen(
                            to.portFrom(from), attempt -> loop.schedule(latency(), () -> connect(from, to, attempt)));
                }
            }
        }
    }

    private void connect(NodeHost from, NodeHost to, DialAttempt attempt) {
        if (attempt.isCancelled() || (faulty && random.nextInt(20) == 0)) {
            return;
        }
        VirtualLink far = simulation.plugInto(to.port());
        if (far == null) {
            attempt.refuse();
        } else {
            connections.removeIf(FaultyConnection::isOver);
            connections.add(new FaultyConnection(this, from, attempt.accept(1 << 20), to, far));
        }
    }

    /** Often the same, so that things happen at the same moment. */
    Duration latency() {
        return Duration.ofMillis(
                switch (faulty ? random.nextInt(12) : 0) {
                    case 0, 1, 2, 3, 4, 5 -> 1;
                    case 6 -> random.nextInt(1500);
                    default -> random.nextInt(60);
                });
    }

    boolean hasFaults() {
        return faulty;
    }

    void endFaults() {
        faulty = false;
    }

    void checkOneConnection(NodeHost host, NodeHost peer) {
        check(
                connections.stream()
                                .filter(connection -> connection.isOpenAt(host, peer))
                                .count()
                        <= 1,
                host + " has at most one open connection with " + peer);
    }

    /** It doesn't throw, since the node might swallow that. */
    void check(boolean holds, String invariant) {
        if (!holds) {
            violations.add(invariant);
            note(() -> "BROKEN: " + invariant, 0);
        }
    }

    List<String> violations() {
        return violations;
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
