package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.URLEncoder;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;

/** A login, its record and its disconnect, then the console, health and metrics of the sample. */
final class SampleTour {
    private SampleTour() {}

    static void take(String contextRoot) throws Exception {
        try (TestNas nas = new TestNas(Adapter.FIRST.port)) {
            take(nas, contextRoot);
        }
        // WildFly's standalone.xml has no MicroProfile Health or Metrics.
        if (!Server.NAME.equals("wildfly")) {
            await().untilAsserted(() ->
                    assertThat(get("/health/ready")).containsPattern("\"diameter\",\\s*\"status\":\\s*\"UP\""));
            await().untilAsserted(() -> assertThat(get("/metrics")).containsPattern("diameter_answers_total.*4001"));
        }
    }

    private static String get(String path) {
        return Http.send("GET", FreePorts.HTTP, path, "").body();
    }

    private static void monitor(String root) {
        UnaryOperator<String> get = route -> Http.operate("GET", FreePorts.HTTP, root + route, Server.OPERATOR_PASSWORD)
                .body();
        assertThat(get.apply("/")).contains("<title>Diameter console</title>", "console.js");
        assertThat(get.apply("/status")).contains("\"ready\":true", "test-nas.example.net");
        assertThat(get.apply("/sessions?search=ALICE")).contains("alice@example.com");
        assertThat(get.apply("/records")).contains("INTERIM_RECORD");
        assertThat(Http.operate("GET", FreePorts.HTTP, root + "/console.js", Server.OPERATOR_PASSWORD)
                        .headers()
                        .firstValue("Content-Type")
                        .orElseThrow())
                .contains("javascript");
        assertThat(Http.send("GET", FreePorts.HTTP, root + "/", "").statusCode())
                .isEqualTo(401);
    }

    /** The page's scripts and routes must all be found below its context path. */
    private static void browse(String root) {
        try (Browser browser = new Browser()) {
            browser.driver.get(
                    "http://operator:" + Server.OPERATOR_PASSWORD + "@127.0.0.1:" + FreePorts.HTTP + root + "/");
            browser.awaitText("#refusals tbody tr", "alice@example.com", "wrong password");
            browser.awaitText("#results tbody tr", "4001");
            Browser.soon().until(() -> !browser.find("#rate").getText().equals("–"));
            browser.show("subscriber?user=alice@example.com");
            browser.awaitText("#user-sessions tbody tr", "test-nas.example.net");
            browser.awaitText("#totals", "Sessions");
            browser.show("peers");
            browser.press("#peers tr", "test-nas.example.net", "Trace");
            browser.awaitText("#peers tbody tr", "Stop and download");
            assertThat(browser.complaints()).isEmpty();
        }
    }

    private static void take(TestNas nas, String root) {
        Answer login = nas.ask(TestNas.login("alice@example.com").build());
        assertThat(login.resultCode()).isEqualTo(ResultCode.SUCCESS);
        assertThat(login.get(Avps.ORIGIN_HOST)).isEqualTo("aaa.example.com");
        assertThat(nas.resultOf(
                        TestNas.login("alice@example.com").userPassword("guess").build()))
                .isEqualTo(4001);

        assertThat(nas.resultOf(TestNas.record(login.get(Avps.SESSION_ID), 0).build()))
                .isEqualTo(2001);

        monitor(root);
        if (!root.isEmpty()) {
            browse(root);
        }

        String route = root + "/disconnect?session=" + URLEncoder.encode(login.get(Avps.SESSION_ID), UTF_8);
        assertThat(Http.operate("POST", FreePorts.HTTP, route, "guess").statusCode())
                .isEqualTo(401);
        assertThat(nas.requests).isEmpty();
        assertThat(Http.operate("POST", FreePorts.HTTP, route, Server.OPERATOR_PASSWORD)
                        .statusCode())
                .isEqualTo(200);
        assertThat(nas.requests)
                .singleElement()
                .extracting(asr -> asr.get(Avps.SESSION_ID))
                .isEqualTo(login.get(Avps.SESSION_ID));
    }
}
