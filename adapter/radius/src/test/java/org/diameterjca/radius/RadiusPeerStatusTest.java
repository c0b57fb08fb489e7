package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.status.RadiusPeerStatus;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.radius.codec.PacketCode;
import org.junit.jupiter.api.Test;

/** What the node's status says of RADIUS clients and servers that share an address. */
class RadiusPeerStatusTest {
    private final SimulatedNode simulated = new SimulatedNode(
            "radiusListen=auth://127.0.0.1 radiusClient.nas.address=127.0.0.0/8 radiusClient.nas.secret=s "
                    + "radiusServer.home.address=127.0.0.1:11 radiusServer.home.secret=h "
                    + "route.r.realm=home route.r.radiusServers=home");

    private List<RadiusPeerStatus> statuses() {
        return simulated.node().status().radiusPeers();
    }

    @Test
    void aWrongSecretIsTheClientsDropAndARefusal() {
        ScriptedRadiusPeer nas = new ScriptedRadiusPeer(simulated.simulation, 3799, "wrong");
        nas.send(GatewayFixture.AUTH, PacketCode.ACCESS_REQUEST, GatewayFixture.ALICE);
        nas.send(GatewayFixture.AUTH, PacketCode.ACCESS_REQUEST, GatewayFixture.ALICE);

        assertThat(statuses()).extracting(RadiusPeerStatus::drops).containsExactly(2L, 0L);
        assertThat(statuses().get(0).lastPacket()).isEmpty();
        assertThat(simulated.node().status().refusals()).singleElement().satisfies(refusal -> {
            assertThat(refusal.count()).isEqualTo(2);
            assertThat(refusal.reason()).startsWith("wrong RADIUS secret");
        });
    }

    @Test
    void aServerHasItsOwnDropsAndLastPacket() {
        ScriptedRadiusPeer home = new ScriptedRadiusPeer(simulated.simulation, 11, "h");
        simulated
                .node()
                .send(AaRequest.builder().userName("a@home").userPassword("p").build(), Duration.ofSeconds(10));
        simulated.simulation.loop().settle();
        home.reply(home.last(), PacketCode.ACCOUNTING_RESPONSE);
        assertThat(statuses().get(1).lastPacket()).isEmpty();
        home.reply(home.last(), PacketCode.ACCESS_ACCEPT);

        assertThat(statuses()).extracting(RadiusPeerStatus::drops).containsExactly(0L, 1L);
        assertThat(statuses().get(1).lastPacket())
                .contains(simulated.node().monitor().now());
        assertThat(simulated.node().status().refusals()).isEmpty();
    }
}
