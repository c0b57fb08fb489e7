package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.diameterjca.api.AnswerDelay;
import org.diameterjca.api.Avp;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.junit.jupiter.api.Test;

/** The core's stage, as a RADIUS client meets it. */
class AnswerDelayTest extends RadiusClientFixture {
    private static final Avp SECOND = AnswerDelay.of(Duration.ofSeconds(1));

    @Test
    void aRejectionAndItsRetransmissionWaitAndOtherLoginsDoNot() throws Exception {
        start("");
        answerWith(ResultCode.AUTHENTICATION_REJECTED, SECOND);
        nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        simulation.loop().advance(Duration.ofMillis(999));
        nas.sendAgain(AUTH);
        assertThat(nas.arrivals).isEmpty();

        answerWith(ResultCode.SUCCESS, SECOND);
        assertThat(nas.ask(AUTH, PacketCode.ACCESS_REQUEST, ALICE).code()).isEqualTo(PacketCode.ACCESS_ACCEPT);
        simulation.loop().advance(Duration.ofMillis(1));
        assertThat(nas.arrivals).hasSize(2);
        assertThat(PacketCodec.codeOf(nas.last().octets())).isEqualTo(PacketCode.ACCESS_REJECT);
        assertThat(nas.last().octets()).as("a header and Message-Authenticator").hasSize(38);
    }

    @Test
    void atMostAThousandAreHeld() throws Exception {
        start("");
        answerWith(ResultCode.AUTHENTICATION_REJECTED, SECOND);
        for (int i = 0; i < 1003; i++) {
            nas.send(AUTH, PacketCode.ACCESS_REQUEST, ALICE);
        }

        assertThat(nas.arrivals).hasSize(3);
        simulation.loop().advance(Duration.ofSeconds(1));
        assertThat(nas.arrivals).hasSize(1003);
    }
}
