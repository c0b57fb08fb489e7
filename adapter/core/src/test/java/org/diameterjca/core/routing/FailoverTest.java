package org.diameterjca.core.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.RelayedMessages;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 6733 section 5.5.4, at an agent. */
class FailoverTest {
    private final ScriptedHomeServers homes =
            new ScriptedHomeServers(2, "route.home.action=relay route.home.peers=h1 h2 requestTimeout=200s");

    @Test
    void pendingRequestsGoToTheAlternateWithTheTBitInOrder() {
        homes.nas.send(login(1, "home", "") + login(2, "home", ""));
        List<Message> first = homes.server(1).drain();
        homes.server(1).reset();
        List<Message> second = homes.server(2).drain();
        assertThat(second)
                .extracting(Message::endToEndId, sent -> sent.encode()[4])
                .containsExactly(tuple(1, (byte) 0xd0), tuple(2, (byte) 0xd0));
        assertThat(second.get(0).avps()).isEqualTo(first.get(0).avps());
        second.forEach(sent -> homes.server(2).send(reply(sent, "h2.home", 2001, "")));
        assertThat(homes.nas.drain()).map(RelayedMessages::resultOf).containsExactly(2001, 2001);
    }

    @Test
    void aSuspectPeersLateAnswerIsNoSecondAnswer() {
        homes.nas.send(login(1, "home", ""));
        Message late = homes.server(1).only();
        for (int i = 0; i < 4; i++) {
            homes.nas.ask(HexMessages.SAMPLE_DWR);
            homes.server(2).ask(HexMessages.SAMPLE_DWR);
            homes.simulated.advance(SimulatedNode.TW.dividedBy(2));
        }
        Request again = homes.server(2).expect(HexMessages.AAR);
        assertThat(again.isRetransmitted()).isTrue();
        homes.server(1).send(reply(late, "h1.home", 2002, ""));
        homes.server(2).send(reply(again, "h2.home", 2001, ""));
        assertThat(resultOf(homes.nas.only())).isEqualTo(2001);
    }

    /** RFC 6733 section 3: the T bit "MUST NOT be set if an error answer message" came. */
    @ParameterizedTest
    @ValueSource(ints = {3002, 3004})
    void aRefusedRequestGoesToTheAlternateWithItsIdAndNoTBit(int refusal) {
        homes.nas.send(login(1, "home", ""));
        homes.answer(refusal, "");
        Request again = homes.server(2).expect(HexMessages.AAR);
        assertThat(again.endToEndId()).isEqualTo(1);
        assertThat(again.isRetransmitted()).isFalse();
        homes.server(2).send(reply(again, "h2.home", refusal, ""));
        assertThat(homes.nas.only().get(Avps.ORIGIN_HOST))
                .as("the last refusal")
                .isEqualTo("h2.home");
        assertThat(homes.server(1).drain()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {3001, 3005, 4002, 5012})
    void otherFailuresGoBack(int result) {
        homes.nas.send(login(1, "home", ""));
        homes.answer(result, "");
        assertThat(resultOf(homes.nas.only())).isEqualTo(result);
    }

    @ParameterizedTest
    @ValueSource(ints = {3002, 3004, 3006})
    void aVendorsResultWithTheNumberOfAProtocolErrorGoesBack(int result) {
        homes.nas.send(login(1, "home", ""));
        String vendors = avp(297, 0x40, avp(266, 10415) + avp(298, result)) + avp(292, "aaa://h2.home");
        homes.server(1)
                .send(HexMessages.answerTo(homes.server(1).only(), 0x40, HexMessages.origin("h1.home") + vendors));
        assertThat(((Answer) homes.nas.only()).resultNumber()).isEqualTo(result);
        assertThat(homes.server(2).drain()).isEmpty();
    }

    /** A stopping server refuses one login, leaves one unanswered, and has sent its DPR before the third comes. */
    @Test
    void noLoginFailsWhileAServerStops() {
        homes.nas.send(login(1, "home", "") + login(2, "home", ""));
        Message refused = homes.server(1).drain().get(0);
        homes.server(1).send(message(0x80, 282, 0, 7, HexMessages.origin("h1.home") + avp(273, 0)));
        homes.server(1).send(reply(refused, "h1.home", 3004, ""));
        homes.nas.send(login(3, "home", ""));
        homes.server(1).reset();
        homes.server(2).drain().forEach(sent -> homes.server(2).send(reply(sent, "h2.home", 2001, "")));
        assertThat(homes.nas.drain()).map(RelayedMessages::resultOf).containsExactly(2001, 2001, 2001);
    }

    @Test
    void aBusyServerKeepsItsSession() {
        homes.serve(login(1, "kept", "home", ""));
        homes.nas.send(login(2, "kept", "home", ""));
        homes.answer(3004, "");
        assertThat(resultOf(homes.nas.only())).isEqualTo(3004);
    }

    @Test
    void aRequestForTheFailedHostItselfGets3002() {
        homes.nas.send(login(1, "home", avp(293, "h1.home")));
        homes.server(1).reset();
        Answer answer = (Answer) homes.nas.only();
        assertThat(resultOf(answer)).isEqualTo(3002);
        assertThat(answer.isError()).isTrue();
        assertThat(homes.server(2).drain()).isEmpty();
    }

    @Test
    void withNoPeerLeftTheRequestIsAnswered() {
        homes.nas.send(login(1, "home", ""));
        homes.server(1).reset();
        homes.server(2).reset();
        assertThat(resultOf(homes.nas.only())).isEqualTo(3002);
    }

    @Test
    void newSessionsFailBackAndMovedOnesStay() {
        homes.server(1).reset();
        assertThat(homes.serve(login(1, "moved", "home", ""))).isEqualTo(2);
        homes.revive(1);
        assertThat(homes.serve(login(2, "home", ""))).isEqualTo(1);
        assertThat(homes.serve(login(3, "moved", "home", ""))).isEqualTo(2);
    }

    @Test
    void theAnswerForAClientThatHasGoneIsDropped() {
        homes.nas.send(login(1, "home", ""));
        homes.nas.reset();
        homes.answer(2001, "");
        assertThat(homes.server(1).ask(HexMessages.SAMPLE_DWR).isSuccess()).isTrue();
    }

    @Test
    void aRequestTowardsTheClientLeavesTheSessionWithItsServer() {
        ScriptedHomeServers agent = new ScriptedHomeServers(
                2, "route.home.action=relay route.home.peers=h1 h2 route.back.realm=example route.back.action=relay");
        agent.server(1).reset();
        agent.serve(login(1, "moved", "home", ""));
        agent.revive(1);
        agent.server(2).send(message(0xc0, 258, 1, 9, avp(263, "moved") + avp(283, "example") + avp(293, "a.example")));
        agent.nas.send(reply(agent.nas.only(), "a.example", 2001, ""));
        agent.server(2).only();
        assertThat(agent.serve(login(2, "moved", "home", ""))).isEqualTo(2);
    }
}
