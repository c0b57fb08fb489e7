package org.diameterjca.stack.radius;

import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.random.RandomGenerator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.OriginAaaProtocol;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.config.NodeConfig;
import org.diameterjca.stack.peer.LocalNode;
import org.diameterjca.stack.routing.Router;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.transport.EventLoop;

/**
 * What the parts of the gateway share. They all run on its one loop, so none needs a lock.
 */
record GatewayContext(
        LocalNode local, Router router, EventLoop loop, Clock clock, RandomGenerator random, DropCounters drops) {
    private static final Log LOG = new Log("radius");

    NodeConfig config() {
        return local.config();
    }

    Dictionary dictionary() {
        return local.config().dictionary();
    }

    /** Repairs a packet that has come, and counts the repairs. */
    RepairedPacket repair(Packet packet) {
        RepairedPacket repaired = AttributeRepairs.apply(packet, dictionary());
        repaired.findings().forEach(finding -> {
            local.monitor().count(finding.repair());
            LOG.debug("Repaired " + finding.attribute() + " of a " + packet.code() + ": " + finding.repair());
        });
        return repaired;
    }

    /** Routes a request. Every failure is an answer, which comes on the loop. */
    CompletableFuture<Answer> inject(Request request, String source) {
        return router.inject(request, source).thenApplyAsync(answer -> answer, this::onLoop);
    }

    private void onLoop(Runnable task) {
        if (loop.isCurrent()) {
            task.run();
        } else {
            loop.execute(task);
        }
    }

    Attribute timestamp() {
        return Attribute.of(AttributeType.EVENT_TIMESTAMP, clock.instant().getEpochSecond());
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
