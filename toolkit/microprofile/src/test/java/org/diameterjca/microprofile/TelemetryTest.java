package org.diameterjca.microprofile;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.metrics.SdkMeterProvider;
import io.opentelemetry.sdk.metrics.data.DoublePointData;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.metrics.data.MetricDataType;
import io.opentelemetry.sdk.testing.exporter.InMemoryMetricReader;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.diameterjca.api.DiameterConnectionFactory;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.monitoring.Monitoring;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.nasreq.Passwords;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.testkit.NasSession;
import org.diameterjca.testkit.ScriptedServer;
import org.diameterjca.testkit.TestNas;
import org.diameterjca.testkit.TestNode;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A real node with OpenTelemetry's own SDK. MonitoringIT has the same in a server. */
class TelemetryTest {
    /** Asks a home server, or fails with the password in its exception. */
    static class Front {
        final List<String> currentSpans = new CopyOnWriteArrayList<>();
        private @Nullable DiameterConnectionFactory factory;

        @OnRequest
        public CompletionStage<AaAnswer> login(AaRequest request) {
            currentSpans.add(Span.current().getSpanContext().getSpanId());
            if (Passwords.verify(request, "sesame")) {
                throw new IllegalStateException("sesame is wrong");
            }
            return Objects.requireNonNull(factory)
                    .connect()
                    .sendAsync(AaRequest.builder()
                            .userName("alice@example.org")
                            .userPassword("wonderland")
                            .build())
                    .thenApply(home -> request.answer(home.resultCode()).build());
        }
    }

    private final InMemorySpanExporter spans = InMemorySpanExporter.create();
    private final InMemoryMetricReader metrics = InMemoryMetricReader.create();
    private final Telemetry telemetry = new Telemetry();
    private final Front bean = new Front();

    @AutoClose
    private final TestNode node = TestNode.start(bean);

    private final TestNas nas = TestNas.connect(node);

    @BeforeEach
    void answerLogins() {
        ScriptedServer.connect(node, "home.example.org", "1")
                .otherwise(request -> request.answer(ResultCode.SUCCESS).build());
    }

    @AfterEach
    void stop() {
        telemetry.stop();
    }

    private static NodeView view(String... expected) {
        return NodeView.of(Monitoring.nodes(), Optional.empty(), List.of(expected), name -> name.contains("Front"));
    }

    private void switchOn(ClassLoader application) {
        telemetry.attach(
                OpenTelemetrySdk.builder()
                        .setTracerProvider(SdkTracerProvider.builder()
                                .addSpanProcessor(SimpleSpanProcessor.create(spans))
                                .build())
                        .setMeterProvider(SdkMeterProvider.builder()
                                .registerMetricReader(metrics)
                                .build())
                        .build(),
                application,
                TelemetryTest::view);
    }

    @Test
    void aDeliveryIsASpanThatIsCurrentInTheHandlerAndTheParentOfItsSend() {
        switchOn(Front.class.getClassLoader());
        NasSession alice = nas.login("alice", "wonderland").assertOpen();

        assertThat(spans.getFinishedSpanItems())
                .map(SpanData::getKind)
                .containsExactly(SpanKind.CLIENT, SpanKind.SERVER);
        SpanData delivery = spans.getFinishedSpanItems().get(1);
        assertThat(delivery.getName()).isEqualTo("AA-Request");
        assertThat(bean.currentSpans).containsExactly(delivery.getSpanId());
        assertThat(spans.getFinishedSpanItems().get(0).getParentSpanId()).isEqualTo(delivery.getSpanId());
        assertThat(delivery.getAttributes().asMap().values()).contains(alice.id(), 2001L, 265L, "nas.example.net");
        assertThat(spans.getFinishedSpanItems().toString()).doesNotContain("wonderland", "alice");
    }

    @Test
    void aFailureShowsOnlyItsClass() {
        switchOn(Front.class.getClassLoader());
        nas.login("alice", "sesame").answer().assertResult(ResultCode.UNABLE_TO_COMPLY);
        assertThat(spans.getFinishedSpanItems())
                .singleElement()
                .asString()
                .contains("ERROR", "java.lang.IllegalStateException")
                .doesNotContain("sesame");
    }

    @Test
    void theAdapterHasNoTracerAfterTheApplicationHasStopped() {
        ClassLoader application = Front.class.getClassLoader();

        assertThat(Monitoring.tracerOf(application)).isNull();
        switchOn(application);
        assertThat(Monitoring.tracerOf(application)).isNotNull();
        telemetry.stop();
        assertThat(Monitoring.tracerOf(application)).isNull();
        assertThat(metrics.collectAllMetrics()).isEmpty();
    }

    @Test
    void anotherApplicationIsNotTraced() {
        ClassLoader server = Front.class.getClassLoader();
        ClassLoader ear = new ClassLoader(server) {};
        ClassLoader war = new ClassLoader(ear) {};
        switchOn(war);
        assertThat(Monitoring.tracerOf(ear)).isNotNull();
        assertThat(Monitoring.tracerOf(new ClassLoader(war) {})).isNotNull();
        assertThat(Monitoring.tracerOf(new ClassLoader(server) {})).isNull();
        assertThat(Monitoring.tracerOf(server.getParent())).isNull();
    }

    @Test
    void theMetricsHaveTheReleasedNamesAndTheNodesValues() throws IOException {
        switchOn(Front.class.getClassLoader());
        nas.login("alice", "wonderland");
        nas.login("bob", "wonderland");

        List<String> names = new ArrayList<>();
        Map<String, Double> values = new HashMap<>();
        for (MetricData metric : metrics.collectAllMetrics()) {
            boolean counter = metric.getType() == MetricDataType.DOUBLE_SUM;
            for (DoublePointData point : counter
                    ? metric.getDoubleSumData().getPoints()
                    : metric.getDoubleGaugeData().getPoints()) {
                String name = metric.getName() + (counter ? "_total" : "");
                point.getAttributes().forEach((label, value) -> names.add("metric " + name + " " + label));
                names.add("metric " + name + " mp_scope");
                values.put(
                        name
                                + point.getAttributes().asMap().values().stream()
                                        .map(String::valueOf)
                                        .sorted()
                                        .toList(),
                        point.getValue());
            }
        }
        assertThat(Files.readAllLines(Path.of("../../config/released/names.txt")))
                .filteredOn(line -> line.startsWith("metric "))
                .isNotEmpty()
                .isSubsetOf(names);
        assertThat(values)
                .containsEntry("diameter_answers_total[1, 2001, 265, inbound]", 2.0)
                .containsEntry("diameter_sessions[]", 2.0)
                .containsEntry("diameter_ready[]", 1.0);
    }

    @Test
    void anApplicationIsReadyWhenEachOfItsBeansServes() {
        assertThat(view(Front.class.getName(), "TelemetryTest$Front").isReady()).isTrue();
        assertThat(view(Front.class.getName(), "Later").isReady()).isFalse();
        assertThat(view("Later").missingBeans()).containsExactly("Later");
        node.close();
        assertThat(view().isReady()).isFalse();
    }
}
