package org.diameterjca.core.peer;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.VirtualLoop;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rows of RFC 3539 appendix A that have a connection. {@link ReconnectionTest} has the others. */
class WatchdogTest implements Watchdog.Actions {
    private final VirtualLoop loop = new VirtualLoop();
    private final List<String> actions = new ArrayList<>();
    private final Watchdog watchdog = new Watchdog(loop, SimulatedNode.TW, SimulatedNode.withoutJitter(), this);

    /** The steps lead to the row's state and condition. Pending and NumDWA show in the rows that need them. */
    @ParameterizedTest(name = "{0} after [{1}], {2}")
    @CsvSource(delimiter = '|', textBlock = """
            OKAY    | up timer                 | DWA    | SetWatchdog              | OKAY
            OKAY    | up                       | other  | SetWatchdog              | OKAY
            SUSPECT | up timer timer           | DWA    | Failback SetWatchdog     | OKAY
            SUSPECT | up timer timer           | other  | Failback SetWatchdog     | OKAY
            REOPEN  | back DWA timer DWA timer | DWA    | Failback                 | OKAY
            REOPEN  | back                     | DWA    | ''                       | REOPEN
            REOPEN  | back DWA timer           | DWA    | ''                       | REOPEN
            REOPEN  | back DWA timer DWA timer | other  | ''                       | REOPEN
            DOWN    | up down                  | DWA    | ''                       | DOWN
            DOWN    | up down                  | other  | ''                       | DOWN
            OKAY    | up                       | timer  | SendWatchdog SetWatchdog | OKAY
            OKAY    | up timer DWA             | timer  | SendWatchdog SetWatchdog | OKAY
            OKAY    | up timer timer DWA       | timer  | SendWatchdog SetWatchdog | OKAY
            OKAY    | up timer                 | timer  | Failover SetWatchdog     | SUSPECT
            OKAY    | up timer other           | timer  | Failover SetWatchdog     | SUSPECT
            SUSPECT | up timer timer           | timer  | CloseConnection          | DOWN
            REOPEN  | back DWA                 | timer  | SendWatchdog SetWatchdog | REOPEN
            REOPEN  | back timer               | timer  | CloseConnection          | DOWN
            REOPEN  | back                     | timer  | SetWatchdog              | REOPEN
            REOPEN  | back timer DWA timer DWA timer | DWA | ''                    | REOPEN
            DOWN    | ''                       | up     | SetWatchdog              | OKAY
            DOWN    | ''                       | back   | SendWatchdog SetWatchdog | REOPEN
            OKAY    | up                       | down   | ''                       | DOWN
            SUSPECT | up timer timer           | down   | ''                       | DOWN
            REOPEN  | back                     | down   | ''                       | DOWN
            """)
    void followsTheRow(Watchdog.State state, String steps, String event, String expected, Watchdog.State next) {
        Stream.of(steps.split(" ")).filter(step -> !step.isEmpty()).forEach(this::raise);
        assertThat(watchdog.state()).isEqualTo(state);
        actions.clear();
        if (!event.equals("timer")) {
            loop.advance(ofSeconds(10));
        }

        raise(event);

        assertThat(watchdog.state()).isEqualTo(next);
        assertThat(String.join(" ", actions))
                .isEqualTo(expected.replace("SetWatchdog", "").strip());
        if (next == Watchdog.State.DOWN) {
            assertThat(loop.plannedTasks()).isZero();
        } else {
            assertThat(secondsToExpiry()).isEqualTo(expected.contains("SetWatchdog") ? 30 : 20);
        }
    }

    private void raise(String event) {
        switch (event) {
            case "up", "back" -> watchdog.start(event.equals("back"));
            case "DWA", "other" -> watchdog.onReceive(event.equals("DWA"));
            case "timer" -> loop.advance(SimulatedNode.TW);
            case "down" -> watchdog.stop();
            default -> throw new IllegalArgumentException(event);
        }
    }

    /** In REOPEN, the first expiry with a DWR pending does nothing visible; the one after it closes. */
    private int secondsToExpiry() {
        actions.clear();
        int seconds = 0;
        for (; actions.isEmpty() && seconds < 100; seconds++) {
            loop.advance(ofSeconds(1));
        }
        return seconds > 30 && actions.contains("CloseConnection") ? seconds - 30 : seconds;
    }

    @Test
    void jitterIsUpToTwoSecondsEitherWay() {
        Watchdog jittery = new Watchdog(loop, SimulatedNode.TW, new Random(1), this);
        jittery.start(false);
        TreeSet<Integer> tenths = new TreeSet<>();
        for (int i = 0; i < 300; i++) {
            int waited = 0;
            for (actions.clear(); actions.isEmpty(); waited++) {
                loop.advance(ofMillis(100));
            }
            tenths.add(waited);
            jittery.onReceive(true);
        }
        assertThat(tenths.first()).isBetween(280, 283);
        assertThat(tenths.last()).isBetween(317, 320);
    }

    @Test
    void anEarlyProbeGetsAWholeIntervalForItsAnswer() {
        watchdog.start(false);
        loop.advance(ofSeconds(29));
        watchdog.probe();
        assertThat(secondsToExpiry()).isEqualTo(30);
    }

    @Override
    public void sendWatchdog() {
        actions.add("SendWatchdog");
    }

    @Override
    public void failover() {
        actions.add("Failover");
    }

    @Override
    public void failback() {
        actions.add("Failback");
    }

    @Override
    public void closeConnection() {
        actions.add("CloseConnection");
    }
}
