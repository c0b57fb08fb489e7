package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the commands of docs/tutorials/try-the-sample.md, on a free port. */
@Tag("slow")
class TutorialIT {
    private final int port = FreePorts.next();

    private String run(String commands, int exitCode) throws Exception {
        String script = "cd '" + Folders.PROJECT + "'\n" + commands.replace("3868", Integer.toString(port));
        try (Launched shell = new Launched(List.of("bash", "-ec", script))) {
            assertThat(shell.exitCode()).as(shell.output()).isEqualTo(exitCode);
            return shell.output();
        }
    }

    @Test
    void eachStepShowsWhatThePageSays() throws Exception {
        List<String> steps = Pattern.compile("(?s)```sh\n(.*?)```")
                .matcher(Files.readString(Folders.PROJECT.resolve("docs/tutorials/try-the-sample.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(steps).hasSize(4).startsWith("sample-ear/demo --serve --port 3868\n");

        try (Launched server = Launched.server(port, Folders.create("tutorial"))) {
            server.awaitReady();
            assertThat(run(steps.get(1), 0)).contains("2001");
            assertThat(server.operate("GET", "/sessions?search=").body()).contains("alice@example.com");

            // A probe under the same name is no restart of that NAS, so the STR below still finds the session.
            run("java -jar adapter/cli/target/diameter-cli.jar ping 127.0.0.1:3868 --count 1", 0);
            assertThat(run(steps.get(2), 1)).contains("4001");
            assertThat(server.operate("GET", "/logins").body()).contains("wrong password");

            run(steps.get(3), 0);
            assertThat(server.operate("GET", "/sessions?search=").body()).isEqualToIgnoringWhitespace("[]");
            assertThat(server.operate("GET", "/usage?user=alice@example.com").body())
                    .contains("1500000");
        }
    }
}
