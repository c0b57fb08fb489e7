package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.diameterjca.core.testing.HexMessages.origin;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sample's console, health and metrics, on a running demo that accepts every user at mallory.example. */
abstract class ConsoleChecks {
    private static final String MARKUP = "<img src=x onerror=alert(1)>&amp;\"'+%41@mallory.example";

    private final Launched server;
    private final TestNas nas;
    private final URI console;

    ConsoleChecks(Launched server, TestNas nas) throws IOException {
        this.server = server;
        this.nas = nas;
        this.console = server.console();
    }

    private static ConditionFactory soon() {
        return await().atMost(TestNas.PATIENCE).pollInSameThread();
    }

    private String logIn(String user, String session) {
        assertThat(nas.resultOf(TestNas.login(user).sessionId(session).build())).isEqualTo(2001);
        return session;
    }

    private HttpResponse<String> anonymously(String method, String route) {
        return Http.send(method, console.getPort(), route, "");
    }

    @Test
    void anOperatorWatchesSearchesAndDisconnects() throws IOException {
        String session = logIn(MARKUP, "<b>session</b>&x=1#");
        logIn("other@mallory.example", "another");
        nas.ask(TestNas.record(session, 0)
                .userName(MARKUP)
                .accountingInputOctets(2_500_000L)
                .build());
        nas.ask(TestNas.record("another", 0).build());
        try (Browser browser = new Browser()) {
            browser.driver.get(console.toString());
            soon().untilAsserted(() -> {
                logIn("other@mallory.example", "another");
                assertThat(browser.find("#rate").getText()).matches(".*[1-9].*");
                assertThat(browser.find("#served").getRect().getWidth()).isPositive();
            });
            browser.show("peers");
            browser.awaitText("#peers tbody tr", "test-nas.example.net", "Open");
            browser.show("records");
            soon().untilAsserted(
                            () -> assertThat(browser.texts("#records td")).contains(MARKUP, "2,500,000", "another"));
            browser.show("sessions");
            soon().untilAsserted(() -> assertThat(browser.texts("#sessions td")).contains(MARKUP, "another"));

            browser.find("#search").sendKeys("ONERROR");
            soon().untilAsserted(
                            () -> assertThat(browser.texts("#sessions td.id")).containsExactly(session));
            browser.find("#sessions td.id a").click();
            soon().untilAsserted(
                            () -> assertThat(browser.texts("#records td.id")).containsExactly(session));
            browser.find("#records td a").click();
            browser.awaitText("#usage tbody tr", session, "2,500,000");
            assertThat(browser.texts("main img, main b")).isEmpty();

            browser.show("sessions");
            browser.press("#sessions tr", MARKUP, "Disconnect");
            browser.driver.switchTo().alert().accept();
            soon().untilAsserted(() -> assertThat(browser.texts("#messages p, #sessions .empty"))
                    .containsExactly("Disconnected " + MARKUP, "No session matches"));
            assertThat(nas.requests.remove().get(Avps.SESSION_ID)).isEqualTo(session);
            assertThat(browser.complaints()).isEmpty();

            visitAnotherSite(browser, "another");
        }
        assertThat(nas.requests).isEmpty();
        assertThat(server.operate("GET", "/sessions?search=another").body()).contains("other@mallory.example");
    }

    /** With the operator still logged in, a page of another origin tries a script, a frame and a form. */
    private void visitAnotherSite(Browser browser, String session) throws IOException {
        String origin = "http://127.0.0.1:" + console.getPort();
        byte[] page = """
            <iframe src="%1$s/"></iframe>
            <form method="post" action="%1$s/disconnect?session=%2$s"><button>Win</button></form>
            <script>
            const post = {method: "POST", credentials: "include", headers: {"X-Requested-By": "x"}};
            fetch(document.forms[0].action, post).catch(() => document.title = "blocked");
            </script>
            """.formatted(origin, session).getBytes(UTF_8);
        HttpServer site = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        site.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, page.length);
            exchange.getResponseBody().write(page);
            exchange.close();
        });
        site.start();
        try {
            browser.driver.get("http://127.0.0.1:" + site.getAddress().getPort() + "/");
            soon().untilAsserted(() -> assertThat(browser.driver.getTitle()).isEqualTo("blocked"));
            assertThat(browser.complaints()).anyMatch(line -> line.contains("frame-ancestors"));
            browser.find("button").click();
            soon().untilAsserted(() -> assertThat(browser.texts("body"))
                    .singleElement()
                    .asString()
                    .contains("X-Requested-By is required"));
        } finally {
            site.stop(0);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "/index.html",
                "/console.js",
                "/status",
                "/sessions",
                "/records",
                "/logins",
                "/usage",
                "/totals",
                "/traffic",
                "/disable",
                "/trace",
                "/disconnect",
                "/reauthorize",
                "/health/../sessions",
                "/metrics/..;/status"
            })
    void nothingIsShownWithoutALogin(String route) {
        for (String method : List.of("GET", "POST", "HEAD")) {
            assertThat(anonymously(method, route).statusCode())
                    .as(method)
                    .isIn(route.contains("..") ? List.of(400, 401, 404, 405) : List.of(401));
        }
    }

    @Test
    void healthAndMetricsShowTheNode() {
        HttpResponse<String> health = anonymously("GET", "/health/ready");
        assertThat(health.statusCode()).isEqualTo(200);
        assertThat(health.body()).containsPattern("\"name\": ?\"diameter\",\\s*\"status\": ?\"UP\"");

        for (int count = 1; count <= 2; count++) {
            assertThat(nas.resultOf(TestNas.login("x")
                            .add(Avp.of(9999, 0, true, new byte[4]))
                            .build()))
                    .isEqualTo(5001);
            double expected = count;
            soon().untilAsserted(
                            () -> assertThat(metric("diameter_answers_total", "command=\"265\"", "result=\"5001\""))
                                    .containsExactly(expected));
        }
        assertThat(metric("diameter_ready")).containsExactly(1.0);
        assertThat(metric("diameter_peers", "state=\"open\"")).singleElement().matches(peers -> peers >= 1);
        assertThat(metric("diameter_queue_capacity", "LoginBean")).hasSize(1);
        assertThat(metric("diameter_drops_total", "cause=\"queue_full\"")).containsExactly(0.0);
        assertThat(metric("diameter_latency_seconds", "inbound")).hasSize(4).allMatch(seconds -> seconds > 0);
    }

    private List<Double> metric(String name, String... labels) {
        return anonymously("GET", "/metrics")
                .body()
                .lines()
                .filter(line ->
                        line.matches(name + "[ {].*") && Stream.of(labels).allMatch(line::contains))
                .map(line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
                .toList();
    }

    @Test
    void jmxShowsTheNodeToAnotherProcess() throws Exception {
        logIn("jmx@mallory.example", "jmx");
        try (Jmx jmx = new Jmx(server.awaitReady().pid())) {
            assertThat(jmx.nodes()).containsExactly("aaa.example.com");
            assertThat(jmx.column("aaa.example.com", "Peers", "host")).contains("test-nas.example.net");
            assertThat(jmx.column("aaa.example.com", "Queues", "bean"))
                    .contains("org.diameterjca.sample.ejb.LoginBean");
            assertThat((Long) jmx.get("aaa.example.com", "Sessions")).isPositive();
        }
    }
}
