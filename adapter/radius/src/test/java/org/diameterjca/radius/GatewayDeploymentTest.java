package org.diameterjca.radius;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.diameterjca.core.routing.inbound.HandlerRegistry.DEPLOYMENT_TIME;

import java.io.IOException;
import java.util.List;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.ContainerNodeFixture;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayDeploymentTest extends ContainerNodeFixture {
    private static final String GATEWAY = " radiusListen=auth://127.0.0.1:1812 radiusClient.n.address=127.0.0.1"
            + " radiusClient.n.secret=a-secret-of-the-test ";

    @Test
    void aServerWithRadiusClientsAdvertisesEapOnlyWhileABeanServesIt() throws IOException {
        start(GATEWAY + "peer.relay.host=relay.example");
        deploy(logins);
        assertThat(advertised()).containsExactly(1L);
        List<HandlerBinding> eap = List.of(binding("5", 268, null));
        deploy(eap);
        assertThat(advertised()).containsExactly(1L, 5L);
        node.handlers().unbind(eap);
        advance(DEPLOYMENT_TIME);
        assertThat(advertised()).containsExactly(1L);
    }

    @ParameterizedTest
    @CsvSource({"'', false", "peer.home.host=home.example, true", UPSTREAM + ", true"})
    void aGatewayAdvertisesEapIfItHasAServerToAsk(String settings, boolean eap) throws IOException {
        start(GATEWAY + settings);
        assertThat(advertised().contains(5L)).isEqualTo(eap);
    }

    @Test
    void theFirstRadiusServerNeedsARestart() throws IOException {
        start("");
        NodeConfig before = node.config();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> node.reconfigure(
                        SimulatedNode.config("radiusServer.r.address=127.0.0.1 radiusServer.r.secret=s")))
                .withMessageContaining("needs a restart");
        assertThat(node.config()).isSameAs(before);
    }
}
