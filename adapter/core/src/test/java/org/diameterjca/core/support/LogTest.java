package org.diameterjca.core.support;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.diameterjca.core.testing.LogLines;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LogTest {
    private final AtomicLong now = new AtomicLong();
    private final LogLines logged = new LogLines("test");
    private final Log log = new Log(System.getLogger("org.diameterjca.test"), now::get);

    @AfterEach
    void stopCollecting() {
        logged.close();
    }

    @Test
    void aFloodIsCutAndCounted() {
        IntStream.range(0, 130).forEach(i -> log.debug("unseen lines don't count"));
        IntStream.range(0, 130).forEach(i -> log.info("flood"));
        assertThat(logged.lines()).hasSize(100);
        now.addAndGet(ofSeconds(10).toNanos());
        log.warning("later");
        assertThat(logged.lines())
                .hasSize(102)
                .endsWith("30 lines were left out of this log by its rate limit", "later");
    }

    @Test
    void controlCharactersCannotForgeALine() {
        log.warning("a\r\nb\u001b\u202e\u2028é {0}");
        assertThat(logged.lines()).containsExactly("a??b???é {0}");
    }

    @Test
    void anExceptionCannotForgeALineEither() {
        Exception cause = new IllegalArgumentException("no user a\nSEVERE: b");
        Exception failure = new IllegalStateException("c", cause);
        cause.addSuppressed(failure);
        failure.addSuppressed(new IllegalStateException("d\r\ne"));
        StringWriter trace = new StringWriter();

        SanitizedException.of(failure, text -> text.replaceAll("[\r\n]", "?")).printStackTrace(new PrintWriter(trace));

        assertThat(trace.toString())
                .contains("IllegalArgumentException: no user a?SEVERE: b", "IllegalStateException: d??e")
                .contains("LogTest.anExceptionCannotForgeALineEither");
    }

    @Test
    void onlyAnExceptionWithControlCharactersIsReplaced() {
        logged.close();
        try (LogLines all = LogLines.ofEverything()) {
            log.warning("plain", new IllegalStateException("a"));
            log.warning("forged", new IllegalStateException("a\nb"));

            assertThat(all.lines())
                    .containsExactly(
                            "plain",
                            "java.lang.IllegalStateException: a",
                            "forged",
                            SanitizedException.class.getName() + ": java.lang.IllegalStateException: a?b");
        }
    }

    @Test
    void routineLinesLeaveRoomForWarnings() {
        IntStream.range(0, 130).forEach(i -> log.info("flood"));
        IntStream.range(0, 130).forEach(i -> log.warning("trouble"));
        assertThat(logged.lines()).hasSize(200).endsWith("trouble");
    }
}
