package org.diameterjca.applications.creditcontrol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.api.creditcontrol.CcRequestType.INITIAL_REQUEST;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Group;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.Validator;
import org.diameterjca.api.creditcontrol.CcRequestType;
import org.diameterjca.api.creditcontrol.CreditControlClient;
import org.diameterjca.api.creditcontrol.CreditControlRequest;
import org.diameterjca.api.creditcontrol.CreditSession;
import org.diameterjca.api.creditcontrol.FinalUnitAction;
import org.diameterjca.api.creditcontrol.Service;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.applications.auth.SessionLayerFixture;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;

/** A credit-control client on a virtual clock, whose server is the scripted peer a.example. */
final class ClientFixture implements CreditSession.Listener {
    final SessionLayerFixture node;
    final CreditControlClient client;
    final List<Object> events = new ArrayList<>();
    CreditSession session;
    private int lastId;

    ClientFixture(String settings) throws IOException {
        node = new SessionLayerFixture(settings);
        // A handler of some other command makes the node advertise the application.
        node.simulated
                .node()
                .handlers()
                .bind(List.of(new HandlerBinding(Application.parse("4"), 999, null, "other", SimulatedNode::succeed)));
        node.peer.close();
        node.connect(HexMessages.avp(258, 4));
        client = clients().client(node.simulated.simulation.loop());
    }

    CreditClients clients() {
        return node.simulated
                .node()
                .sessions()
                .machine(CreditControlMachine.class)
                .orElseThrow()
                .clients();
    }

    CreditControlRequest start(Avp... avps) {
        CreditControlRequest.Builder first = Gy.request();
        Stream.of(avps).forEach(first::add);
        session = client.start(first.build(), this);
        session.granted().thenAccept(events::add);
        return expect(INITIAL_REQUEST, 0);
    }

    void open(Avp... avps) {
        reply(start(), 2001, avps);
        assertThat(session.state()).isEqualTo(CreditSession.State.OPEN);
        assertThat(events).containsExactly(true);
        events.clear();
    }

    CreditControlRequest expect(CcRequestType type, long number) {
        return checked(node.peer.expect(272), type, number);
    }

    static CreditControlRequest checked(Message message, CcRequestType type, long number) {
        CreditControlRequest request = CreditControlRequest.from((Request) message);
        Validator.of(Dictionary.standard()).validate(request);
        assertThat(List.of(request.ccRequestType(), request.ccRequestNumber())).containsExactly(type, number);
        return request;
    }

    void reply(Request request, int result, Avp... avps) {
        node.reply(request, result, avps);
    }

    /**
     * The request turns out so: a Result-Code, "lost" with its connection, "tx" or "timeout". Several follow each
     * other.
     */
    void let(Request request, String outcomes) {
        for (String outcome : outcomes.split(" ", -1)) {
            switch (outcome) {
                case "lost" -> {
                    node.peer.reset();
                    node.advance(1);
                }
                case "tx" -> node.advance(10);
                case "timeout" -> node.advance(31);
                default -> reply(request, Integer.parseInt(outcome));
            }
        }
    }

    /** The server's RAR or ASR, and all that the client then sends. */
    List<Message> demand(int command, Avp... avps) {
        Request.Builder request =
                Request.builder(4, command).add(Avps.SESSION_ID, session.id()).add(Avps.DESTINATION_HOST, "b.example");
        Stream.of(avps).forEach(request::add);
        return node.peer.send(Gy.fromPeer(request.build(), ++lastId)).drain();
    }

    @Override
    public void onEnd(CreditSession ended, CreditSession.End end) {
        events.add(end);
    }

    @Override
    public void onRefused(CreditSession open, Service service, ResultCode result) {
        events.add(List.of(service, result));
    }

    @Override
    public void onFinalUnits(CreditSession open, Service service, FinalUnitAction action, Group indication) {
        events.add(action);
    }
}
