package org.diameterjca.applications.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.diameterjca.api.SessionEnd;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code -Dseeds=N} runs more, and {@code -Dseed=N} prints what happens in one. */
class FaultSimulationTest {
    private static final Logger LOG = Logger.getLogger("org.diameterjca");

    private @TempDir Path folder;

    @BeforeEach
    void silence() {
        LOG.setLevel(Long.getLong("seed") == null ? Level.OFF : null);
    }

    @AfterEach
    void speak() {
        LOG.setLevel(null);
    }

    /** Every fourth has a spool, which is a real file. */
    private SimulatedNetwork network(long seed) throws IOException {
        Path spool = folder.resolve("spool");
        if (Files.exists(spool)) {
            try (Stream<Path> files = Files.list(spool)) {
                for (Path file : files.toList()) {
                    Files.delete(file);
                }
            }
        }
        return new SimulatedNetwork(
                new Random(new SplittableRandom(seed).nextLong()),
                Optional.of(spool).filter(any -> seed % 4 == 0),
                Long.getLong("seed") != null);
    }

    @Test
    @Timeout(value = 10, unit = TimeUnit.MINUTES)
    void noFaultViolatesAnInvariant() throws IOException {
        long first = Long.getLong("seed", Long.getLong("firstSeed", 1));
        long count = Long.getLong("seeds", Long.getLong("seed") == null ? 400 : 1);
        long records = 0;
        Set<SessionEnd.Cause> ends = new HashSet<>();
        for (long seed = first; seed < first + count; seed++) {
            SimulatedNetwork network = network(seed);
            FaultScenario scenario = new FaultScenario(network);
            assertThatCode(scenario::run).as("-Dseed=%d", seed).doesNotThrowAnyException();
            assertThat(network.violations()).as("-Dseed=%d", seed).isEmpty();
            records += scenario.acknowledged();
            ends.addAll(network.sessionEnds);
        }
        assertThat(records).as("acknowledged records").isGreaterThan(10 * (count - 1));
        if (count >= 100) {
            assertThat(ends)
                    .contains(SessionEnd.Cause.TERMINATED, SessionEnd.Cause.SESSION_TIMEOUT, SessionEnd.Cause.ABORTED);
        }
    }

    @Test
    void aSeedAlwaysHasTheSameHistory() throws IOException {
        for (long seed = 1; seed <= 20; seed++) {
            assertThat(historyOf(seed)).as("seed %d", seed).isEqualTo(historyOf(seed));
        }
        assertThat(historyOf(1)).isNotEqualTo(historyOf(2));
    }

    private long historyOf(long seed) throws IOException {
        SimulatedNetwork network = network(seed);
        new FaultScenario(network).run();
        return network.history();
    }
}
