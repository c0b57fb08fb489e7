package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The demo and diameter-cli. */
class CommandsIT {
    @Test
    void theDemoShowsItsExchangesButNoPassword() throws Exception {
        try (Launched demo = Launched.demo()) {
            assertThat(demo.exitCode()).as(demo.output()).isZero();
            assertThat(demo.output())
                    .contains("AA-Request", "Abort-Session-Answer", "STOP_RECORD", "Every answer was right")
                    .doesNotContain("wonderland");
        }
    }

    @Test
    void theDemoNamesAMistakeInTheConfigurationBeforeItStartsAServer(@TempDir Path folder) throws Exception {
        try (Launched demo =
                Launched.demo("--config", Files.writeString(folder.resolve("node.properties"), "\nacceptPeer = *"))) {
            assertThat(demo.exitCode()).isEqualTo(1);
            assertThat(demo.output()).contains("node.properties line 2", "did you mean acceptPeers?");
        }
    }

    @Test
    void sendTellsTheOutcomeByItsExitCode(@TempDir Path folder) throws Exception {
        int port = FreePorts.next();
        String uri = "aaa://127.0.0.1:" + port + ";transport=tcp";
        Path users = Files.writeString(
                folder.resolve("users"),
                "bob@example.com Cleartext-Password := \"builder\"\n\tFilter-Id = \"staff\"\n");
        try (Launched server = Launched.cli("serve", "--port", port, "--users", users)) {
            long pid = server.awaitReady().pid();
            assertSend(0, "staff", uri, "AAR", "User-Name=bob@example.com", "User-Password=builder");
            assertSend(1, "4001", uri, "AAR", "User-Name=bob@example.com", "User-Password=guess");
            assertSend(2, "'User-Nmae' is not in the dictionary", uri, "AAR", "User-Nmae=bob");
            try (Jmx jmx = new Jmx(pid)) {
                assertThat(jmx.column("aaa.example.com", "Answers", "result")).containsExactly(2001, 4001);
                jmx.order("aaa.example.com", "disable", "nas.example.net");
                assertThat(jmx.column("aaa.example.com", "Peers", "state")).contains("DISABLED");
            }
        }
        assertSend(3, "No connected peer", uri, "AAR", "User-Name=bob@example.com");
    }

    private static void assertSend(int exitCode, String text, String... arguments) throws Exception {
        try (Launched send = Launched.cli(
                Stream.concat(Stream.of("send"), Stream.of(arguments)).toArray())) {
            assertThat(send.exitCode()).as(send.output()).isEqualTo(exitCode);
            assertThat(send.output()).contains(text).doesNotContain("builder");
        }
    }
}
