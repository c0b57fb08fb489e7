package org.diameterjca.sample.ejb;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FailureLogTest {
    private final Logger logger = Logger.getLogger("org.diameterjca.sample");
    private final List<String> lines = new ArrayList<>();

    @BeforeEach
    void collectLines() {
        logger.setFilter(line -> {
            lines.add(line.getMessage());
            return false;
        });
    }

    @AfterEach
    void stopCollecting() {
        logger.setFilter(null);
    }

    /** A database quotes the values that it refuses. These are LF, CR, ESC, NEL, CSI, LS, PS and RLO. */
    @ParameterizedTest
    @ValueSource(ints = {0x0a, 0x0d, 0x1b, 0x85, 0x9b, 0x2028, 0x2029, 0x202e})
    void aPeersTextCantBreakOrDisguiseALogLine(int character) {
        new FailureLog(() -> 0).report("Not stored", "zoë" + Character.toString(character) + "SEVERE");

        assertThat(lines).containsExactly("Not stored: zoë SEVERE");
    }

    @Test
    void aRepeatedFailureIsLoggedOnceAndThenCounted() {
        AtomicLong now = new AtomicLong();
        FailureLog log = new FailureLog(now::get);
        for (int i = 0; i < 1000; i++) {
            log.report("Not stored", "row " + i);
            log.flush();
        }
        now.set(TimeUnit.MINUTES.toNanos(1));
        log.flush();
        log.flush();
        assertThat(lines).containsExactly("Not stored: row 0", "Not stored (999 more times since the last such line)");
    }
}
