package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.value.AccountingRecordType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.sample.users.Digests;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.interactions.Actions;

/** A help desk's questions, asked of the demo's console in Chromium, with a Diameter and a RADIUS NAS. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ConsoleIT {
    private static final String ALICE = "alice@example.com";
    private static final String USERS = """
        bob@example.com    Auth-Type := Reject, Cleartext-Password := "wonderland"
        carol@example.com  Expiration := "Jan 1 2001", Cleartext-Password := "wonderland"
        alice@example.com  Cleartext-Password := "wonderland", Pool-Name := "main"
        15550100           Cleartext-Password := "wonderland"
        DEFAULT            User-Name =~ "@example.org$", Cleartext-Password := "wonderland"
        """;

    private static final Path DATA = Folders.create("data");
    private static final Path DOWNLOADS = Folders.create("downloads");
    private static final int PORT = FreePorts.next();
    private static final int HTTP_PORT = FreePorts.next();

    private static int radiusPort;
    private static DatagramSocket coa;
    private static Launched server;
    private static TestNas nas;
    private static Browser browser;

    @BeforeAll
    static void start() throws Exception {
        coa = new DatagramSocket(0, InetAddress.getLoopbackAddress());
        coa.setSoTimeout(30_000);
        radiusPort = FreePorts.udpPair();
        Files.writeString(DATA.resolve("users"), USERS);
        Files.writeString(DATA.resolve("settings"), """
            requestTimeout = 3s
            reconnectInterval = 1s
            radiusClient.demo.requireMessageAuthenticator = false
            radiusClient.demo.coaPort = %d
            """.formatted(coa.getLocalPort()));
        startServer();
        nas = new TestNas(PORT);
        browser = new Browser();
        browser.driver.executeCdpCommand(
                "Browser.setDownloadBehavior",
                Map.of(
                        "behavior",
                        "allow",
                        "downloadPath",
                        DOWNLOADS.toAbsolutePath().toString()));
        browser.driver.get(server.console().toString());
    }

    private static void startServer() throws IOException {
        server = Launched.demo(
                "--serve",
                "--port",
                PORT,
                "--http-port",
                HTTP_PORT,
                "--radius-port",
                radiusPort,
                "--data",
                DATA,
                "--users",
                DATA.resolve("users"),
                "--config",
                DATA.resolve("settings"),
                "--pool",
                "main=192.0.2.10-192.0.2.99");
        server.awaitReady();
    }

    @AfterAll
    static void stop() {
        Stream.ofNullable(browser).forEach(Browser::close);
        Stream.ofNullable(nas).forEach(TestNas::close);
        coa.close();
        server.close();
    }

    private static int logIn(String user, String session) {
        return nas.resultOf(TestNas.login(user).sessionId(session).build());
    }

    private static String get(String route) throws IOException {
        return server.operate("GET", route).body();
    }

    private static void confirm(String selector, String part, String label) {
        browser.press(selector, part, label);
        browser.driver.switchTo().alert().accept();
    }

    private static Path downloaded(String name) {
        Browser.soon().until(() -> DOWNLOADS.resolve(name).toFile().length() > 0);
        return DOWNLOADS.resolve(name);
    }

    @Test
    @Order(1)
    void eachRefusalHasItsReasonAndThePeerGetsNone() throws Exception {
        Answer wrong =
                nas.ask(TestNas.login(ALICE).userPassword("a-secret-guess").build());
        Stream.of("mallory", "bob@example.com", "carol@example.com")
                .forEach(user -> assertThat(logIn(user, user)).isEqualTo(4001));
        assertThat(logIn("Ζωή.Núñez@example.org", "zoe")).isEqualTo(2001);
        Supplicant eap = new Supplicant(ALICE);
        nas.ask(eap.respondByMd5(nas.ask(eap.identify()), "guess"));
        RadiusClients.runRadclient(radiusPort, "auth", "another-secret", "User-Name=x, Message-Authenticator=0x00");
        try (TestNas stranger = new TestNas(PORT, "originHost=nas.elsewhere.example")) {
            assertThatThrownBy(() -> stranger.ask(TestNas.login(ALICE).build()))
                    .hasCauseInstanceOf(NoRouteException.class);
        }

        browser.show("logins");
        browser.awaitText("#logins tr", ALICE, "test-nas.example.net", "PAP", "4001", "wrong password");
        browser.awaitText("#logins tr", ALICE, "EAP-MD5", "wrong password");
        browser.awaitText("#logins tr", "mallory", "unknown user");
        browser.awaitText("#logins tr", "bob@example.com", "suspended");
        browser.awaitText("#logins tr", "carol@example.com", "expired");
        browser.awaitText("#logins tr", "127.0.0.1", "RADIUS", "Dropped", "wrong RADIUS secret");
        browser.awaitText("#logins tr", "nas.elsewhere.example", "CER", "3010", "not in acceptPeers");
        browser.find("#login-search").sendKeys("ΖΩΗ.nunez");
        Browser.soon()
                .untilAsserted(
                        () -> assertThat(browser.texts("#logins td a")).containsExactly("Ζωή.Núñez@example.org"));
        browser.find("#login-search").sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
        assertThat(get("/logins")).doesNotContain("a-secret-guess", "wonderland");
        assertThat(wrong.toString()).doesNotContain("wrong password");
        assertThat(pagesOf("/logins?limit=2&refused=true").stream()
                        .flatMap(page -> page.lines().skip(1)))
                .hasSize(7)
                .containsExactlyElementsOf(
                        get("/logins?refused=true&format=csv").lines().skip(1).toList());
    }

    private static List<String> pagesOf(String first) throws IOException {
        List<String> pages = new ArrayList<>();
        for (String route = first + "&format=csv"; route != null; ) {
            HttpResponse<String> page = server.operate("GET", route);
            pages.add(page.body());
            route = page.headers()
                    .firstValue("Link")
                    .map(link -> "/" + link.substring(1, link.indexOf('>')))
                    .orElse(null);
        }
        return pages;
    }

    @Test
    @Order(2)
    void aSubscribersViewHasSessionsUsageAddressAndBalance() throws Exception {
        assertThat(logIn(ALICE, "open")).isEqualTo(2001);
        for (int from = 0; from < 1050; from += 50) {
            IntStream.range(from, from + 50)
                    .mapToObj(i -> nas.send(TestNas.record("long", i)
                            .userName(ALICE)
                            .accountingInputOctets(i)
                            .build()))
                    .toList()
                    .forEach(answer -> assertThat(answer.join().isSuccess()).isTrue());
        }
        nas.ask(TestNas.record("long", 1050)
                .userName(ALICE)
                .accountingRecordType(AccountingRecordType.STOP_RECORD)
                .acctSessionTime(Duration.ofSeconds(3725))
                .accountingInputOctets(10_499_999_999L)
                .accountingOutputOctets(-1L)
                .terminationCause(TerminationCause.LINK_BROKEN)
                .build());
        nas.ask(TestNas.record("=1+1;@SUM(A1)", 0)
                .userName(ALICE)
                .accountingInputOctets(1L)
                .build());
        nas.ask(TestNas.record("another user's", 0).userName("dave@example.org").build());

        browser.show("subscriber?user=" + ALICE);
        browser.awaitText("#user-sessions tr", "open", "192.0.2.");
        browser.awaitText(
                "#usage tr", "long", "1:02:05", "10,499,999,999", "18,446,744,073,709,551,615", "Link broken");
        browser.awaitText("#totals", "Octets in10,500,000,000");
        browser.awaitText("#user-logins tr", "wrong password");
        browser.press("#usage", "", "Export CSV");
        assertThat(Files.readString(downloaded("usage.csv")))
                .contains("\"'=1+1;'@SUM(A1)\"", ",10499999999,")
                .doesNotContain("dave");
        browser.show("subscriber?from=2001-01-01&to=2001-12-31&user=" + ALICE);
        browser.awaitText("#usage .empty", "No records in this period");
        browser.show("subscriber?user=15550100");
        browser.awaitText("#totals", "Prepaid balance10,000,000 octets");

        browser.show("records?session=long");
        browser.awaitText("#records tbody tr:first-child", "Stop", "10,499,999,999");
        browser.press("#records", "", "Next");
        browser.awaitText("#records tbody tr:first-child", "Interim", "1,000");
        browser.press("#records", "", "Export CSV");
        assertThat(Files.readAllLines(downloaded("records.csv"))).hasSize(1 + 1051);
        assertThat(pagesOf("/records?session=long"))
                .extracting(page -> page.lines().count() - 1)
                .containsExactly(1000L, 51L);
        assertThat(get("/records?user=dave@example.org"))
                .contains("another user's")
                .doesNotContain(ALICE);
        assertThat(browser.driver.executeAsyncScript(
                        "import('./lib/format.js').then(format => arguments[0](format.time('2020-02-03T04:05:06')))"))
                .isEqualTo("2020-02-03 04:05:06");
    }

    @ParameterizedTest
    @Order(3)
    @CsvSource({
        "/records?user=a%00,200,[]",
        "/records?session=%00,200,[]",
        "/usage?user=%00,200,[]",
        "/logins?search=%00,200,[]",
        "/sessions?search=%00,200,[]",
        "/records?limit=1001,400,limit is",
        "/records?after=x,400,after is",
        "/logins?after=x,400,after is",
        "/totals?user=a&from=x,400,from is",
        "/usage,400,user is",
        "/trace?host=../x,404,There is no",
        "/disable?host=x,405,Use POST"
    })
    void badInputIsNamed(String route, int status, String text) throws IOException {
        HttpResponse<String> reply = server.operate("GET", route);
        assertThat(reply.statusCode()).isEqualTo(status);
        assertThat(reply.body()).startsWith(text);
    }

    @Test
    @Order(4)
    void aNasThatGoesDownStaysListedAndCanBeTracedAndDisabled() throws Exception {
        browser.show("peers");
        try (TestNas other = new TestNas(PORT, "originHost=bras2.example.net reconnectInterval=1s")) {
            other.ask(TestNas.login("erin@example.org").build());
            browser.press("#peers tr", "bras2", "Trace");
            browser.awaitText("#messages", "bras2.example.net is being traced");
            other.ask(TestNas.login("traced@example.org").build());
            browser.press("#peers tr", "bras2", "Stop and download");
            assertThat(Files.readString(downloaded("bras2.example.net.pcap"), StandardCharsets.ISO_8859_1))
                    .contains("traced@example.org")
                    .doesNotContain("wonderland");

            browser.awaitText("#peers tr", "bras2", "Open", "2Download");
            browser.press("#peers tr", "bras2", "Reconnect");
            browser.awaitText("#messages", "new connection with bras2.example.net");
            // An unconfigured peer's count begins again with each connection.

            browser.awaitText("#peers tr", "bras2", "Open", "0Download");
            confirm("#peers tr", "bras2", "Disable");
            browser.awaitText("#peers tr", "bras2", "Disabled");
            browser.press("#peers tr", "bras2", "Enable");
            browser.awaitText("#peers tr", "bras2", "Open");
        }
        browser.awaitText("#peers tr", "bras2", "Closed", "it sent a DPR");
        assertThat(get("/status"))
                .containsPattern("\"host\":\"bras2.example.net\",\"state\":\"CLOSED\"[^}]*it sent a DPR");
        browser.awaitText("#radius tr", "demo", "Client", "127.0.0.0/8", "None yet1wrong RADIUS secret");
    }

    /** RFC 5176 section 2.3, for the next Disconnect-Request that has the user's name. */
    private static void answerDisconnect(String user, int code, String attributes) throws IOException {
        DatagramPacket request = new DatagramPacket(new byte[4096], 4096);
        do {
            request.setLength(4096);
            coa.receive(request);
        } while (!new String(request.getData(), 0, request.getLength(), UTF_8).contains(user));
        byte[] rest = HexFormat.of().parseHex(attributes);
        byte[] reply = ByteBuffer.allocate(20 + rest.length)
                .put((byte) code)
                .put(request.getData()[1])
                .putShort((short) (20 + rest.length))
                .put(request.getData(), 4, 16)
                .put(rest)
                .array();
        MessageDigest md5 = Digests.of("MD5");
        md5.update(reply);
        System.arraycopy(md5.digest(FreeRadius.SECRET.getBytes(UTF_8)), 0, reply, 4, 16);
        coa.send(new DatagramPacket(reply, reply.length, request.getSocketAddress()));
    }

    @Test
    @Order(5)
    void aDisconnectIsRefusedPendingDoneOrUnknown() throws Exception {
        for (String user : List.of("stays@example.org", "late@example.org")) {
            assertThat(RadiusClients.radclient(
                            radiusPort, "auth", "User-Password=wonderland, User-Name=\"" + user + "\""))
                    .contains("Access-Accept");
        }
        assertThat(get("/status")).contains("\"lastPacket\"");
        browser.show("sessions");
        browser.awaitText("#sessions tbody tr:first-child", "late@example.org");
        confirm("#sessions tr", "stays@", "Disconnect");
        answerDisconnect("stays@", 42, "6506000001f5");
        browser.awaitText("#messages", "stays@example.org was refused", "501");

        confirm("#sessions tr", "late@", "Disconnect");
        assertThat(browser.texts("#messages p"))
                .singleElement()
                .asString()
                .startsWith("Disconnecting late@example.org");
        browser.awaitText("#messages", "late@example.org is pending");
        SocketAddress address = coa.getLocalSocketAddress();
        coa.close(); // this discards the requests that have timed out
        coa = new DatagramSocket(address);
        coa.setSoTimeout(30_000);
        answerDisconnect("late@", 41, "");
        browser.awaitText("#messages", "The session of late@example.org has now ended");

        logIn("gone@example.org", "gone");
        browser.press("#sessions tr", "gone@", "Disconnect");
        nas.ask(TestNas.logout("gone"));
        browser.driver.switchTo().alert().accept();
        browser.awaitText("#messages", "gone@example.org is unknown here");

        // The request fails on its way, so the page can't tell what the server has done.
        browser.driver.executeCdpCommand("Network.enable", Map.of());
        browser.driver.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of("*/disconnect?*")));
        confirm("#sessions tr", "stays@", "Disconnect");
        browser.awaitText("#messages", "It is unknown whether stays@example.org was disconnected");
    }

    @Test
    @Order(6)
    void searchResultsRefreshAndTheChartOutlastsAReload() {
        logIn("Ζωή.Núñez@example.org", "second");
        browser.show("sessions");
        browser.find("#search").sendKeys("ζωη.NUNEZ");
        Browser.soon()
                .untilAsserted(
                        () -> assertThat(browser.texts("#sessions td.id")).containsExactly("second", "zoe"));
        nas.ask(TestNas.logout("second"));
        Browser.soon()
                .untilAsserted(
                        () -> assertThat(browser.texts("#sessions td.id")).containsExactly("zoe"));

        // The overview has been out of sight since the first test, so these samples are the server's.
        browser.show("overview");
        browser.driver.navigate().refresh();
        browser.awaitText("#results tr", "4001 Authentication rejected", "5");
        assertThat(browser.find("#served").getDomAttribute("points").split(" ")).hasSizeGreaterThan(10);
        assertThat(browser.texts("#refused-count")).doesNotContain("0", "–");
        new Actions(browser.driver).moveToElement(browser.find("#chart")).perform();
        browser.awaitText("#reading", " served, ", " refused per second");
    }

    @ParameterizedTest
    @Order(7)
    @CsvSource({
        "overview,#refusals",
        "sessions,#sessions",
        "logins,#logins",
        "subscriber?user=alice@example.com,#usage",
        "records,#records",
        "peers,#peers"
    })
    void eachViewCanBeReadInLightAndDarkAndOnAPhone(String view, String table) throws IOException {
        String faults = Files.readString(Path.of("src/test/resources/console-faults.js"));
        browser.show(view);
        browser.awaitText(table + " tbody tr", "example");
        for (String look : List.of("1280-light", "1280-dark", "390-light")) {
            browser.emulate(Integer.parseInt(look.split("-", -1)[0]), look.split("-", -1)[1]);
            Files.write(
                    Path.of("target/console-" + view.split("\\?", -1)[0] + "-" + look + ".png"),
                    browser.driver.getScreenshotAs(OutputType.BYTES));
            assertThat((List<?>) browser.driver.executeScript(faults)).as(look).isEmpty();
        }
        browser.emulate(1280, "light");
    }

    @Test
    @Order(8)
    void fiveTabsReachTheRecords() {
        browser.show("sessions");
        browser.driver.navigate().refresh();
        browser.awaitText("#sessions tbody tr", "example");
        new Actions(browser.driver)
                .sendKeys(Keys.TAB.toString().repeat(5), Keys.ENTER)
                .perform();
        browser.awaitText("#records tbody tr", ALICE);
        assertThat(browser.complaints()).allMatch(line -> line.contains("/disconnect?"));
    }

    @Test
    @Order(9)
    void aFrozenServerGreysThePageAndARestartAsksForASignIn() throws Exception {
        String pid = Long.toString(server.awaitReady().pid());
        Launched.run(DATA, List.of("sh", "-c", "kill -STOP " + pid));
        try {
            browser.awaitText("#ready", "Out of date");
            assertThat(browser.texts("main.stale")).hasSize(1);
        } finally {
            Launched.run(DATA, List.of("sh", "-c", "kill -CONT " + pid));
        }
        browser.awaitText("#ready", "Ready");
        assertThat(browser.texts("main.stale")).isEmpty();

        server.close();
        browser.awaitText("#ready", "Out of date");
        startServer();
        Browser.soon().until(() -> browser.find("#sign-in").isDisplayed());
        assertThat(browser.texts("#ready")).containsExactly("Signed out");
        browser.find("#sign-in [name=password]")
                .sendKeys(server.console().getUserInfo().split(":", -1)[1], Keys.ENTER);
        browser.awaitText("#ready", "Ready");
        browser.show("subscriber?user=" + ALICE);
        browser.awaitText("#usage tr", "long", "10,499,999,999");
    }
}
