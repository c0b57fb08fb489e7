package org.diameterjca.stack.radius;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.OriginAaaProtocol;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.extension.NodeContext;
import org.diameterjca.stack.local.LocalNode;
import org.diameterjca.stack.routing.table.Nai;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.EventLoop;

/**
 * What the parts of the gateway share. They all run on its one loop, so none needs a lock.
 */
record GatewayContext(NodeContext node, EventLoop loop, DropCounters drops, Consumer<RadiusRepair> repairs) {
    private static final Log LOG = new Log("radius");

    LocalNode local() {
        return node.local();
    }

    Clock clock() {
        return node.clock();
    }

    RandomGenerator random() {
        return node.random();
    }

    /** The realm in a User-Name, if a handler, a route or a configured peer is there for it. */
    Optional<String> reachableRealmOf(String userName) {
        int at = userName.lastIndexOf('@');
        if (at < 0) {
            return Optional.empty();
        }
        String written = userName.substring(at + 1).toLowerCase(Locale.ROOT);
        if (node.handlers().servesRealm(written)) {
            return Optional.of(written);
        }
        return Nai.realmOf(
                        Request.builder(0, 0).add(Avps.USER_NAME, "@" + written).build())
                .filter(node.router()::reaches);
    }

    NodeConfig config() {
        return node.config();
    }

    Dictionary dictionary() {
        return node.config().dictionary();
    }

    /** Repairs a packet that has come, and counts the repairs. */
    RepairedPacket repair(Packet packet) {
        RepairedPacket repaired = AttributeRepairs.apply(packet, dictionary());
        repaired.findings().forEach(finding -> {
            repairs.accept(finding.repair());
            LOG.debug("Repaired " + finding.attribute() + " of a " + packet.code() + ": " + finding.repair());
        });
        return repaired;
    }

    /** Routes a request. Every failure is an answer, which comes on the loop. */
    CompletableFuture<Answer> inject(Request request, String source) {
        return node.inject(request, source).thenApplyAsync(answer -> answer, this::onLoop);
    }

    private void onLoop(Runnable task) {
        if (loop.isCurrent()) {
            task.run();
        } else {
            loop.execute(task);
        }
    }

    Attribute timestamp() {
        return Attribute.of(AttributeType.EVENT_TIMESTAMP, clock().instant().getEpochSecond());
    }

    /** Answers in the name of the RADIUS side. */
    static Answer answer(Request request, ResultCode result, String host, String realm, List<Avp> avps) {
        Answer.Builder answer = request.answer(result)
                .add(Avps.ORIGIN_HOST, host)
                .add(Avps.ORIGIN_REALM, realm)
                .add(Avps.ORIGIN_AAA_PROTOCOL, OriginAaaProtocol.RADIUS);
        avps.forEach(answer::add);
        return answer.build();
    }
}
