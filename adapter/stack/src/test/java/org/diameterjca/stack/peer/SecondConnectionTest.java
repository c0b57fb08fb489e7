package org.diameterjca.stack.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.stack.testing.Octets.cer;
import static org.diameterjca.stack.testing.Octets.dpr;

import java.time.Duration;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.stack.testing.Bench;
import org.diameterjca.stack.testing.Octets;
import org.diameterjca.stack.testing.ScriptedPeer;
import org.junit.jupiter.api.Test;

/** A CER from a peer whose old connection is still open. */
class SecondConnectionTest {
    private final Bench bench = new Bench("");
    private final ScriptedPeer old = bench.open("c.example");
    private final ScriptedPeer second = bench.connect().send(cer("c.example"));
    private final Request probe = old.expect(Octets.DWR);

    private static int resultOf(ScriptedPeer peer) {
        return ((Answer) peer.only()).resultNumber();
    }

    @Test
    void aLivePeerIsNotPushedOut() {
        old.send(Octets.answerTo(probe, "c.example"));
        assertThat(resultOf(second)).isEqualTo(5012);
        assertThat(second.isClosed()).isTrue();
        bench.advance(SecondConnection.PROBE_TIMEOUT);
        assertThat(old.isClosed()).isFalse();
    }

    @Test
    void aRebootedPeerIsInAfterFiveSecondsOfSilence() {
        bench.advance(Duration.ofMillis(4999));
        assertThat(second.drain()).isEmpty();
        bench.advance(Duration.ofMillis(1));
        assertThat(resultOf(second)).isEqualTo(2001);
        assertThat(old.isClosed()).isTrue();
        assertThat(second.ask(Octets.aar(7, "")).isSuccess()).isTrue();
    }

    @Test
    void aResetOfTheOldConnectionLetsItInAtOnce() {
        old.reset();
        assertThat(resultOf(second)).isEqualTo(2001);
    }

    @Test
    void aDprOnTheOldConnectionLetsItInAtOnce() {
        old.send(dpr("c.example", 0));
        assertThat(resultOf(second)).isEqualTo(2001);
    }

    @Test
    void aPeerThatGivesUpEarlyGetsInAtItsNextAttempt() {
        bench.advance(Duration.ofSeconds(3));
        second.close();
        ScriptedPeer third = bench.connect().send(cer("c.example"));
        bench.advance(Duration.ofSeconds(2));
        assertThat(resultOf(third)).isEqualTo(2001);
    }

    @Test
    void onlyTheLatestCallerWaits() {
        bench.connect().send(cer("c.example"));
        assertThat(resultOf(second)).isEqualTo(5012);
        assertThat(old.drain()).as("a second probe").isEmpty();
    }
}
