package org.diameterjca.radius;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketDroppedException;

/** A gateway with one RADIUS client and a handler that a test sets, on a virtual clock. */
final class GatewayFixture {
    static final int AUTH = 1812;
    static final int ACCT = 1813;
    static final Attribute ALICE = Attribute.of(AttributeType.USER_NAME, "alice");

    final Simulation simulation = new Simulation();
    final ScriptedRadiusPeer nas = new ScriptedRadiusPeer(simulation, 3799, "s");
    final List<Request> served = new ArrayList<>();
    final Node node;
    Function<Request, Answer.Builder> handler = request -> request.answer(ResultCode.SUCCESS);

    GatewayFixture(String settings) throws IOException {
        node = simulation.startAt(
                Instant.parse("2030-01-01T00:00:00Z"),
                SimulatedNode.config("radiusListen=auth://127.0.0.1 acct://127.0.0.1 radiusClient.c.secret=s "
                        + "radiusClient.c.address=127.0.0.0/8 " + settings),
                new Random(1));
        node.handlers()
                .bind(List.of(new HandlerBinding(
                        Application.parse("1"), HandlerBinding.ANY_COMMAND, "example", "all", transaction -> {
                            served.add(transaction.request());
                            transaction.answer(
                                    handler.apply(transaction.request()).build(), "test");
                        })));
    }

    /** Attributes written as {@code 30=6162 9:1=00}, with their values in hexadecimal. */
    static Attribute[] attributes(String text) {
        return Stream.of(text.split(" "))
                .map(each -> each.split("[:=]", -1))
                .map(parts -> new Attribute(
                        parts.length == 3 ? Long.parseLong(parts[0]) : 0,
                        Integer.parseInt(parts[parts.length - 2]),
                        HexMessages.bytes(parts[parts.length - 1])))
                .toArray(Attribute[]::new);
    }

    Packet login(String attributes) throws PacketDroppedException {
        return nas.ask(AUTH, PacketCode.ACCESS_REQUEST, attributes(attributes));
    }

    /** Returns the record as the handler got it. */
    Request record(String attributes) {
        nas.send(ACCT, PacketCode.ACCOUNTING_REQUEST, attributes(attributes));
        return served.stream()
                .filter(request -> request.commandCode() == 271)
                .reduce((a, b) -> b)
                .orElseThrow();
    }

    Request last() {
        return served.get(served.size() - 1);
    }

    long terminations() {
        return served.stream().filter(request -> request.commandCode() == 275).count();
    }

    void advance(long seconds) {
        simulation.loop().advance(Duration.ofSeconds(seconds));
    }
}
