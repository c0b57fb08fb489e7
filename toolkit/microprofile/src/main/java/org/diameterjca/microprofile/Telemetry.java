package org.diameterjca.microprofile;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.metrics.Meter;
import io.opentelemetry.api.metrics.ObservableDoubleMeasurement;
import io.opentelemetry.api.metrics.ObservableMeasurement;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.diameterjca.api.monitoring.Monitoring;

/**
 * Internal: publishes the metrics and spans through MicroProfile Telemetry. If that is disabled, no tracer is
 * registered.
 */
@ApplicationScoped
public class Telemetry {
    private static final String SCOPE = "org.diameterjca";

    private final List<Runnable> stops = new CopyOnWriteArrayList<>();

    @Inject
    private ApplicationNode node;

    @Inject
    private Instance<OpenTelemetry> sdks;

    void start(@Observes StartListener.Started started) {
        // By the specification it is off unless this says otherwise. Payara's disabled SDK still records spans.
        if (ApplicationNode.setting("otel.sdk.disabled")
                        .filter("false"::equalsIgnoreCase)
                        .isPresent()
                && sdks.isResolvable()) {
            OpenTelemetry sdk = sdks.get();
            attach(sdk, started.application().getClassLoader(), node::view);
            // On Open Liberty, the servlet context's loader is unrelated to the one that has loaded the beans and us.
            trace(sdk, Telemetry.class.getClassLoader());
        }
    }

    void attach(OpenTelemetry sdk, ClassLoader application, Supplier<NodeView> views) {
        trace(sdk, application);
        observe(sdk.getMeter(SCOPE), views);
    }

    private void trace(OpenTelemetry sdk, ClassLoader code) {
        stops.add(Monitoring.addTracer(code, new SpanMaker(sdk.getTracer(SCOPE)))::close);
    }

    /** The SDK asks for the values when it exports, so nothing runs in between. */
    private void observe(Meter meter, Supplier<NodeView> views) {
        Map<Metric, ObservableDoubleMeasurement> instruments = new EnumMap<>(Metric.class);
        for (Metric metric : Metric.values()) {
            instruments.put(
                    metric,
                    metric.isCounter()
                            ? meter.counterBuilder(metric.publicName())
                                    .setDescription(metric.help)
                                    .ofDoubles()
                                    .buildObserver()
                            : meter.gaugeBuilder(metric.publicName())
                                    .setDescription(metric.help)
                                    .buildObserver());
        }
        Runnable export = () -> Metric.samplesOf(views.get()).stream()
                .filter(sample -> !Double.isNaN(sample.value()))
                .forEach(sample -> {
                    AttributesBuilder labels = Attributes.builder();
                    sample.labels().forEach(labels::put);
                    Objects.requireNonNull(instruments.get(sample.metric())).record(sample.value(), labels.build());
                });
        ObservableMeasurement[] all = instruments.values().toArray(ObservableMeasurement[]::new);
        stops.add(meter.batchCallback(export, all[0], Arrays.copyOfRange(all, 1, all.length))::close);
    }

    @PreDestroy
    void stop() {
        stops.forEach(Runnable::run);
    }
}
