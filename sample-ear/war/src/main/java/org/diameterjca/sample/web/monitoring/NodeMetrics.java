package org.diameterjca.sample.web.monitoring;

import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.servlet.ServletContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.sample.ejb.SessionDesk;
import org.eclipse.microprofile.metrics.Metadata;
import org.eclipse.microprofile.metrics.MetricID;
import org.eclipse.microprofile.metrics.MetricRegistry;
import org.eclipse.microprofile.metrics.Tag;
import org.jspecify.annotations.Nullable;

/** Copies the node's status into /metrics twice a second: MicroProfile's counters can't read a value on demand. */
@ApplicationScoped
public class NodeMetrics {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.sample");
    private static final long PERIOD_MILLIS = 500;

    private final Map<MetricID, Double> gauges = new ConcurrentHashMap<>();
    private final Map<MetricID, Long> counted = new ConcurrentHashMap<>();

    @Inject
    private SessionDesk desk;

    @Inject
    private MetricRegistry registry;

    /** Not the server's scheduled executor, whose threads keep the application that made them start. */
    @Resource
    private ManagedThreadFactory threads;

    private @Nullable ScheduledExecutorService timer;
    private volatile boolean failing;

    void start(@Observes @Initialized(ApplicationScoped.class) ServletContext application) {
        timer = Executors.newSingleThreadScheduledExecutor(threads);
        timer.scheduleWithFixedDelay(this::copy, PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    @PreDestroy
    void stop() {
        if (timer != null) {
            timer.shutdown();
        }
    }

    /** An exception would end the schedule. */
    private void copy() {
        try {
            Optional<NodeStatus> status = desk.status();
            gauge(
                    "ready",
                    "1 if the node is ready",
                    status.filter(NodeStatus::isReady).isPresent() ? 1 : 0);
            status.ifPresent(this::copyCounts);
            status.ifPresent(this::copyGauges);
            failing = false;
        } catch (RuntimeException e) {
            if (!failing) {
                LOG.log(System.Logger.Level.INFO, "The metrics stand still for now: " + e);
            }
            failing = true;
        }
    }

    private void copyCounts(NodeStatus status) {
        for (NodeStatus.AnswerCount answers : status.answers()) {
            counter(
                    "answers",
                    "Requests that were answered",
                    answers.count(),
                    tag("direction", answers.direction()),
                    tag("application", answers.applicationId()),
                    tag("command", answers.commandCode()),
                    tag("result", answers.result()));
        }
        status.drops()
                .forEach((cause, count) -> counter(
                        "drops", "Messages and connections that were given up", count, new Tag("cause", cause)));
        status.repairs()
                .forEach((kind, count) ->
                        counter("repairs", "Faults in messages that were served", count, new Tag("kind", kind)));
    }

    /** Peers choose their own names, so those are no labels. */
    private void copyGauges(NodeStatus status) {
        for (PeerStatus.State state : PeerStatus.State.values()) {
            long peers = status.peers().stream()
                    .filter(peer -> peer.state() == state)
                    .count();
            gauge("peers", "Peers in each state", (double) peers, tag("state", state));
        }
        for (Direction direction : Direction.values()) {
            for (String percentile : List.of("50", "90", "99", "99.9")) {
                double seconds = status.latency(direction, Double.parseDouble(percentile))
                        .map(time -> time.toNanos() / 1e9)
                        .orElse(Double.NaN);
                gauge(
                        "latency_seconds",
                        "From request to answer, in the last minute",
                        seconds,
                        tag("direction", direction),
                        new Tag("percentile", percentile));
            }
        }
        for (NodeStatus.BeanQueue queue : status.queues()) {
            Tag bean = new Tag("bean", queue.bean());
            gauge("queue_size", "Requests that wait for a bean", queue.size(), bean);
            gauge("queue_capacity", "Requests that can wait for a bean", queue.capacity(), bean);
        }
        gauge(
                "sessions",
                "Sessions and unfinished logins",
                status.sessions().stream().asDoubleStream().findAny().orElse(Double.NaN));
        gauge(
                "duplicate_window_seconds",
                "How late a repeat is known",
                status.duplicateWindow().toMillis() / 1e3);
        gauge("spooled_records", "Records that wait in the spool", (double) status.spooledRecords());
        gauge("refused_records", "Records that were refused for good", (double) status.refusedRecords());
    }

    private void counter(String name, String help, long count, Tag... tags) {
        Metadata metadata = metadata(name, help);
        long before = Objects.requireNonNullElse(counted.put(new MetricID(metadata.getName(), tags), count), 0L);
        // An adapter that has restarted counts from 0 again.
        registry.counter(metadata, tags).inc(count >= before ? count - before : count);
    }

    private void gauge(String name, String help, double value, Tag... tags) {
        Metadata metadata = metadata(name, help);
        MetricID id = new MetricID(metadata.getName(), tags);
        if (gauges.put(id, value) == null) {
            registry.gauge(metadata, () -> gauges.getOrDefault(id, Double.NaN), tags);
        }
    }

    private static Metadata metadata(String name, String help) {
        return Metadata.builder()
                .withName("diameter_" + name)
                .withDescription(help)
                .build();
    }

    private static Tag tag(String name, Enum<?> value) {
        return new Tag(name, value.name().toLowerCase(Locale.ROOT));
    }

    private static Tag tag(String name, long number) {
        return new Tag(name, number == NodeStatus.AnswerCount.OTHER ? "other" : Long.toString(number));
    }
}
