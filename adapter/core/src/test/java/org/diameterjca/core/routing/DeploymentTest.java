package org.diameterjca.core.routing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.routing.inbound.HandlerRegistry.DEPLOYMENT_TIME;
import static org.diameterjca.core.routing.inbound.HandlerRegistry.SETTLING_TIME;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.ContainerNodeFixture;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.SimulatedNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What peers get from a node in an application server, while its beans are deployed and undeployed. */
class DeploymentTest extends ContainerNodeFixture {
    @ParameterizedTest
    @CsvSource({"1, 271, example, 3001", "5, 268, example, 3007", "77, 1, example, 3007", "1, 265, other, 3003"})
    void aRequestGets3004UntilTheFirstBeansAreThere(int application, int command, String realm, int later)
            throws IOException {
        start("");
        assertThat(resultOf(application, command, realm)).isEqualTo(3004);
        advance(DEPLOYMENT_TIME.multipliedBy(10));
        assertThat(resultOf(application, command, realm))
                .as("after a failed deployment")
                .isEqualTo(3004);
        deploy(logins);
        assertThat(resultOf(application, command, realm)).isEqualTo(later);
    }

    @Test
    void aRelayWaitsForBeansOnlyWhileItStarts() throws IOException {
        start("peer.up.host=up.example route.up.realm=up route.up.peers=up route.up.action=relay");
        assertThat(resultOf(1, HexMessages.AAR, "other")).isEqualTo(3004);
        advance(DEPLOYMENT_TIME);
        assertThat(resultOf(1, HexMessages.AAR, "other")).isEqualTo(3003);
    }

    @Test
    void theFirstBeanDoesNotEndTheWaitForTheOthersOfItsDeployment() throws IOException {
        start("");
        ScriptedPeer peer = open("a.example");
        node.handlers().bind(logins);
        assertThat(resultOf(peer, 1, HexMessages.AAR, "example")).isEqualTo(2001);
        assertThat(resultOf(peer, 1, ACR, "example")).isEqualTo(3004);
        assertThat(resultOf(peer, 77, 1, "example")).isEqualTo(3007);
    }

    @ParameterizedTest
    @CsvSource({"1, 999, example, 3001", "4, 272, example, 3007", "1, 265, other, 3003"})
    void anUndeployedCommandGets3004ForAWhile(int application, int command, String realm, int later)
            throws IOException {
        start("");
        List<HandlerBinding> bean = List.of(binding(Integer.toString(application), command, realm));
        deploy(logins);
        deploy(bean);
        advance(DEPLOYMENT_TIME);
        node.handlers().unbind(bean);
        advance(DEPLOYMENT_TIME.minusSeconds(1));
        assertThat(resultOf(application, command, realm)).isEqualTo(3004);
        assertThat(resultOf(1, 998, "example")).as("never served").isEqualTo(3001);
        advance(ofSeconds(1));
        assertThat(resultOf(application, command, realm)).isEqualTo(later);
    }

    @Test
    void eachUndeploymentHasItsOwnTime() throws IOException {
        start("");
        deploy(logins);
        deploy(records);
        node.handlers().unbind(records);
        advance(DEPLOYMENT_TIME.minusSeconds(5));
        deploy(records);
        node.handlers().unbind(records);
        advance(ofSeconds(30));
        assertThat(resultOf(1, ACR, "example")).isEqualTo(3004);
    }

    @Test
    void aNewBeanOfEveryCommandTakesOverAtOnce() throws IOException {
        start("");
        deploy(logins);
        node.handlers().unbind(logins);
        deploy(List.of(binding("1", HandlerBinding.ANY_COMMAND, null)));
        assertThat(resultOf(1, HexMessages.AAR, "example")).isEqualTo(2001);
    }

    @Test
    void theDefaultRouteDoesNotTakeTheLoginsOfAnUndeployedBean() throws IOException {
        start(UPSTREAM + "route.up.action=relay");
        deploy(logins);
        ScriptedPeer upstream = open("up.example");
        node.handlers().unbind(logins);
        assertThat(resultOf(1, HexMessages.AAR, "example")).isEqualTo(3004);
        CompletableFuture<Answer> fromGateway =
                node.inject(AaRequest.builder().destinationRealm("example").build(), "nas");
        assertThat(upstream.drain()).isEmpty();
        assertThat(SimulatedNode.resultOf(fromGateway)).isEqualTo(3004);
    }

    @Test
    void nothingSlipsPastAProxyBeanThatIsBeingRedeployed() throws IOException {
        start(UPSTREAM + "route.up.action=proxy");
        Application nasreq = Application.parse("1");
        List<HandlerBinding> policy =
                List.of(SimulatedNode.inTransit(nasreq, HexMessages.AAR, "policy", SimulatedNode::succeed));
        deploy(policy);
        deploy(List.of(SimulatedNode.inTransit(nasreq, ACR, "audit", SimulatedNode::succeed)));
        open("up.example");
        node.handlers().unbind(policy);
        assertThat(resultOf(1, HexMessages.AAR, "other")).isEqualTo(3004);
    }

    @Test
    void aCerBeforeAnyBeanGetsNoPermanentFailure() throws IOException {
        start("");
        Answer cea = simulation.connect(3868).ask(cer("a.example"));
        assertThat(cea.resultCode().code()).isEqualTo(3004);
        assertThat(cea.isError()).isTrue();
        assertThat(simulation.connect(3868).ask(cer("a.test")).resultCode().code())
                .isEqualTo(3010);
    }

    @Test
    void aCerDuringADeploymentLearnsOfAllItsBeans() throws IOException {
        start("");
        node.handlers().bind(logins);
        ScriptedPeer peer = simulation.connect(3868).send(cer("a.example", avp(259, 1)));
        advance(ofMillis(700));
        node.handlers().bind(records);
        advance(SETTLING_TIME);
        assertThat(peer.only().getAll(Avps.ACCT_APPLICATION_ID)).containsExactly(1L);
    }

    @Test
    void aCerWaitsAtMostThreeSeconds() throws IOException {
        start("");
        node.handlers().bind(logins);
        ScriptedPeer peer = simulation.connect(3868).send(cer("a.example"));
        for (int command = 1; command <= 6; command++) {
            assertThat(peer.drain()).isEmpty();
            node.handlers().bind(List.of(binding("4", command, null)));
            advance(ofMillis(500));
        }
        assertThat(((Answer) peer.only()).isSuccess()).isTrue();
    }

    @Test
    void aCerDuringARedeploymentOpensAConnectionThatTheNewBeanServes() throws IOException {
        start("");
        deploy(logins);
        node.handlers().unbind(logins);
        assertThat(node.status().isReady()).isFalse();
        ScriptedPeer peer = simulation.connect(3868);
        assertThat(peer.ask(cer("a.example")).getAll(Avps.AUTH_APPLICATION_ID)).contains(1L);
        node.handlers().bind(logins);
        assertThat(resultOf(peer, 1, HexMessages.AAR, "example")).isEqualTo(2001);
    }
}
