package org.diameterjca.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands in this JVM, against a node that counts what it gets. */
class CommandsTest {
    private static final String NODE = """
        # Café
        originHost = aaa.example.com
        originRealm = example.com
        listen = tcp://127.0.0.1:0
        acceptPeers = *.example.net
        """;

    private final Queue<Request> received = new ConcurrentLinkedQueue<>();
    private final Queue<InboundTransaction> held = new ConcurrentLinkedQueue<>();
    private NodeRuntime runtime;
    private Node node;
    private String uri;
    private String out;
    private String err;

    @TempDir
    Path folder;

    @BeforeEach
    void start() throws Exception {
        HandlerBinding logins = new HandlerBinding(new Application(1, false, 0), 265, null, "test", this::serve);
        NodeConfig config = StandardPlugins.settings()
                .addFile(Files.writeString(folder.resolve("node.properties"), NODE))
                .set("shutdownTimeout", "1ms", "test")
                .parse();
        runtime = NodeRuntime.start(config, DiameterCli.daemonThreads(), NodeRuntime.Host.AGENT_TOOL, List.of(logins));
        node = runtime.node();
        uri = "127.0.0.1:" + node.listening().get(0).port();
    }

    private void serve(InboundTransaction transaction) {
        received.add(transaction.request());
        String user = transaction.request().get(Avps.USER_NAME);
        if (user.startsWith("silent")) {
            held.add(transaction);
        } else {
            transaction.answer(
                    transaction
                            .request()
                            .answer(user.startsWith("alice") ? ResultCode.SUCCESS : ResultCode.AUTHENTICATION_REJECTED)
                            .build(),
                    "test");
        }
    }

    @AfterEach
    void stop() {
        runtime.close();
    }

