package org.diameterjca.microprofile;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.PeerStatus;

/** The metrics, with the names that the manual lists. Peer names are not labels, because peers choose them freely. */
enum Metric {
    READY("1 if the node is ready and the expected beans are deployed"),
    ANSWERS("Requests that were answered"),
    DROPS("Messages and connections that were dropped"),
    REPAIRS("Errors that were repaired in received messages"),
    PEERS("Peers in each state"),
    LATENCY_SECONDS("Time from request to answer, over the last minute"),
    QUEUE_SIZE("Requests waiting for a bean"),
    QUEUE_CAPACITY("Capacity of a bean's request queue"),
    SESSIONS("Sessions and unfinished logins"),
    DUPLICATE_WINDOW_SECONDS("How long a retransmitted request is detected as a duplicate"),
    SPOOLED_RECORDS("Accounting records waiting in the spool"),
    REFUSED_RECORDS("Accounting records that the server rejected permanently");

    /** One value, which is NaN if it is not known. */
    record Sample(Metric metric, double value, Map<String, String> labels) {}

    final String help;

    Metric(String help) {
        this.help = help;
    }

    /** Prometheus adds "_total" to a counter's name. */
    String publicName() {
        return "diameter_" + label(this);
    }

    boolean isCounter() {
        return this == ANSWERS || this == DROPS || this == REPAIRS;
    }

    static List<Sample> samplesOf(NodeView view) {
        List<Sample> samples = new ArrayList<>();
        samples.add(new Sample(READY, view.isReady() ? 1 : 0, Map.of()));
        view.node().ifPresent(node -> {
            addCounts(node, samples);
            addLatencies(node, samples);
            for (PeerStatus.State state : PeerStatus.State.values()) {
                samples.add(new Sample(PEERS, (double) view.peersIn(state), Map.of("state", label(state))));
            }
            for (NodeStatus.BeanQueue queue : node.queues()) {
                samples.add(new Sample(QUEUE_SIZE, queue.size(), Map.of("bean", queue.bean())));
                samples.add(new Sample(QUEUE_CAPACITY, queue.capacity(), Map.of("bean", queue.bean())));
            }
            samples.add(new Sample(
                    SESSIONS,
                    node.sessions().stream().asDoubleStream().findAny().orElse(Double.NaN),
                    Map.of()));
            samples.add(
                    new Sample(DUPLICATE_WINDOW_SECONDS, node.duplicateWindow().toMillis() / 1e3, Map.of()));
            samples.add(new Sample(SPOOLED_RECORDS, (double) node.spooledRecords(), Map.of()));
            samples.add(new Sample(REFUSED_RECORDS, (double) node.refusedRecords(), Map.of()));
        });
        return samples;
    }

    private static void addCounts(NodeStatus node, List<Sample> samples) {
        for (NodeStatus.AnswerCount answers : node.answers()) {
            samples.add(new Sample(
                    ANSWERS,
                    (double) answers.count(),
                    Map.of(
                            "direction",
                            label(answers.direction()),
                            "application",
                            label(answers.applicationId()),
                            "command",
                            label(answers.commandCode()),
                            "result",
                            label(answers.result()))));
        }
        node.drops()
                .forEach((cause, count) -> samples.add(new Sample(DROPS, count.doubleValue(), Map.of("cause", cause))));
        node.repairs()
                .forEach((kind, count) -> samples.add(new Sample(REPAIRS, count.doubleValue(), Map.of("kind", kind))));
    }

    private static void addLatencies(NodeStatus node, List<Sample> samples) {
        for (NodeStatus.Direction direction : NodeStatus.Direction.values()) {
            for (String percentile : List.of("50", "90", "99", "99.9")) {
                double seconds = node.latency(direction, Double.parseDouble(percentile))
                        .map(time -> time.toNanos() / 1e9)
                        .orElse(Double.NaN);
                samples.add(new Sample(
                        LATENCY_SECONDS, seconds, Map.of("direction", label(direction), "percentile", percentile)));
            }
        }
    }

    private static String label(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }

    private static String label(long number) {
        return number == NodeStatus.AnswerCount.OTHER ? "other" : Long.toString(number);
    }
}
