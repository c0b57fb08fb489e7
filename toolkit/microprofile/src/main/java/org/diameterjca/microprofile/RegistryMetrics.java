package org.diameterjca.microprofile;

import jakarta.annotation.PreDestroy;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.metrics.Metadata;
import org.eclipse.microprofile.metrics.MetricID;
import org.eclipse.microprofile.metrics.MetricRegistry;
import org.eclipse.microprofile.metrics.Tag;
import org.jspecify.annotations.Nullable;

/**
 * Internal: copies the metrics to MicroProfile Metrics twice a second, because its counters cannot read a value on
 * demand.
 */
@ApplicationScoped
public class RegistryMetrics {
    private static final System.Logger LOG = System.getLogger("org.diameterjca.microprofile");
    private static final long PERIOD_MILLIS = 500;

    private final Map<MetricID, Double> values = new ConcurrentHashMap<>();

    @Inject
    private ApplicationNode node;

    @Inject
    private Instance<MetricRegistry> registries;

    /** Not the server's scheduled executor, whose threads keep the application that made them start. */
    @Resource
    private ManagedThreadFactory threads;

    private @Nullable ScheduledExecutorService timer;
    private volatile boolean failing;

    void start(@Observes StartListener.Started started) {
        if (registries.isResolvable()) {
            MetricRegistry registry = registries.get();
            timer = Executors.newSingleThreadScheduledExecutor(threads);
            timer.scheduleWithFixedDelay(() -> copy(registry), PERIOD_MILLIS, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    @PreDestroy
    void stop() {
        if (timer != null) {
            timer.shutdown();
        }
    }

    /** An exception would end the schedule. */
    private void copy(MetricRegistry registry) {
        try {
            Metric.samplesOf(node.view()).forEach(sample -> copy(sample, registry));
            failing = false;
        } catch (RuntimeException e) {
            if (!failing) {
                LOG.log(System.Logger.Level.INFO, "The metrics can't be updated at the moment: " + e);
            }
            failing = true;
        }
    }

    private void copy(Metric.Sample sample, MetricRegistry registry) {
        Metadata metadata = Metadata.builder()
                .withName(sample.metric().publicName())
                .withDescription(sample.metric().help)
                .build();
        Tag[] tags = sample.labels().entrySet().stream()
                .map(label -> new Tag(label.getKey(), label.getValue()))
                .toArray(Tag[]::new);
        MetricID id = new MetricID(metadata.getName(), tags);
        Double before = values.put(id, sample.value());
        if (sample.metric().isCounter()) {
            // An adapter that has restarted counts from 0 again.
            registry.counter(metadata, tags).inc((long)
                    (before != null && sample.value() >= before ? sample.value() - before : sample.value()));
        } else if (before == null) {
            registry.gauge(metadata, () -> values.getOrDefault(id, Double.NaN), tags);
        }
    }
}
