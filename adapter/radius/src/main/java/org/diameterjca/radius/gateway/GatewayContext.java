package org.diameterjca.radius.gateway;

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
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.extension.NodeContext;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.LocalRequestSource;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.routing.table.Nai;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.AttributeType;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.translation.AttributeRepairs;
import org.diameterjca.radius.translation.RadiusRepair;
import org.diameterjca.radius.translation.RepairedPacket;

/**
 * What the parts of the gateway share. Each authentication port has a listener on every loop, and all other parts run
 * on one loop. The tables that they share are locked.
 */
public record GatewayContext(
        NodeContext node,
        EventLoop loop,
        DropCounters drops,
        RadiusPeerStatistics peers,
        Consumer<RadiusRepair> repairs) {
    private static final Log LOG = new Log("radius");

    public LocalNode local() {
        return node.local();
    }

    public Clock clock() {
        return node.clock();
    }

    public RandomGenerator random() {
        return node.random();
    }

    /** The realm in a User-Name, if a handler, a route or a configured peer is there for it. */
    public Optional<String> reachableRealmOf(String userName) {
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

    public NodeConfig config() {
        return node.config();
    }

    public Dictionary dictionary() {
        return node.config().dictionary();
    }

    /** Repairs a packet that has come, and counts the repairs. */
    public RepairedPacket repair(Packet packet) {
        RepairedPacket repaired = AttributeRepairs.apply(packet, dictionary());
        repaired.findings().forEach(finding -> {
            repairs.accept(finding.repair());
            LOG.debug("Repaired " + finding.attribute() + " of a " + packet.code() + ": " + finding.repair());
        });
        return repaired;
    }

    /** Among so many listeners, the memory of a port's caches is divided. */
    public int shares() {
        return config().get(TransportSettings.IO_THREADS);
    }

    /** The same parts, for a listener on another loop. */
    public GatewayContext on(EventLoop other) {
        return new GatewayContext(node, other, drops, peers, repairs);
    }

    /** Routes a request. Every failure is an answer, which comes on the loop. */
    public CompletableFuture<Answer> inject(Request request, String source) {
        return node.inject(request, LocalRequestSource.unlimited(source, loop, config()));
    }

    /** Likewise, within the share and the limits of a RADIUS client. */
    public CompletableFuture<Answer> inject(Request request, String source, String shareKey, PeerPolicy policy) {
        return node.inject(request, new LocalRequestSource(source, shareKey, policy, loop, config()));
    }

    /** One thread may use it. */
    public PacketCodec codec(SharedSecret secret, boolean requireMessageAuthenticator) {
        return new PacketCodec(
                secret, requireMessageAuthenticator, random(), dictionary().radius());
    }

    public Attribute timestamp() {
        return Attribute.of(AttributeType.EVENT_TIMESTAMP, clock().instant().getEpochSecond());
    }

    /** Answers in the name of the RADIUS side. */
    public static Answer answer(Request request, ResultCode result, String host, String realm, List<Avp> avps) {
        Answer.Builder answer = request.answer(result)
                .add(Avps.ORIGIN_HOST, host)
                .add(Avps.ORIGIN_REALM, realm)
                .add(Avps.ORIGIN_AAA_PROTOCOL, OriginAaaProtocol.RADIUS);
        avps.forEach(answer::add);
        return answer.build();
    }
}
