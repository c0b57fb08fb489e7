package org.diameterjca.stack.routing;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.stack.routing.inbound.HandlerRegistry.DEPLOYMENT_TIME;
import static org.diameterjca.stack.routing.inbound.HandlerRegistry.SETTLING_TIME;
import static org.diameterjca.stack.testing.HexMessages.avp;
import static org.diameterjca.stack.testing.HexMessages.cer;
import static org.diameterjca.stack.testing.HexMessages.message;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.stack.Node;
import org.diameterjca.stack.config.value.Application;
import org.diameterjca.stack.pipeline.HandlerBinding;
import org.diameterjca.stack.testing.HexMessages;
import org.diameterjca.stack.testing.ScriptedPeer;
import org.diameterjca.stack.testing.SimulatedNode;
import org.diameterjca.stack.testing.Simulation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What peers get from a node in an application server, while its beans are deployed and undeployed. */
class DeploymentTest {
    private static final int ACR = 271;
    private static final String RELAY = avp(258, -1);
    private static final String GATEWAY = " radiusListen=auth://127.0.0.1:1812 radiusClient.n.address=127.0.0.1"
            + " radiusClient.n.secret=a-secret-of-the-test ";
    private static final String UPSTREAM = " peer.up.host=up.example route.up.realm=* route.up.peers=up ";

    private final Simulation simulation = new Simulation();
    private final List<HandlerBinding> logins = SimulatedNode.logins(SimulatedNode::succeed);
    private final List<HandlerBinding> records = List.of(binding("acct:1", ACR, null));
    private Node node;
    private int lastId;

    private static HandlerBinding binding(String application, int command, String realm) {
        return new HandlerBinding(Application.parse(application), command, realm, "bean", SimulatedNode::succeed);
    }

    private void start(String settings) throws IOException {
        node = simulation.start(SimulatedNode.config(settings), SimulatedNode.withoutJitter());
        node.handlers().awaitHandlers();
    }

    private void advance(Duration time) {
        simulation.loop().advance(time);
    }

    private void deploy(List<HandlerBinding> bindings) {
        node.handlers().bind(bindings);
        advance(SETTLING_TIME);
    }

    private ScriptedPeer open(String host) {
        ScriptedPeer peer = simulation.connect(3868);
        assertThat(peer.ask(cer(host, RELAY)).isSuccess()).isTrue();
        return peer;
    }

    private List<Long> advertised() {
        ScriptedPeer peer = simulation.connect(3868);
        Answer cea = peer.ask(cer("new.example", RELAY));
        peer.close();
        return cea.getAll(Avps.AUTH_APPLICATION_ID).stream()
                .filter(id -> id != 10)
                .toList();
    }

    /** On a connection of its own, so that no watchdog comes between. */
    private int resultOf(int application, int command, String realm) {
        ScriptedPeer peer = open("a.example");
        int result = resultOf(peer, application, command, realm);
        peer.close();
        return result;
    }

    private int resultOf(ScriptedPeer peer, int application, int command, String realm) {
        String avps = HexMessages.loginAvps().replace(avp(283, "example"), avp(283, realm));
        return peer.ask(message(0xc0, command, application, ++lastId, avps))
                .resultCode()
                .code();
    }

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

    @Test
    void aStartingNodeWaitsForEveryApplicationThatItAdvertises() throws IOException {
        start("applications=1,acct:1");
        deploy(logins);
        assertThat(resultOf(1, ACR, "example")).isEqualTo(3004);
        assertThat(resultOf(1, 999, "example")).isEqualTo(3001);
        advance(DEPLOYMENT_TIME);
        assertThat(resultOf(1, ACR, "example")).isEqualTo(3001);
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
}
