package org.diameterjca.radius;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;

/** A node with a gateway and a handler for every NASREQ command, and a scripted RADIUS client. */
abstract class RadiusClientFixture {
    static final int AUTH = 1812;
    static final int ACCT = 1813;
    static final Attribute ALICE = Attribute.of(AttributeType.USER_NAME, "alice");

    final Simulation simulation = new Simulation();
    final ScriptedRadiusPeer nas = new ScriptedRadiusPeer(simulation, 3799, "s");
    final List<InboundTransaction> served = new ArrayList<>();
    Consumer<InboundTransaction> handler = SimulatedNode::succeed;

    Node start(String settings) throws IOException {
        Node node = simulation.start(
                SimulatedNode.config("radiusListen=auth://127.0.0.1 acct://127.0.0.1 radiusClient.c.secret=s "
                        + "radiusClient.c.address=127.0.0.0/8 " + settings),
                new Random(1));
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, null, "all", transaction -> {
                            served.add(transaction);
                            handler.accept(transaction);
                        })));
        return node;
    }

    void answerWith(ResultCode result, Avp... avps) {
        handler = transaction -> {
            Answer.Builder answer = transaction.request().answer(result);
            Stream.of(avps).forEach(answer::add);
            transaction.answer(answer.build(), "test");
        };
    }

    Request last() {
        return served.get(served.size() - 1).request();
    }

    static Attribute status(long status) {
        return Attribute.of(AttributeType.ACCT_STATUS_TYPE, status);
    }

    Attribute login(Attribute... attributes) throws PacketDroppedException {
        return Objects.requireNonNull(
                nas.ask(AUTH, PacketCode.ACCESS_REQUEST, attributes).first(AttributeType.CLASS));
    }

    void interim(long second, long octets) throws Exception {
        nas.ask(
                ACCT,
                PacketCode.ACCOUNTING_REQUEST,
                status(3),
                Attribute.of(AttributeType.ACCT_SESSION_TIME, second),
                Attribute.of(AttributeType.ACCT_INPUT_OCTETS, octets));
    }

    List<Long> numbersServed() {
        return served.stream()
                .map(transaction -> transaction.request().get(Avps.ACCOUNTING_RECORD_NUMBER))
                .toList();
    }

    Request.Builder abort() {
        return Request.builder(1, 274)
                .add(Avps.SESSION_ID, last().get(Avps.SESSION_ID))
                .add(Avps.DESTINATION_HOST, last().get(Avps.ORIGIN_HOST))
                .add(Avps.DESTINATION_REALM, "example");
    }
}
