package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.opentelemetry.sdk.autoconfigure.spi.metrics.ConfigurableMetricExporterProvider;
import io.opentelemetry.sdk.autoconfigure.spi.traces.ConfigurableSpanExporterProvider;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.servers.beans.CreditBean;
import org.diameterjca.servers.beans.ExportsServlet;
import org.diameterjca.servers.beans.TracedBean;
import org.diameterjca.servers.beans.TracerServlet;
import org.diameterjca.testkit.ScriptedServer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.jboss.shrinkwrap.api.spec.ResourceAdapterArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * An application with diameter-microprofile and OpenTelemetry on, against the test kit's peers. Payara has MicroProfile
 * Metrics, and WildFly has only Telemetry.
 */
@ExtendWith(ArquillianExtension.class)
@Tag("slow")
class MonitoringIT {
    private static final String URI = "aaa://127.0.0.1:" + Adapter.FIRST.port + ";transport=tcp";
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @Deployment(name = "adapter", order = 1, testable = false)
    static ResourceAdapterArchive adapter() {
        return Adapter.FIRST.archive();
    }

    @Deployment(name = "monitored", order = 2, testable = false)
    static WebArchive monitored() {
        return withLibrary(Wars.of("monitored", TracedBean.class, ExportsServlet.class), """
                otel.sdk.disabled=false
                otel.traces.exporter=servlet
                otel.metrics.exporter=servlet
                otel.logs.exporter=none
                otel.bsp.schedule.delay=100
                otel.metric.export.interval=100
                """)
                .addAsServiceProvider(ConfigurableSpanExporterProvider.class, ExportsServlet.Spans.class)
                .addAsServiceProvider(ConfigurableMetricExporterProvider.class, ExportsServlet.Metrics.class);
    }

    @Deployment(name = "waiting", order = 3, testable = false)
    static WebArchive waiting() {
        return withLibrary(
                Wars.of("waiting", CreditBean.class, TracerServlet.class), "diameter.expectedBeans=CreditBean, Absent");
    }

    private static WebArchive withLibrary(WebArchive war, String settings) {
        return war.addAsLibrary(Folders.PROJECT
                        .resolve("toolkit/microprofile/target/diameter-microprofile.jar")
                        .toFile())
                .addAsResource(new StringAsset(settings), "META-INF/microprofile-config.properties");
    }

    private static String exports() {
        return Http.call("/monitored/exports", "");
    }

    private static HttpResponse<String> get(String path) {
        return Http.send("GET", FreePorts.HTTP, path, "");
    }

    @Test
    void anApplicationIsReadyOnlyIfItsExpectedBeansServe() {
        assertThat(get("/monitored/diameter/ready").statusCode()).isEqualTo(200);
        HttpResponse<String> waiting = get("/waiting/diameter/ready");
        assertThat(waiting.statusCode()).isEqualTo(503);
        assertThat(waiting.body()).isEqualToIgnoringNewLines("DOWN");
    }

    @Test
    void theServerFindsTheApplicationsBeansAndTracesOnlyWhereTelemetryIsOn() {
        assertThat(Http.call("/waiting/tracer", "")).isEqualTo("untraced [" + CreditBean.class.getName() + "]");
    }

    @Test
    void aDeliveryAndItsSendAreSpansOfTheTraceThatIsCurrentInTheBean() {
        try (ScriptedServer home = ScriptedServer.connect(URI, "home.example.org", "1");
                org.diameterjca.testkit.TestNas nas = org.diameterjca.testkit.TestNas.connect(URI)) {
            home.thenAnswer(ResultCode.AUTHENTICATION_REJECTED);
            String trace =
                    nas.login("forward", "wonderland").assertOpen().answer().get(Avps.REPLY_MESSAGE);
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(exports())
                            .containsPattern(trace + " SERVER AA-Request .*diameter.result_code=2001")
                            .containsPattern(trace + " CLIENT AA-Request .*diameter.result_code=4001")
                            .doesNotContain("wonderland"));
        }
    }

    @Test
    void theMetricsGoWhereTheServerHasThem() {
        try (org.diameterjca.testkit.TestNas nas =
                org.diameterjca.testkit.TestNas.connect(URI, Map.of("originHost", "counted.example.net"))) {
            nas.login("alice", "wonderland").assertOpen();
        }
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(
                                Server.NAME.equals("wildfly")
                                        ? exports()
                                        : get("/metrics").body())
                        .containsPattern("diameter_answers.*direction=\"inbound\".*result=\"2001\"")
                        .containsPattern("diameter_queue_capacity.*TracedBean"));
    }

    @Test
    void aMisspeltActivationPropertyIsInTheLogWithItsRightName() throws IOException {
        assertThat(Server.latest().log())
                .contains("TracedBean: concurency is not an activation property; did you mean concurrency?");
    }
}
