package org.diameterjca.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aaa;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cea;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What docs/how-to/security.md says that one peer can't do to another. */
class SecurityTest {
    private static final int STR = 275;
    private static final int ORIGIN_STATE_ID = 278;
    private static final String PARTNER = "peer.p.host=p.partner peer.p.allowedRealms=partner";

    @Test
    void onlyThePeerThatWasAskedCanAnswer() {
        SimulatedNode simulated = new SimulatedNode("");
        ScriptedPeer asked = simulated.open("a.example");
        CompletableFuture<Answer> login = simulated.login();
        Request request = asked.expect(HexMessages.AAR);

        simulated.open("c.example").send(aaa(request, 2001, ""));
        simulated.connect().send(aaa(request, 2001, ""));
        simulated.connect().send(cer("a.example") + aaa(request, 2001, ""));
        assertThat(login).isNotDone();

        asked.send(aaa(request, 4001, ""));
        assertThat(SimulatedNode.resultOf(login)).isEqualTo(4001);
    }

    @Test
    void aRelayPassesOnOnlyTheAnswerOfThePeerThatItAsked() {
        SimulatedNode simulated = new SimulatedNode("route.r.realm=home route.r.action=relay peer.h.host=h.home");
        ScriptedPeer home = simulated.open("h.home");
        ScriptedPeer nas = simulated.open("a.example");
        nas.send(message(0xc0, HexMessages.AAR, 1, 7, avp(263, "s") + origin("a.example") + avp(283, "home")));
        Request relayed = home.expect(HexMessages.AAR);

        simulated.open("c.example").send(aaa(relayed, 2001, ""));
        assertThat(nas.send(aaa(relayed, 2001, "")).drain()).isEmpty();

        home.send(aaa(relayed, 4001, ""));
        assertThat(resultOf(nas.only())).isEqualTo(4001);
    }

    static Stream<String> waysToEndASession() {
        String borrowed = avp(264, "a.example") + avp(296, "partner") + avp(283, "example") + avp(258, 1);
        return Stream.of(
                message(0xc0, STR, 1, 2, avp(263, "a.example;1;1") + borrowed + avp(295, 1)),
                message(0xc0, HexMessages.AAR, 1, 2, avp(263, "a.example;1;1") + borrowed + avp(274, 3)),
                message(
                        0xc0,
                        HexMessages.AAR,
                        1,
                        2,
                        avp(263, "any") + borrowed + avp(274, 3) + avp(ORIGIN_STATE_ID, 9)));
    }

    @ParameterizedTest
    @MethodSource("waysToEndASession")
    void aPeerCannotBorrowAHostOutsideItsRealms(String request) throws IOException {
        SessionLayerFixture fixture = new SessionLayerFixture(PARTNER);
        assertThat(resultOf(fixture.peer.ask(aar(1, avp(ORIGIN_STATE_ID, 1))))).isEqualTo(2001);

        assertThat(resultOf(fixture.simulated.open("p.partner").ask(request))).isEqualTo(5003);
        assertThat(fixture.sessions.server().find("a.example;1;1")).isPresent();
        assertThat(fixture.ends).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"P.Hosting", "nas.partner", "nas.east.partner"})
    void aPeerMayUseItsOwnNameAndThoseInItsRealms(String host) {
        ScriptedPeer peer = new SimulatedNode("peer.p.host=p.hosting peer.p.allowedRealms=partner").open("p.hosting");
        String avps =
                avp(263, "s") + avp(264, host) + avp(296, "partner") + avp(283, "example") + avp(258, 1) + avp(274, 3);
        assertThat(resultOf(peer.ask(message(0xc0, HexMessages.AAR, 1, 1, avps))))
                .isEqualTo(2001);
    }

    @ParameterizedTest
    @ValueSource(strings = {"acceptPeers=*.other", "allowedAddresses=192.0.2.0/24", "allowedApplications=4"})
    void nothingIsServedBehindARefusedCer(String settings) {
        SimulatedNode simulated = new SimulatedNode(settings);
        List<InboundTransaction> served = new ArrayList<>();
        simulated.handleWith(served::add);

        ScriptedPeer caller = simulated.connect().send(cer("a.example") + aar(1, ""));
        assertThat(caller.only().commandCode()).isEqualTo(HexMessages.CER);
        assertThat(caller.isClosed()).isTrue();
        assertThat(served).isEmpty();
    }

    @Test
    void aDialledPeerIsNotServedBeforeItsCea() {
        SimulatedNode simulated = new SimulatedNode(SimulatedNode.dialled("a.example"));
        List<InboundTransaction> served = new ArrayList<>();
        simulated.handleWith(served::add);
        simulated.advance(SimulatedNode.SETTLING);

        ScriptedPeer peer = simulated.acceptDial();
        peer.send(aar(1, "") + cea(peer.expect(HexMessages.CER), "a.example") + aar(2, ""));
        assertThat(peer.isClosed()).isTrue();
        assertThat(served).isEmpty();
    }

    @Test
    void aSecondCerChangesNeitherNameNorPolicy() {
        ScriptedPeer partner = new SimulatedNode(PARTNER).open("p.partner");
        partner.ask(cer("a.example"));
        assertThat(resultOf(partner.ask(aar(1, "")))).isEqualTo(5003);
    }

    @Test
    void noFaultBringsAPasswordIntoTheLog() {
        String password = avp(2, "wonderland");
        SimulatedNode simulated = new SimulatedNode("");
        simulated.handleWith(transaction -> {
            throw new IllegalStateException("No use for " + transaction.request());
        });
        try (LogLines log = LogLines.ofEverything()) {
            simulated.connect().send(aar(1, password));
            simulated.connect().send(cer("a.stranger", password));
            ScriptedPeer peer = simulated.open("a.example");
            peer.send(aar(2, password))
                    .send(aar(3, password + password))
                    .send(aar(4, avp(402, 0x40, password + "ff")))
                    .send(aar(5, password.replaceFirst("40000012", "400000ff")))
                    .drain();
            simulated.login();
            Request request = peer.expect(HexMessages.AAR);
            peer.send(aaa(request, 2001, password.replaceFirst("40000012", "400000ff")))
                    .send(aaa(request, 2001, password))
                    .send(password + password);

            assertThat(String.join("\n", log.lines()))
                    .contains("not a CER", "Refused the CER", "User-Password = <hidden>", "malformed", "Discarded")
                    .doesNotContain("wonderland", "776f6e646572");
        }
    }
}
