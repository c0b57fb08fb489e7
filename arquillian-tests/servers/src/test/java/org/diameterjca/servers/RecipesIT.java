package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.OnRequest;
import org.diameterjca.api.nasreq.AaAnswer;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.embedded.DiameterNode;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Runs the files and commands that the recipes in docs/how-to show, on loopback and on free ports. */
class RecipesIT {
    private static final Recipe RELAYS = new Recipe("redundant-relay");
    private static final Recipe WIFI = new Recipe("wifi-peap");
    private static final Recipe FREERADIUS = new Recipe("from-freeradius");

    private final Path folder = Folders.create("recipe");
    private final List<Launched> programs = new ArrayList<>();

    /** A partner's RADIUS server, which says whom it was asked about. */
    public static class HomeServer {
        @OnRequest
        public AaAnswer login(AaRequest request) {
            return request.answer(ResultCode.SUCCESS)
                    .addReplyMessage("Home of " + request.userName().orElseThrow())
                    .build();
        }
    }

    @AfterEach
    void stop() {
        programs.forEach(Launched::close);
    }

    private static String replace(String text, Map<String, ?> values) {
        return Pattern.compile(String.join(
                        "|", values.keySet().stream().map(Pattern::quote).toList()))
                .matcher(text)
                .replaceAll(found -> String.valueOf(values.get(found.group())));
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    /** Starts one command of a page in the test's folder. */
    private Launched start(String command) throws IOException {
        String tool = "'%s' -XX:TieredStopAtLevel=1 -jar '%s/adapter/cli/target/diameter-cli.jar'"
                .formatted(Launched.JAVA, Folders.PROJECT);
        String line = command.replace("diameter-cli", tool).replace(" &", "");
        Launched program = new Launched(List.of("sh", "-c", "cd '" + folder + "' && exec env " + line));
        programs.add(program);
        return program;
    }

    private static void kill(Launched program) {
        program.process().destroyForcibly();
        program.process().onExit().join();
    }

    private static List<String> serversOfLogins(DiameterNode client) {
        try (DiameterConnection diameter = client.connect()) {
            List<AaAnswer> answers = Stream.generate(() -> diameter.send(AaRequest.builder()
                            .userName("alice@example.com")
                            .userPassword("wonderland")
                            .build()))
                    .limit(50)
                    .toList();
            assertThat(answers).allMatch(AaAnswer::isSuccess);
            return answers.stream().map(answer -> answer.get(Avps.ORIGIN_HOST)).toList();
        }
    }

    @Test
    void loginsSurviveTheLossOfAServerAndOfARelay() throws Exception {
        Map<String, Integer> ports = Map.of(
                "3868", FreePorts.next(), "3869", FreePorts.next(), "3870", FreePorts.next(), "3871", FreePorts.next());
        List<String> settings = RELAYS.blocks("properties");
        save("server.properties", settings.get(0));
        save("relay.properties", replace(settings.get(1), ports));
        save("users", RELAYS.blocks("users").get(0));
        for (String command : replace(RELAYS.blocks("sh").get(1), ports).lines().toList()) {
            start(command).awaitReady();
        }
        Path client = save("client.properties", replace(settings.get(2), ports));
        try (DiameterNode nas = DiameterNode.builder().configFile(client).start()) {
            for (Launched relay : programs.subList(2, 4)) {
                for (String peer : List.of("home1.example.com", "home2.example.com", "nas.example.net")) {
                    relay.awaitOutput("Peer " + peer + " is connected");
                }
            }
            assertThat(serversOfLogins(nas)).containsOnly("home1.example.com", "home2.example.com");

            kill(programs.get(0));
            assertThat(serversOfLogins(nas)).containsOnly("home2.example.com");

            kill(programs.get(2));
            assertThat(serversOfLogins(nas)).containsOnly("home2.example.com");
        }
    }

    /** One server has the users of both recipes, because it takes long to start. */
    @Test
    void theSampleReplacesFreeRadiusAndServesPeap() throws Exception {
        int port = FreePorts.udpPair();
        int homePort = FreePorts.udpPair();
        Map<String, String> here = Map.of(
                "192.0.2.1:1812", "127.0.0.1:" + port,
                "192.0.2.1:1813", "127.0.0.1:" + (port + 1),
                "192.0.2.11:1812", "127.0.0.1:" + homePort,
                "198.51.100.0/24", "127.0.0.1",
                "a-long-random-secret", FreeRadius.SECRET);
        Prerequisites.requireProgram("radclient", "freeradius-utils");
        Path config =
                save("aaa.properties", replace(FREERADIUS.blocks("properties").get(0), here));
        Path users = save(
                "users",
                FREERADIUS.blocks("users").get(0) + WIFI.blocks("users").get(0));
        Launched sample = Launched.server(
                FreePorts.next(), folder.resolve("sample-ear/data"), "--config", config, "--users", users);
        programs.add(sample);
        sample.awaitReady();

        checkLocalUser(port, replace(FREERADIUS.blocks("sh").get(1), here));
        checkProxying(port, homePort);
        checkPeap(port);
    }

    private void checkLocalUser(int port, String command) throws Exception {
        assertThat(Launched.run(folder, List.of("sh", "-c", command)))
                .contains("Framed-IP-Address = 203.0.113.7", "Aruba-User-Role = \"staff\"", "Interim-Interval = 600");
        assertThat(login(port, "dave@example.com")).startsWith("Access-Reject");
    }

    private static void checkProxying(int port, int homePort) throws Exception {
        DiameterNode home = DiameterNode.builder()
                .set("originHost", "radius.example.org")
                .set("originRealm", "example.org")
                .set("radiusListen", "auth://127.0.0.1:" + homePort)
                .set("radiusClient.proxy.address", "127.0.0.1")
                .set("radiusClient.proxy.secret", "another-long-secret")
                .handler(new HomeServer())
                .start();
        try (home) {
            assertThat(login(port, "erin@example.org")).contains("Reply-Message = \"Home of erin@example.org\"");
        }
    }

    private static List<String> login(int port, String user) throws Exception {
        return RadiusClients.radclient(
                port, "auth", "Message-Authenticator=0x00,User-Password=builder,User-Name=" + user);
    }

    private void checkPeap(int port) throws Exception {
        Prerequisites.requireProgram("eapol_test", "eapoltest");
        save("peap.conf", WIFI.blocks("supplicant").get(0));
        Launched device = start(replace(WIFI.blocks("sh").get(2), Map.of("1812", port)));

        assertThat(device.exitCode()).as(device.output()).isZero();
        assertThat(device.output())
                .contains("Attribute 81 (Tunnel-Private-Group-Id)", "MPPE keys OK: 1  mismatch: 0")
                .endsWith("SUCCESS\n");
    }

    /** There is no radio here, so this shows only that hostapd accepts the file. */
    @Test
    void hostapdStartsWithTheAccessPointsSettings() throws Exception {
        int port = FreePorts.udpPair();
        Map<String, ?> here = Map.of("wlan0", "none0", "192.0.2.1", "127.0.0.1", "1812", port, "1813", port + 1);
        save("hostapd.conf", "driver=none\n" + replace(WIFI.blocks("hostapd").get(0), here));

        start(Prerequisites.requireProgram("hostapd", "hostapd") + " hostapd.conf")
                .awaitOutput("AP-ENABLED");
    }
}
