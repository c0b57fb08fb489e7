package org.diameterjca.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.diameterjca.cli.notation.Json;
import org.diameterjca.core.Node;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.StandardPlugins;
import org.diameterjca.sample.users.Users;
import org.diameterjca.sample.users.UsersFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "serve",
        description = "Runs a node with no application server, until SIGTERM or Ctrl-C. It answers logins as the sample"
                + " does, unless --config is all it is given.",
        exitCodeListHeading = Exit.HEADING,
        exitCodeList = {"2:Wrong arguments or files, or a port can't be opened"},
        footer = {
            "%nExamples:",
            "  diameter-cli serve --port 3868 --users users",
            "  diameter-cli serve --config node.properties"
        })
final class ServeCommand implements Callable<Integer> {

    @Option(names = "--port", paramLabel = "PORT", description = "Listen on 127.0.0.1, over SCTP and TCP (3868).")
    private @Nullable Integer port;

    @Option(names = "--users", paramLabel = "FILE", description = "A RADIUS users file (the sample's).")
    private @Nullable Path users;

    @Option(names = "--config", paramLabel = "FILE", description = "The node's properties.")
    private @Nullable Path config;

    @CommandLine.Mixin
    private Output output = new Output();

    @Override
    public Integer call() throws ConfigException, UsersFileException, IOException, InterruptedException {
        boolean answersLogins = config == null || port != null || users != null;
        LiveConfig settings = new LiveConfig(() -> settings(answersLogins));
        Users known = Users.watch(users, settings.initial().dictionary(), task -> {
            Thread thread = new Thread(task, "users-file");
            thread.setDaemon(true);
            return thread;
        });
        NodeRuntime runtime = NodeRuntime.start(
                settings,
                DiameterCli.daemonThreads(),
                answersLogins ? NodeRuntime.Host.SERVER_TOOL : NodeRuntime.Host.AGENT_TOOL,
                answersLogins ? new LoginService(known).bindings() : List.of());
        Node node = runtime.node();
        Runtime.getRuntime().addShutdownHook(new Thread(runtime::close));
        long pid = ProcessHandle.current().pid();
        output.result(
                () -> "ready pid=" + pid, () -> Json.object("ready", true, "pid", pid, "listen", node.listening()));
        new CountDownLatch(1).await();
        return 0;
    }

    private ConfigSource settings(boolean answersLogins) {
        // No beans need the other cores.
        ConfigSource source = StandardPlugins.settings()
                .set(
                        "ioThreads",
                        Integer.toString(Math.min(256, Runtime.getRuntime().availableProcessors())),
                        "default");
        if (answersLogins) {
            source.addInline("originHost=aaa.example.com originRealm=example.com acceptPeers=*.example.net", "default");
            listenOn(3868, source);
        }
        if (config != null) {
            source.addFile(config);
        }
        if (port != null) {
            listenOn(port, source);
        }
        return source;
    }

    private static void listenOn(int port, ConfigSource source) {
        source.set("listen", "sctp://127.0.0.1:" + port + " tcp://127.0.0.1:" + port, "--port");
    }
}
