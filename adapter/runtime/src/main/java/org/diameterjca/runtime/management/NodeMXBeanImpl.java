package org.diameterjca.runtime.management;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.DoubleUnaryOperator;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.core.Node;
import org.diameterjca.core.peer.PeerAdmin;

/** The node's MBean. It converts the node's status to open types, and passes operations on to the node. */
record NodeMXBeanImpl(Node node, Executor threads) implements NodeMXBean {

    @Override
    public String getOriginHost() {
        return node.config().originHost();
    }

    @Override
    public boolean isReady() {
        return node.status().isReady();
    }

    @Override
    public List<PeerRow> getPeers() {
        return node.status().peers().stream()
                .map(peer -> new PeerRow(
                        peer.host(),
                        peer.state().name(),
                        peer.since().toString(),
                        peer.reason().orElse(""),
                        peer.realm().orElse(""),
                        peer.address().orElse(""),
                        peer.requestsReceived(),
                        peer.requestsSent(),
                        peer.requestsPending()))
                .toList();
    }

    @Override
    public int getOpenPeers() {
        return (int) node.status().peers().stream()
                .filter(peer -> peer.state() == PeerStatus.State.OPEN)
                .count();
    }

    @Override
    public long getInboundAnswers() {
        return total(Direction.INBOUND);
    }

    @Override
    public long getOutboundAnswers() {
        return total(Direction.OUTBOUND);
    }

    private long total(Direction direction) {
        return node.status().answers().stream()
                .filter(answers -> answers.direction() == direction)
                .mapToLong(NodeStatus.AnswerCount::count)
                .sum();
    }

    @Override
    public List<AnswerRow> getAnswers() {
        return node.status().answers().stream()
                .map(row -> new AnswerRow(
                        row.direction().name(), row.applicationId(), row.commandCode(), row.result(), row.count()))
                .toList();
    }

    @Override
    public LatencyRow getInboundLatencyMicros() {
        return latency(Direction.INBOUND);
    }

    @Override
    public LatencyRow getOutboundLatencyMicros() {
        return latency(Direction.OUTBOUND);
    }

    private LatencyRow latency(Direction direction) {
        NodeStatus status = node.status();
        DoubleUnaryOperator micros = percentile -> status.latency(direction, percentile)
                .map(time -> time.toNanos() / 1e3)
                .orElse(Double.NaN);
        return new LatencyRow(
                micros.applyAsDouble(50),
                micros.applyAsDouble(90),
                micros.applyAsDouble(99),
                micros.applyAsDouble(99.9),
                micros.applyAsDouble(100));
    }

    @Override
    public List<QueueRow> getQueues() {
        return node.status().queues().stream()
                .map(queue -> new QueueRow(queue.bean(), queue.size(), queue.capacity()))
                .toList();
    }

    @Override
    public long getSessions() {
        return node.status().sessions().orElse(-1);
    }

    @Override
    public Map<String, Long> getDrops() {
        return node.status().drops();
    }

    @Override
    public Map<String, Long> getRepairs() {
        return node.status().repairs();
    }

    @Override
    public long getDuplicateWindowMillis() {
        return node.duplicateWindow().toMillis();
    }

    @Override
    public long getSpooledRecords() {
        return node.status().spooledRecords();
    }

    @Override
    public long getRefusedRecords() {
        return node.status().refusedRecords();
    }

    @Override
    public Map<String, String> getTraces() {
        Map<String, String> files = new TreeMap<>();
        node.monitor().traces().files().forEach((host, file) -> files.put(host, file.toString()));
        return files;
    }

    @Override
    public void reconnect(String host) {
        node.peerAdmin().reconnect(host);
    }

    @Override
    public void disable(String host) {
        node.peerAdmin().disable(host);
    }

    @Override
    public void enable(String host) {
        node.peerAdmin().enable(host);
    }

    @Override
    public String startTrace(String host, String file, int maxMebibytes) throws IOException {
        Path path = Path.of(file.strip()).toAbsolutePath();
        node.monitor().traces().start(node.peerAdmin().admitted(host), path, (long) maxMebibytes << 20, threads);
        return path.toString();
    }

    @Override
    public String stopTrace(String host) {
        return node.monitor().traces().stop(PeerAdmin.hostOf(host));
    }

    @Override
    public long getUndeliveredSessionEnds() {
        return node.sessions().table().ends().size();
    }

    @Override
    public List<FailingEndRow> getFailingSessionEnds() {
        return node.sessions().table().ends().failing().stream()
                .map(end -> new FailingEndRow(end.listener(), end.sessionId(), end.attempts(), end.reason()))
                .toList();
    }

    @Override
    public int discardSessionEnds(String sessionIdOrMethod) {
        return node.sessions().table().ends().discard(sessionIdOrMethod);
    }
}
