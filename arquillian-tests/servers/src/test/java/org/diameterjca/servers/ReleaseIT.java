package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the release 53cdd71 offered and stored, as config/released has it. */
class ReleaseIT {
    private static final Path RELEASED = Folders.PROJECT.resolve("config/released");
    private static final Path DATA = Folders.create("released");
    private static final int PORT = FreePorts.next();

    private static int radiusPort;
    private static Launched demo;
    private static long pid;

    @BeforeAll
    static void startOnTheReleasesDatabase() throws IOException {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(RELEASED.resolve("diameter.mv.db.gz")))) {
            Files.copy(in, DATA.resolve("diameter.mv.db"));
        }
        radiusPort = FreePorts.udpPair();
        Path users = Files.writeString(
                DATA.resolve("users"), "token One-Time-Password := \"otp-md5 1 alpha1 FACT HOOF AT FIST SITE KENT\"");
        demo = Launched.server(PORT, DATA, "--radius-port", radiusPort, "--users", users);
        pid = demo.awaitReady().pid();
    }

    @AfterAll
    static void stop() {
        Optional.ofNullable(demo).ifPresent(Launched::close);
    }

    private static List<String> linesOf(String file) throws IOException {
        return Files.readAllLines(RELEASED.resolve(file));
    }

    @Test
    void everyNameStillExists() throws Exception {
        assertThat(PublicNames.of(demo, pid)).containsAll(linesOf("names.txt"));
    }

    @Test
    void everySettingIsStillKnown() throws IOException {
        assertThat(isKnown("peer.a.noSuchSetting")).isFalse();
        assertThat(linesOf("settings.txt")).isNotEmpty().allMatch(ReleaseIT::isKnown);
    }

    private static boolean isKnown(String setting) {
        try {
            StandardPlugins.settings()
                    .addInline("originHost=a.example originRealm=example " + setting + "=1", "test")
                    .parse();
            return true;
        } catch (ConfigException e) {
            return !e.getMessage().contains("is not a known setting");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "GET, /",
        "GET, /status",
        "GET, /sessions?search=",
        "GET, /sessions?user=a",
        "GET, /records",
        "GET, /records?session=a"
    })
    void everyRouteAnswers(String method, String route) throws IOException {
        assertThat(demo.operate(method, route).statusCode()).isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/disconnect?session=none", "/reauthorize?session=none&authenticate=true"})
    void everyOrderNamesAnUnknownSession(String route) throws IOException {
        HttpResponse<String> response = demo.operate("POST", route);
        assertThat(response.statusCode()).isEqualTo(404);
        assertThat(response.body()).contains("none");
    }

    @Test
    void storedRecordsAreWholeAndTheirRepeatsAreRecognized() throws Exception {
        String stored = Files.readString(RELEASED.resolve("records.json")).strip();
        assertThat(demo.operate("GET", "/records").body().strip()).isEqualTo(stored);
        for (String record : linesOf("radius-records.txt")) {
            assertThat(new RawRadius(new Random(record.hashCode())).record(radiusPort + 1, List.of(record.split(" "))))
                    .containsExactly("code 5");
        }
        try (TestNas nas = new TestNas(PORT)) {
            assertThat(nas.resultOf(TestNas.record("released", 7).build())).isEqualTo(2001);
        }
        assertThat(demo.operate("GET", "/records").body().strip()).isEqualTo(stored);
    }

    /** The chain's one password was spent on the release. */
    @Test
    void aSpentOneTimePasswordStaysSpent() throws Exception {
        try (TestNas nas = new TestNas(PORT)) {
            assertThat(nas.resultOf(TestNas.login("token").build())).isEqualTo(4001);
        }
    }
}
