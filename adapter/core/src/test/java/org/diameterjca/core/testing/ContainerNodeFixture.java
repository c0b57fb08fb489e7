package org.diameterjca.core.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.routing.inbound.HandlerRegistry.SETTLING_TIME;
import static org.diameterjca.core.testing.HexMessages.avp;
import static org.diameterjca.core.testing.HexMessages.cer;
import static org.diameterjca.core.testing.HexMessages.message;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;

/** A node in an application server, whose beans a test deploys and undeploys. */
public abstract class ContainerNodeFixture {
    protected static final int ACR = 271;
    protected static final String RELAY = avp(258, -1);
    protected static final String UPSTREAM = " peer.up.host=up.example route.up.realm=* route.up.peers=up ";

    protected final Simulation simulation = new Simulation();
    protected final List<HandlerBinding> logins = SimulatedNode.logins(SimulatedNode::succeed);
    protected final List<HandlerBinding> records = List.of(binding("acct:1", ACR, null));
    protected Node node;
    private int lastId;

    protected static HandlerBinding binding(String application, int command, String realm) {
        return new HandlerBinding(Application.parse(application), command, realm, "bean", SimulatedNode::succeed);
    }

    protected void start(String settings) throws IOException {
        node = simulation.start(SimulatedNode.config(settings), SimulatedNode.withoutJitter());
        node.handlers().awaitHandlers();
    }

    protected void advance(Duration time) {
        simulation.loop().advance(time);
    }

    protected void deploy(List<HandlerBinding> bindings) {
        node.handlers().bind(bindings);
        advance(SETTLING_TIME);
    }

    protected ScriptedPeer open(String host) {
        ScriptedPeer peer = simulation.connect(3868);
        assertThat(peer.ask(cer(host, RELAY)).isSuccess()).isTrue();
        return peer;
    }

    protected List<Long> advertised() {
        ScriptedPeer peer = simulation.connect(3868);
        Answer cea = peer.ask(cer("new.example", RELAY));
        peer.close();
        return cea.getAll(Avps.AUTH_APPLICATION_ID).stream()
                .filter(id -> id != 10)
                .toList();
    }

    /** On a connection of its own, so that no watchdog comes between. */
    protected int resultOf(int application, int command, String realm) {
        ScriptedPeer peer = open("a.example");
        int result = resultOf(peer, application, command, realm);
        peer.close();
        return result;
    }

    protected int resultOf(ScriptedPeer peer, int application, int command, String realm) {
        String avps = HexMessages.loginAvps().replace(avp(283, "example"), avp(283, realm));
        return peer.ask(message(0xc0, command, application, ++lastId, avps))
                .resultCode()
                .code();
    }
}
