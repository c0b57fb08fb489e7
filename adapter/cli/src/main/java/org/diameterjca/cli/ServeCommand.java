package org.diameterjca.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.embedded.DiameterNode;
import org.diameterjca.sample.users.Users;
import org.diameterjca.sample.users.UsersFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "serve",
        description = "Runs a node with no application server, until SIGTERM or Ctrl-C. It answers logins"
                + " as the sample does, unless --config is the only option.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {"2:Wrong arguments or files, or a port can't be opened"},
        footer = {
            "%nExamples:",
            "  diameter-cli serve --port 3868 --users users",
            "  diameter-cli serve --config node.properties"
        })
final class ServeCommand implements Callable<Integer> {

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "Listen on 127.0.0.1, over SCTP and TCP (default: 3868).")
    private @Nullable Integer port;

    @Option(names = "--users", paramLabel = "FILE", description = "A RADIUS users file (default: the sample's users).")
    private @Nullable Path users;

    @Option(names = "--config", paramLabel = "FILE", description = "The node's configuration file.")
    private @Nullable Path config;

    @CommandLine.Mixin
    private Output output = new Output();

    @Override
    public Integer call() throws UsersFileException, IOException, InterruptedException {
        boolean answersLogins = config == null || port != null || users != null;
        DiameterNode.Builder builder = settings(answersLogins).executor(DiameterCli.daemonThreads());
        if (answersLogins) {
            builder.nonBlockingHandler(new LoginService(Users.watch(users, builder.dictionary(), task -> {
                Thread thread = new Thread(task, "users-file");
                thread.setDaemon(true);
                return thread;
            })));
        }
        DiameterNode node = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(node::close));
        long pid = ProcessHandle.current().pid();
        output.result(
                () -> "ready pid=" + pid, () -> Json.object("ready", true, "pid", pid, "listen", node.listening()));
        new CountDownLatch(1).await();
        return 0;
    }

    private DiameterNode.Builder settings(boolean answersLogins) {
        // No beans need the other cores.
        DiameterNode.Builder builder = DiameterNode.builder()
                .set(
                        "ioThreads",
                        Integer.toString(Math.min(256, Runtime.getRuntime().availableProcessors())));
        if (answersLogins) {
            builder.set("originHost", "aaa.example.com")
                    .set("originRealm", "example.com")
                    .set("acceptPeers", "*.example.net");
            listenOn(3868, builder);
        }
        if (config != null) {
            builder.configFile(config);
        }
        if (port != null) {
            listenOn(
                    DiameterCli.option("--port", () -> ValueParsers.integer(String.valueOf(port), 0, 0xffff)), builder);
        }
        // It sends no records, and the settings may be those of a server, whose spool it must leave alone.
        return builder.set("spoolFolder", "");
    }

    private static void listenOn(int port, DiameterNode.Builder builder) {
        builder.set("listen", "sctp://127.0.0.1:" + port + " tcp://127.0.0.1:" + port);
    }
}
