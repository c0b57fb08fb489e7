package org.diameterjca.core.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.api.status.PeerStatus.State.CLOSED;
import static org.diameterjca.api.status.PeerStatus.State.CLOSING;
import static org.diameterjca.api.status.PeerStatus.State.CONNECTING;
import static org.diameterjca.api.status.PeerStatus.State.DISABLED;
import static org.diameterjca.api.status.PeerStatus.State.OPEN;
import static org.diameterjca.api.status.PeerStatus.State.REOPENING;
import static org.diameterjca.api.status.PeerStatus.State.SUSPECT;
import static org.diameterjca.core.testing.HexMessages.AAR;
import static org.diameterjca.core.testing.HexMessages.DPR;
import static org.diameterjca.core.testing.HexMessages.DWR;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.answerTo;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.status.Refusal;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Peers' states as they are shown, and what an operator can do to them. */
class PeerAdminTest {
    private final SimulatedNode simulated = new SimulatedNode(SimulatedNode.dialled("a.example"));
    private final PeerAdmin orders = simulated.node().peerAdmin();
    private final List<PeerStatus> changes = new ArrayList<>();
    private ScriptedPeer peer;

    @BeforeEach
    void connect() {
        simulated.node().monitor().peerListeners().add(changes::add);
        simulated.advance(SimulatedNode.SETTLING);
        peer = simulated.openDial("a.example");
    }

    private PeerStatus status(String host) {
        return simulated.node().status().peers().stream()
                .filter(each -> each.host().equals(host))
                .findAny()
                .orElseThrow();
    }

    private static void agreeToPart(ScriptedPeer peer, String host) {
        Request dpr = peer.expect(DPR);
        assertThat(dpr.get(Avps.DISCONNECT_CAUSE).code())
                .as("REBOOTING, after which a peer calls again")
                .isZero();
        assertThat(peer.send(answerTo(dpr, host)).isClosed()).isTrue();
    }

    @Test
    void eachChangeOfStateIsToldOnceInOrder() {
        simulated.advance(SimulatedNode.TW.multipliedBy(4));
        peer = simulated.openDial("a.example");
        for (int i = 0; i < 3; i++) {
            peer.send(answerTo(peer.expect(DWR), "a.example"));
            simulated.advance(SimulatedNode.TW);
        }

        assertThat(changes)
                .extracting(PeerStatus::state)
                .containsExactly(CONNECTING, OPEN, SUSPECT, CLOSED, CONNECTING, REOPENING, OPEN);
        assertThat(changes.get(3).reason()).contains("it doesn't answer the watchdog");
        assertThat(changes.get(3).address()).isEmpty();
        assertThat(changes.get(6).reason()).isEmpty();
        assertThat(changes.get(6).realm()).contains("example");
        assertThat(changes.get(6).address()).isPresent();
    }

    @Test
    void reconnectingWaitsForAnswersAndThenDialsAtOnce() {
        CompletableFuture<Answer> login = simulated.login();
        Request inFlight = peer.expect(AAR);
        orders.reconnect(" A.Example ");
        assertThat(peer.drain()).isEmpty();
        assertThat(status("a.example").state()).isEqualTo(CLOSING);

        agreeToPart(peer.send(aaa(inFlight, 2001, "")), "a.example");
        simulated.openDial("a.example");

        assertThat(SimulatedNode.resultOf(login)).isEqualTo(2001);
        assertThat(status("a.example").state()).isEqualTo(OPEN);
    }

    @Test
    void reconnectingALostPeerCutsTheWaitShort() {
        peer.reset();
        assertThat(simulated.dials).isEmpty();
        orders.reconnect("a.example");
        ScriptedPeer silent = simulated.acceptDial();
        orders.reconnect("a.example");
        assertThat(silent.isClosed()).isTrue();
        assertThat(simulated.dials).hasSize(1);
    }

    @Test
    void aDisabledPeerIsNeitherDialledNorLetInUntilItIsEnabled() {
        orders.disable("a.example");
        agreeToPart(peer, "a.example");
        simulated.advance(SimulatedNode.TC.multipliedBy(3));

        assertThat(status("a.example").state()).isEqualTo(DISABLED);
        assertThat(SimulatedNode.failureOf(simulated.login())).isInstanceOf(NoRouteException.class);
        assertThat(simulated.connect().ask(cer("a.example")).get(Avps.ERROR_MESSAGE))
                .contains("disabled");
        assertThat(simulated.dials).isEmpty();
        assertThatThrownBy(() -> orders.reconnect("a.example")).hasMessageContaining("enable it");

        orders.enable("a.example");
        simulated.openDial("a.example");
        assertThat(status("a.example").state()).isEqualTo(OPEN);
    }

    @Test
    void anUnconfiguredPeerStaysListedWhileItIsDisabled() {
        ScriptedPeer caller = simulated.open("c.example");
        orders.disable("c.example");
        agreeToPart(caller, "c.example");

        assertThat(status("c.example").state()).isEqualTo(DISABLED);
        assertThat(simulated.connect().ask(cer("c.example")).resultCode().code())
                .isEqualTo(5012);
        assertThat(status("a.example").state()).isEqualTo(OPEN);
        orders.enable("c.example");
        assertThat(simulated.node().status().peers()).hasSize(1);
        simulated.open("c.example");
    }

    @Test
    void aWrongHostIsNamed() {
        assertThatThrownBy(() -> orders.disable("a.exampel"))
                .hasMessageContaining("a.exampel is not a configured peer");
        assertThatThrownBy(() -> orders.reconnect("c.example"))
                .hasMessageContaining("not a configured or connected peer");
        assertThatThrownBy(() -> orders.enable("a.example")).hasMessageContaining("is not disabled");
    }

    @Test
    void anUnconfiguredPeerThatGoesDownIsKeptUntilItIsBack() {
        simulated.open("c.example").reset();

        assertThat(simulated.node().status().peers()).hasSize(1);
        assertThat(simulated.node().status().departedPeers()).singleElement().satisfies(gone -> {
            assertThat(gone.host()).isEqualTo("c.example");
            assertThat(gone.state()).isEqualTo(CLOSED);
            assertThat(gone.since()).isEqualTo(simulated.node().monitor().now());
            assertThat(gone.reason().orElseThrow()).isNotEmpty();
        });
        ScriptedPeer back = simulated.open("c.example");
        assertThat(simulated.node().status().departedPeers()).isEmpty();

        back.reset();
        simulated.advance(Duration.ofHours(23));
        assertThat(simulated.node().status().departedPeers()).hasSize(1);
        simulated.advance(Duration.ofHours(2));
        assertThat(simulated.node().status().departedPeers()).isEmpty();
    }

    @Test
    void refusedCersAreCountedBySenderAndOnlyTheLastThousandSendersAreKept() {
        for (int i = 0; i < 1001; i++) {
            simulated.connect().ask(cer("n" + i + ".elsewhere.test"));
        }
        simulated.connect().ask(cer("n500.elsewhere.test"));

        List<Refusal> refusals = simulated.node().status().refusals();
        assertThat(refusals).hasSize(1000).extracting(Refusal::host).doesNotContain("n0.elsewhere.test");
        assertThat(refusals.get(0))
                .extracting(Refusal::host, Refusal::method, Refusal::result, Refusal::count)
                .containsExactly("n500.elsewhere.test", "CER", 3010, 2L);
        assertThat(refusals.get(0).reason()).contains("not in acceptPeers");
    }
}
