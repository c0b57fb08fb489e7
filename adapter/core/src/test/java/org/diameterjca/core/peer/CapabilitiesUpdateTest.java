package org.diameterjca.core.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.message;

import java.time.Duration;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 6737. */
class CapabilitiesUpdateTest {
    private static final String UPDATES = avp(258, 10);

    private final SimulatedNode simulated = new SimulatedNode("peer.c.host=c.example");

    private void deploy(String application) {
        simulated
                .node()
                .handlers()
                .bind(List.of(
                        new HandlerBinding(Application.parse(application), 272, null, "bean", SimulatedNode::succeed)));
        simulated.advance(SimulatedNode.SETTLING);
    }

    private static String cur(int headerApplication, String host, String applications) {
        return message(0x80, 328, headerApplication, 9, HexMessages.identity(host) + applications);
    }

    @Test
    void onlyAPeerThatSupportsItLearnsOfANewBean() {
        ScriptedPeer supporting = simulated.open("c.example", avp(258, 1) + UPDATES);
        ScriptedPeer other = simulated.open("d.example");
        deploy("4");
        Request cur = supporting.expect(328);
        assertThat(cur.applicationId()).isEqualTo(10);
        assertThat(cur.isProxiable()).isFalse();
        assertThat(cur.getAll(Avps.AUTH_APPLICATION_ID)).containsExactlyInAnyOrder(1L, 4L, 10L);
        assertThat(cur.has(Avps.HOST_IP_ADDRESS) && cur.has(Avps.VENDOR_ID) && cur.has(Avps.PRODUCT_NAME))
                .isTrue();
        assertThat(other.drain()).isEmpty();
    }

    @Test
    void aSecondUpdateWaitsForTheFirstsAnswer() {
        ScriptedPeer peer = simulated.open("c.example", avp(258, 1) + UPDATES);
        deploy("4");
        Request first = peer.expect(328);
        deploy("6");
        assertThat(peer.drain()).isEmpty();
        peer.send(HexMessages.answerTo(first, "c.example"));
        assertThat(peer.expect(328).getAll(Avps.AUTH_APPLICATION_ID)).contains(4L, 6L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 10})
    void aPeersNewApplicationGetsRequests(int headerApplication) {
        ScriptedPeer peer = simulated.open("c.example", avp(258, 1) + UPDATES);
        Request charge =
                Request.builder(4, 272).add(Avps.DESTINATION_REALM, "example").build();
        assertThat(SimulatedNode.failureOf(simulated.send(charge, Duration.ofSeconds(1))))
                .isInstanceOf(NoRouteException.class);

        assertThat(peer.ask(cur(headerApplication, "c.example", avp(258, 1) + avp(258, 4)))
                        .resultNumber())
                .isEqualTo(2001);
        simulated.send(charge, Duration.ofSeconds(1));
        assertThat(peer.expect(272).applicationId()).isEqualTo(4);
    }

    @Test
    void withNoApplicationInCommonThePeerIsDisconnected() {
        ScriptedPeer peer = simulated.open("c.example", avp(258, 1) + UPDATES);
        List<Message> messages =
                peer.send(cur(10, "c.example", avp(258, 4) + UPDATES)).drain();
        assertThat(messages).map(Message::commandCode).containsExactly(328, HexMessages.DPR);
        assertThat(((Answer) messages.get(0)).resultNumber()).isEqualTo(5010);
    }

    @Test
    void anUpdateCantSpeakForAnotherHost() {
        assertThat(simulated
                        .open("c.example")
                        .ask(cur(10, "d.example", avp(258, 1)))
                        .resultNumber())
                .isEqualTo(3010);
    }

    @Test
    void updatesAloneAreNoCommonApplication() {
        assertThat(simulated
                        .connect()
                        .ask(HexMessages.cer("c.example", UPDATES))
                        .resultNumber())
                .isEqualTo(5010);
    }
}
