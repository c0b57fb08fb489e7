package org.diameterjca.core.metrics;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.status.RadiusPeerStatus;
import org.diameterjca.api.status.Refusal;

/** The one implementation of {@link NodeStatus}. */
record NodeSnapshot(
        String originHost,
        boolean isReady,
        List<PeerStatus> peers,
        List<PeerStatus> departedPeers,
        List<RadiusPeerStatus> radiusPeers,
        List<Refusal> refusals,
        List<AnswerCount> answers,
        Map<Direction, long[]> latencies,
        List<NodeStatus.BeanQueue> queues,
        OptionalLong sessions,
        long undeliveredSessionEnds,
        Map<String, Long> drops,
        Map<String, Long> repairs,
        Duration duplicateWindow,
        long spooledRecords,
        long refusedRecords)
        implements NodeStatus {

    record Answers(Direction direction, long applicationId, int commandCode, int result, long count)
            implements AnswerCount {}

    record Waiting(String bean, int size, int capacity) implements NodeStatus.BeanQueue {}

    @Override
    public Optional<Duration> latency(Direction direction, double percentile) {
        return LatencyHistogram.percentile(Objects.requireNonNull(latencies.get(direction)), percentile);
    }
}
