package org.diameterjca.applications.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.creditcontrol.CcRequestType.INITIAL_REQUEST;
import static org.diameterjca.api.creditcontrol.CcRequestType.UPDATE_REQUEST;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.core.Node;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.session.shared.MapGrid;
import org.diameterjca.core.session.shared.SimulatedMember;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The same rows with a shared store, and what holds when a member dies. */
class CreditServerInClusterTest extends CreditServerTest {
    private final Map<String, String> entries = new HashMap<>();
    private final MapGrid grid = new MapGrid(entries);

    @Override
    Function<NodeContext, SessionLayer> layer() {
        return SimulatedMember.memberOf(grid);
    }

    private ScriptedPeer secondMember() throws IOException {
        Simulation simulation = fixture.simulated.simulation;
        Node node = simulation.startAt(
                Simulation.START,
                SimulatedNode.config("originHost=m2.example listen=tcp://127.0.0.1:3870 watchdogInterval=1000h"),
                new Random(2),
                SimulatedMember.memberOf(new MapGrid(entries)));
        node.sessions().table().ends().subscribe("bean", fixture.ends::add);
        bind(node);
        fixture.advance(3);
        ScriptedPeer peer = simulation.connect(3870);
        peer.ask(HexMessages.cer("a.example", HexMessages.avp(258, 4)));
        return peer;
    }

    @ParameterizedTest
    @ValueSource(ints = {2001, 4012})
    void anotherMemberGivesTheFirstAnswer(int code) throws IOException {
        ScriptedPeer other = secondMember();
        ask(INITIAL_REQUEST, 0);
        result = code;
        Answer first = ask(Gy.request(UPDATE_REQUEST, 1));
        grid.writesLeft = 0;
        assertThat(ask(other, Gy.request(UPDATE_REQUEST, 1)).avps()).isEqualTo(first.avps());
        assertThat(served).containsExactly(0L, 1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aRequestWhoseMemberDiedAfterTheDebitIsNotServedAgainAndItsSessionEnds(int number) throws IOException {
        ScriptedPeer other = secondMember();
        CcRequestType type = number == 0 ? INITIAL_REQUEST : UPDATE_REQUEST;
        if (number == 1) {
            ask(INITIAL_REQUEST, 0);
        }
        handler = transaction -> {
            served.add((long) number);
            grid.writesLeft = 0;
        };
        fixture.peer.send(Gy.fromPeer(Gy.request(type, number).build(), 999));
        assertThat(ask(other, Gy.request(type, number)).resultNumber()).isEqualTo(3004);
        if (number == 1) {
            fixture.advance(21);
            assertThat(ask(other, Gy.request(type, number)).resultNumber()).isEqualTo(5012);
        }
        fixture.advance(200);
        assertThat(served).hasSize(number + 1);
        assertThat(fixture.ends).hasSize(1);
    }
}
