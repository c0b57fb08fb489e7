package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.ProxyInfo;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A signed request runs once. */
class ReplayTest {
    /** So that the cache of duplicates can't be what passes a test. */
    private static final String NO_DUPLICATES = "duplicateCacheSize=0";

    private final E2eSimulation net = new E2eSimulation();

    @Test
    void aFailoverGetsTheFirstAnswer() {
        net.start("peer.q.host=second.example.org route.r.peers=p q", NO_DUPLICATES);
        ScriptedPeer second = net.connect(net.nas, "second.example.org");
        net.answerWith(ResultCode.SUCCESS, Avps.FILTER_ID.of("first"));
        net.toHome(net.send(E2eSimulation.login().build()));
        net.answerWith(ResultCode.AUTHENTICATION_REJECTED);

        net.atNas.reset();
        net.atNas = second;
        net.atHome = net.connect(net.home, "second.example.org");
        Request again = (Request) second.only();
        Avp state = Avps.PROXY_INFO.of(ProxyInfo.builder()
                .proxyHost("second.example.org")
                .proxyState(new byte[1])
                .build());
        Answer answer = net.toHome(again.plus(state));

        assertThat(again.isRetransmitted()).isTrue();
        assertThat(answer.avps()).contains(state);
        assertThat(net.toNas(answer).join().get(Avps.FILTER_ID)).isEqualTo("first");
        assertThat(net.served).hasSize(1);
    }

    @Test
    void copiesWaitForTheBeanAndAreBounded() {
        List<InboundTransaction> held = new ArrayList<>();
        net.start("", NO_DUPLICATES).handler = held::add;
        Request record = net.send(E2eSimulation.record());
        E2eSimulation.tell(net.atHome, record);
        for (int copy = 0; copy < 16; copy++) {
            E2eSimulation.tell(net.atHome, record.asRetransmitted());
        }
        net.assertRefused(record.asRetransmitted(), 5003, "more than 16 times");

        SimulatedNode.succeed(held.get(0));

        assertThat(net.atHome.drain()).hasSize(17).allMatch(answer -> ((Answer) answer).isSuccess());
        assertThat(held).hasSize(1);
    }

    @Test
    void aRequestThatWasTooBusyToRunMayComeAgain() {
        net.start("", NO_DUPLICATES).answerWith(ResultCode.TOO_BUSY);
        Request record = net.send(E2eSimulation.record());
        assertThat(net.toHome(record).resultCode()).isEqualTo(ResultCode.TOO_BUSY);

        net.answerWith(ResultCode.SUCCESS);

        assertThat(net.toHome(record).isSuccess()).isTrue();
    }

    @Test
    void aRecordThatIsSignedAnewIsStillADuplicate() {
        Request record = net.start("", "")
                .nas
                .originator()
                .complete(E2eSimulation.record())
                .asRetransmitted();

        assertThat(List.of(net.exchange(record), net.exchange(record))).allMatch(Answer::isSuccess);
        assertThat(net.served).hasSize(1);
    }

    @Test
    void aFullCacheShortensTheWindowAndLetsNoReplayIn() {
        net.start("requestTimeout=1h", NO_DUPLICATES + " secureReplayCacheSize=4KiB");
        Request oldest = net.send(E2eSimulation.record());
        net.toNas(net.toHome(oldest));
        for (int i = 0; i < 12; i++) {
            net.simulation.loop().advance(Duration.ofSeconds(1));
            assertThat(net.exchange(E2eSimulation.record()).isSuccess()).isTrue();
        }

        net.assertRefused(oldest.asRetransmitted(), 3004, "It may be a replay");
    }

    @Test
    void aRestartLetsNoReplayIn() {
        Request record = net.start("", "").send(E2eSimulation.record());
        net.toHome(record);
        net.simulation.loop().advance(Duration.ofSeconds(1));

        net.startHome("").assertRefused(record, 3004, "It may be a replay");
    }

    @ParameterizedTest
    @CsvSource({"120, 2001", "121, 5003"})
    void aClientsClockMayBeAheadByTheMaximumAge(int seconds, int result) {
        net.startHome("");
        net.zero = net.zero.plusSeconds(seconds);

        assertThat(net.toHome(net.startNas("").send(E2eSimulation.record()))
                        .resultCode()
                        .code())
                .isEqualTo(result);
    }
}
