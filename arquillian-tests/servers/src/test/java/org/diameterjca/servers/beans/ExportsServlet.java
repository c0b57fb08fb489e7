package org.diameterjca.servers.beans;

import io.opentelemetry.sdk.autoconfigure.spi.ConfigProperties;
import io.opentelemetry.sdk.autoconfigure.spi.metrics.ConfigurableMetricExporterProvider;
import io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.metrics.InstrumentType;
import io.opentelemetry.sdk.metrics.data.AggregationTemporality;
import io.opentelemetry.sdk.metrics.data.MetricData;
import io.opentelemetry.sdk.metrics.export.MetricExporter;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Shows what the server's OpenTelemetry has exported for this application, a line for each span and metric. */
@WebServlet("/exports")
@SuppressWarnings("serial")
public class ExportsServlet extends HttpServlet {
    private static final Set<String> LINES = ConcurrentHashMap.newKeySet();

    @Override
    protected void doPost(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.getWriter().print(String.join("\n", LINES));
    }

    /** Both the provider and its exporter. */
    public static class Spans implements ConfigurableSpanExporterProvider, SpanExporter {
        @Override
        public String getName() {
            return "servlet";
        }

        @Override
        public SpanExporter createExporter(ConfigProperties config) {
            return this;
        }

        @Override
        public CompletableResultCode export(Collection<SpanData> spans) {
            spans.forEach(span -> LINES.add(
                    span.getTraceId() + " " + span.getKind() + " " + span.getName() + " " + span.getAttributes()));
            return flush();
        }

        @Override
        public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
        }

        @Override
        public CompletableResultCode shutdown() {
            return flush();
        }
    }

    /** Likewise. */
    public static class Metrics implements ConfigurableMetricExporterProvider, MetricExporter {
        @Override
        public String getName() {
            return "servlet";
        }

        @Override
        public MetricExporter createExporter(ConfigProperties config) {
            return this;
        }

        @Override
        public AggregationTemporality getAggregationTemporality(InstrumentType type) {
            return AggregationTemporality.CUMULATIVE;
        }

        @Override
        public CompletableResultCode export(Collection<MetricData> metrics) {
            for (MetricData metric : metrics) {
                if (metric.getName().startsWith("diameter")) {
                    metric.getData()
                            .getPoints()
                            .forEach(point -> LINES.add(metric.getName() + " " + point.getAttributes()));
                }
            }
            return flush();
        }

        @Override
        public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
        }

        @Override
        public CompletableResultCode shutdown() {
            return flush();
        }
    }
}