    private int run(Object... arguments) {
        StringWriter output = new StringWriter();
        StringWriter errors = new StringWriter();
        int exitCode = DiameterCli.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(errors))
                .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
        out = output.toString();
        err = errors.toString();
        return exitCode;
    }

    private Path logins(String... users) throws IOException {
        return Files.write(
                folder.resolve("logins.txt"),
                Stream.of(users)
                        .map(user -> "AAR\nUser-Name = " + user + "@example.com")
                        .toList());
    }

    @Test
    void everyCommandHasExamplesExitCodesAndJson() {
        for (String command : DiameterCli.commandLine().getSubcommands().keySet()) {
            assertThat(run(command, "--help")).isZero();
            assertThat(out).contains("Exit codes:", "  diameter-cli " + command, "--json");
            assertThat(run(command, "--json", "--nonsense")).isEqualTo(2);
            assertThat(out).startsWith("{\"error\":");
        }
    }

    @Test
    void pingTellsTheOutcomeByItsExitCode() {
        assertThat(run("ping", uri, "-c", 2, "--interval", "0s", "--json"))
                .as(err)
                .isZero();
        assertThat(out.lines()).hasSize(4).last().asString().startsWith("{\"answered\":2,");
        assertThat(run("ping", uri, "--origin-host", "cli.example.org")).isEqualTo(1);
        assertThat(out).contains("UNKNOWN_PEER (3010)");
        assertThat(run("ping", uri, "--origin-host", "b.example.net", "--application", 4))
                .isEqualTo(1);
        assertThat(out).contains("NO_COMMON_APPLICATION (5010)");
        assertThat(run("ping", uri, "--interval", 5)).isEqualTo(2);
        assertThat(err).startsWith("--interval: '5' is not a time");
    }

    @Test
    void aPeerThatSaysNothingGivesExitCode3() throws IOException {
        try (ServerSocket mute = new ServerSocket(0, 5, InetAddress.getByName("127.0.0.1"))) {
            String there = "127.0.0.1:" + mute.getLocalPort();
            assertThat(run("ping", there, "--timeout", "200ms", "--json")).isEqualTo(3);
            assertThat(out).startsWith("{\"error\":\"No ").contains("within 200ms");
            assertThat(run("load", there, "--timeout", "200ms", "--file", logins("alice")))
                    .isEqualTo(3);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--port=1", "--json"})
    void whatDecodePrintsCanBeSent(String form) throws IOException {
        Request login = AaRequest.builder()
                .destinationRealm("example.com")
                .userName("alice")
                .userPassword("hush".getBytes(UTF_8))
                .build();
        login = node.originator().complete(login).with(Avps.ORIGIN_HOST.of("nas.example.net"));
        String exchange = HexFormat.of().formatHex(login.encode())
                + HexFormat.of()
                        .formatHex(login.answer(ResultCode.SUCCESS).build().encode());
        assertThat(run("decode", form, exchange)).isZero();
        Path file = Files.writeString(folder.resolve("decoded"), out);
        assertThat(run("send", uri, "--file", file)).isEqualTo(2);
        assertThat(err).contains("User-Password was printed without its value");
        assertThat(run(
                        "send",
                        uri,
                        "--file",
                        file,
                        "User-Password=hush",
                        "--config",
                        folder.resolve("node.properties"),
                        "--origin-host",
                        "a.example.net"))
                .as(err)
                .isZero();
        assertThat(out).contains("SUCCESS (2001)").doesNotContain("hush");
        assertThat(received).singleElement().extracting(Request::avps).isEqualTo(login.avps());
    }

    @Test
    void sendKnowsTheCommandsAndAvpsOfADictionary() throws IOException {
        Path acme = Files.writeString(folder.resolve("acme.xml"), """
            <application id="4"><command name="Credit-Control" code="272"/></application>
            <avp name="Plan" code="1" vendor-id="32473" mandatory="must">
              <type type-name="Enumerated"/><enum name="GOLD" code="7"/>
            </avp>
            """);
        node.handlers()
                .bind(List.of(new HandlerBinding(new Application(4, false, 0), 272, null, "credit", this::serve)));
        assertThat(run("send", uri, "-d", acme, "CCR", "User-Name=alice@example.com", "Plan=gold"))
                .as(err)
                .isZero();
        assertThat(out).contains("Plan = GOLD (7)", "Credit-Control-Answer (272) application=4");
        assertThat(received.remove().avps()).contains(Avp.of(1, 32473, true, new byte[] {0, 0, 0, 7}));
    }

    @Test
    void decodeNamesAFaultAndShowsWhatComesBeforeIt() {
        assertThat(run(
                        "decode",
                        "0100002c 80000118 00000000 00000001 00000001 00000108 40000009 61000000 00000116"
                                + " 40000000 00000000"))
                .isEqualTo(1);
        assertThat(out).contains("Origin-State-Id (278) has the length 0", "Origin-Host = a");
        assertThat(run("decode", folder.resolve("absent.pcap"))).isEqualTo(2);
        assertThat(err).contains("absent.pcap: there is no such file");
    }

    @Test
    void loadCountsWhatTheServerGot() throws IOException {
        assertThat(run(
                        "load",
                        uri,
                        "--file",
                        logins("alice", "alice", "bob"),
                        "--count",
                        900,
                        "--connections",
                        2,
                        "--json"))
                .as(err)
                .isEqualTo(1);
        assertThat(out)
                .contains(
                        "\"sent\":900,\"answered\":900,\"timed\":898,",
                        "\"results\":{\"2001\":600,\"4001\":300}",
                        "\"p99.9\":");
        assertThat(received.stream()
                        .map(request -> request.get(Avps.SESSION_ID))
                        .distinct())
                .hasSize(900);
        assertThat(received.stream()
                        .map(request -> request.get(Avps.ORIGIN_HOST))
                        .distinct())
                .containsExactly("cli.example.net", "cli-2.example.net");
    }

    @Test
    void loadAtARateShowsItsProgress() throws IOException {
        assertThat(run("load", uri, "--file", logins("alice"), "--rate", 100, "--count", 130))
                .as(err)
                .isZero();
        assertThat(err).containsPattern("\\d+s +\\d+ answers/s");
        assertThat(out).contains("130  SUCCESS (2001)", "Latency in ms: min ");
    }

    @Test
    void loadCountsTimeouts() throws IOException {
        assertThat(run("load", uri, "--file", logins("alice", "silent"), "--count", 10, "--timeout", "3s", "--json"))
                .as(err)
                .isEqualTo(3);
        assertThat(out).contains("\"results\":{\"2001\":5},\"failures\":{\"timeout\":5}");
        assertThat(held).hasSize(5);
    }

    @Test
    void percentilesAreThoseOfTheTimes() {
        LoadFigures figures = new LoadFigures();
        LongStream.rangeClosed(1, 1000).forEach(micros -> figures.time(micros * 1000));
        figures.finish(2_000_000_000);
        assertThat(figures.text())
                .contains(
                        "1000 timed in 2.000 s: 500 answers/s",
                        "min 0.001  p50 0.500  p90 0.900  p99 0.990  p99.9 0.999  max 1.000");
    }

    @Test
    void checkConfigReadsAFileHoweverItIsSaved() throws IOException {
        Path file = folder.resolve("node.properties");
        assertThat(run("check-config", file)).isZero();
        String clean = out;
        assertThat(clean).contains("aaa.example.com", "tcp://127.0.0.1:0", "*.example.net");
        for (byte[] saved : List.of(
                ("\uFEFF" + NODE.replace("\n", " \r\n\r\n")).getBytes(UTF_8),
                NODE.toUpperCase(Locale.ROOT).getBytes(UTF_16),
                NODE.getBytes(Charset.forName("windows-1252")))) {
            assertThat(run("check-config", Files.write(file, saved))).as(out).isZero();
            assertThat(out).isEqualTo(clean);
        }
    }

    @Test
    void checkConfigListsEveryMistakeAndReadsTheFilesNamed() throws IOException {
        Path file = Files.writeString(
                folder.resolve("wrong"), "acceptPeer = *\ndictionaries = C:\\Program Files\\Wireshark\\diameter");
        assertThat(run("check-config", file, "--set", "originHost=a.example", "--json"))
                .isEqualTo(1);
        assertThat(out)
                .contains(
                        "\"valid\":false",
                        "did you mean acceptPeers?",
                        "originRealm: it is required",
                        "wrong line 2: dictionaries:",
                        "no such file")
                .doesNotContain("originHost");
        Files.writeString(file, NODE + "tlsCertificate = " + file + "\ntlsTrust = " + file);
        assertThat(run("check-config", file)).isEqualTo(1);
        assertThat(out).contains("tlsCertificate");
        Files.writeString(
                file,
                NODE + "secureCertificate = absent.pem\nsecureTrust = absent.pem\n"
                        + "secureRealm.home.realm = example.com\nsecureRealm.home.servers = aaa.example.com");
        assertThat(run("check-config", file)).isEqualTo(1);
        assertThat(out).contains("secureCertificate", "absent.pem");
    }

    @Test
    void aNameWithNoRealmGoesToThePeersRealm() {
        assertThat(run("send", uri, "AAR", "User-Name=alice")).as(err).isZero();
        assertThat(run("load", uri, "AAR", "User-Name=alice", "-c", 2, "--origin-host", "b.example.net"))
                .as(err)
                .isZero();
        assertThat(received)
                .hasSize(3)
                .allMatch(request -> request.get(Avps.DESTINATION_REALM).equals("example.com"));
        assertThat(run("send", uri, "AAR", "User-Name=alice", "--origin-host", "cli.example.org"))
                .isEqualTo(3);
        assertThat(err).contains("3010");
    }
}
