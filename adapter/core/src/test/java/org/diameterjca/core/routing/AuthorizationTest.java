package org.diameterjca.core.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.aar;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.hex;
import static org.diameterjca.core.testing.HexMessages.message;
import static org.diameterjca.core.testing.HexMessages.origin;
import static org.diameterjca.core.testing.RelayedMessages.login;
import static org.diameterjca.core.testing.RelayedMessages.reply;
import static org.diameterjca.core.testing.RelayedMessages.resultOf;

import org.diameterjca.api.Message;
import org.diameterjca.core.testing.ScriptedHomeServers;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 6733 section 2.9 and RFC 3588 section 4.1. */
class AuthorizationTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
allowedAddresses=127.0.0.0/8 | 2001
allowedAddresses=0.0.0.0/0 | 2001
allowedAddresses=127.0.0.2/31 ::/0 | 3010
allowedAddresses=192.0.2.0/24 peer.a.host=a.example | 3010
allowedAddresses=192.0.2.0/24 peer.a.host=a.example peer.a.allowedAddresses=127.0.0.1 | 2001
peer.a.host=a.example peer.a.allowedApplications=4 | 5010
""")
    void aPeerIsAdmittedByAddressAndApplication(String settings, int result) {
        assertThat(resultOf(new SimulatedNode(settings).connect().ask(cer("a.example"))))
                .isEqualTo(result);
    }

    @ParameterizedTest
    @CsvSource({
        "example, '', 2001",
        "other, '', 5003",
        "example, p.EXAMPLE, 2001",
        "example, p.evil, 5003",
        "example, p.notexample, 5003",
        "example *.net, p.roam.net, 2001",
        "example *.net, p.net.evil, 5003"
    })
    void theOriginAndEveryHostOnThePathMustBeInAllowedRealms(String realms, String via, int result) {
        ScriptedPeer peer = new SimulatedNode("allowedRealms=" + realms).open("a.example");
        assertThat(resultOf(peer.ask(aar(1, via.isEmpty() ? "" : avp(282, "first.example") + avp(282, via)))))
                .isEqualTo(result);
    }

    @Test
    void aRelayAppliesThePolicyInBothDirections() {
        SimulatedNode simulated = new SimulatedNode(
                "route.r.realm=home route.r.action=relay peer.h.host=h.home peer.h.allowedApplications=1 "
                        + "peer.h.allowedRealms=home");
        ScriptedPeer home = simulated.open("h.home", avp(258, -1));
        ScriptedPeer nas = simulated.open("a.example", avp(258, -1));
        assertThat(resultOf(nas.ask(message(0xc0, 272, 4, 1, avp(283, "home")))))
                .isEqualTo(3002);
        assertThat(resultOf(home.ask(message(0xc0, 258, 4, 2, origin("h.home") + avp(293, "a.example")))))
                .isEqualTo(3007);
        assertThat(resultOf(home.ask(message(0xc0, 258, 1, 3, origin("h.bank") + avp(293, "a.example")))))
                .isEqualTo(5003);
        assertThat(nas.drain()).isEmpty();
    }

    @Test
    void omittedAvpsNeverReachTheirPeerOrRealm() {
        String vendors = "00000408 c0000010 000028af 00000001";
        String ietf = avp(1032, 1);
        ScriptedHomeServers homes = new ScriptedHomeServers(
                2,
                "route.home.action=relay route.home.peers=h1 h2 route.home.omitAvps=nas-port "
                        + "peer.h1.omitAvps=10415:1032 peer.a.host=a.example peer.a.omitAvps=Class");
        homes.nas.send(login(1, "home", vendors + avp(5, 1) + ietf));
        assertThat(hex(homes.server(1).only().encode())).endsWith(avp(274, 3) + ietf + avp(282, "a.example"));
        homes.server(1).reset();
        Message again = homes.server(2).only();
        assertThat(hex(again.encode())).endsWith(avp(274, 3) + vendors.replace(" ", "") + ietf + avp(282, "a.example"));
        homes.server(2).send(reply(again, "h2.home", 2001, avp(25, "secret") + ietf));
        assertThat(hex(homes.nas.only().encode())).endsWith(origin("h2.home") + ietf);
    }
}
