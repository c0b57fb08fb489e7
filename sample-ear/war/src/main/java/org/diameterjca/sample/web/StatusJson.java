package org.diameterjca.sample.web;

import jakarta.json.Json;
import jakarta.json.JsonArrayBuilder;
import jakarta.json.JsonBuilderFactory;
import jakarta.json.JsonObject;
import jakarta.json.JsonObjectBuilder;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.status.RadiusPeerStatus;

/** The node as the route /status shows it. What is absent is left out. */
final class StatusJson {
    private static final JsonBuilderFactory JSON = Json.createBuilderFactory(Map.of());

    private StatusJson() {}

    static JsonObject of(NodeStatus status) {
        JsonArrayBuilder peers = JSON.createArrayBuilder();
        Stream.concat(status.peers().stream(), status.departedPeers().stream())
                .sorted(Comparator.comparing(PeerStatus::host))
                .forEach(peer -> peers.add(of(peer)));
        JsonArrayBuilder radius = JSON.createArrayBuilder();
        status.radiusPeers().forEach(peer -> radius.add(of(peer)));
        JsonArrayBuilder answers = JSON.createArrayBuilder();
        status.answers().forEach(count -> answers.add(of(count)));
        JsonObjectBuilder latency = JSON.createObjectBuilder();
        for (int percentile : new int[] {50, 99}) {
            status.latency(Direction.INBOUND, percentile)
                    .ifPresent(time -> latency.add("p" + percentile, time.toNanos() / 1e6));
        }
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("host", status.originHost())
                .add("time", Instant.now().toString())
                .add("ready", status.isReady())
                .add("peers", peers)
                .add("radius", radius)
                .add("answers", answers)
                .add("latencyMs", latency);
        status.sessions().ifPresent(count -> json.add("sessions", count));
        return json.build();
    }

    private static JsonObjectBuilder of(PeerStatus peer) {
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("host", peer.host())
                .add("state", peer.state().name())
                .add("since", peer.since().toString())
                .add("received", peer.requestsReceived())
                .add("sent", peer.requestsSent());
        peer.address().ifPresent(address -> json.add("address", address));
        peer.reason().ifPresent(reason -> json.add("reason", reason));
        return json;
    }

    private static JsonObjectBuilder of(RadiusPeerStatus peer) {
        JsonObjectBuilder json = JSON.createObjectBuilder()
                .add("name", peer.name())
                .add("role", peer.role().name())
                .add("address", peer.address())
                .add("drops", peer.drops());
        peer.lastPacket().ifPresent(time -> json.add("lastPacket", time.toString()));
        peer.lastDrop().ifPresent(reason -> json.add("lastDrop", reason));
        return json;
    }

    private static JsonObjectBuilder of(NodeStatus.AnswerCount count) {
        return JSON.createObjectBuilder()
                .add("direction", count.direction().name())
                .add("application", count.applicationId())
                .add("command", count.commandCode())
                .add("result", count.result())
                .add("count", count.count());
    }
}
