package org.diameterjca.core.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.dpr;

import java.time.Duration;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;

/** A CER from a peer whose old connection is still open. */
class SecondConnectionTest {
    private final SimulatedNode simulated = new SimulatedNode("");
    private final ScriptedPeer old = simulated.open("c.example");
    private final ScriptedPeer second = simulated.connect().send(cer("c.example"));
    private final Request probe = old.expect(HexMessages.DWR);

    private static int resultOf(ScriptedPeer peer) {
        return ((Answer) peer.only()).resultNumber();
    }

    @Test
    void aLivePeerIsNotPushedOut() {
        old.send(HexMessages.answerTo(probe, "c.example"));
        assertThat(resultOf(second)).isEqualTo(5012);
        assertThat(second.isClosed()).isTrue();
        simulated.advance(SecondConnection.PROBE_TIMEOUT);
        assertThat(old.isClosed()).isFalse();
    }

    @Test
    void aRebootedPeerIsInAfterFiveSecondsOfSilence() {
        simulated.advance(Duration.ofMillis(4999));
        assertThat(second.drain()).isEmpty();
        simulated.advance(Duration.ofMillis(1));
        assertThat(resultOf(second)).isEqualTo(2001);
        assertThat(old.isClosed()).isTrue();
        assertThat(second.ask(HexMessages.aar(7, "")).isSuccess()).isTrue();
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
        simulated.advance(Duration.ofSeconds(3));
        second.close();
        ScriptedPeer third = simulated.connect().send(cer("c.example"));
        simulated.advance(Duration.ofSeconds(2));
        assertThat(resultOf(third)).isEqualTo(2001);
    }

    @Test
    void onlyTheLatestCallerWaits() {
        simulated.connect().send(cer("c.example"));
        assertThat(resultOf(second)).isEqualTo(5012);
        assertThat(old.drain()).as("a second probe").isEmpty();
    }
}
