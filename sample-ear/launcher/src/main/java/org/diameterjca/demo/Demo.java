package org.diameterjca.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.logging.Logger;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.sample.users.UsersFile;
import org.diameterjca.sample.users.UsersFileException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The entry point. */
@CommandLine.Command(
        name = "sample-ear/demo",
        description =
                "Starts Payara Micro with the Diameter adapter and the sample, plays a NAS against it, and stops.",
        sortOptions = false)
public final class Demo implements Callable<Integer> {
    /** Held, because a logger that is collected forgets its level. */
    private static final Logger STACK_LOG = Logger.getLogger("org.diameterjca");

    @Option(names = "--serve", description = "Leave the server running on loopback, until SIGTERM or Ctrl-C.")
    private boolean serve;

    @Option(
            names = "--port",
            paramLabel = "PORT",
            description = "The Diameter port (default: 3868 with --serve, else a free port).")
    private @Nullable Integer port;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The HTTP port (default: 8080 with --serve, else a free port).")
    private @Nullable Integer httpPort;

    @Option(
            names = "--radius-port",
            paramLabel = "PORT",
            description = "The RADIUS port, with accounting on the next port and the secret " + Setup.SECRET
                    + " (default: off).")
    private @Nullable Integer radiusPort;

    @Option(
            names = "--draft-port",
            paramLabel = "PORT",
            description = "The port of the draft-14 dialect, with the secret " + Setup.SECRET
                    + " as key id 1 (default: off).")
    private @Nullable Integer draftPort;

    @Option(
            names = "--sctp",
            description = "Use SCTP alone, multi-homed. Where this kernel has none, the tour runs in a guest kernel.")
    private boolean sctp;

    @Option(
            names = "--users",
            paramLabel = "FILE",
            description = "A RADIUS users file in place of the sample's, or 'database' for FreeRADIUS's tables.")
    private @Nullable Path users;

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "The adapter's configuration file. Its settings override --port.")
    private @Nullable Path config;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for the server's database and log (default: sample-ear/data).")
    private @Nullable Path data;

    @Option(
            names = "--database",
            paramLabel = "URL",
            description =
                    "A PostgreSQL URL, like jdbc:postgresql://host/db?user=name (default: an H2 file in" + " --data).")
    private @Nullable String database;

    @Option(
            names = "--sessions",
            paramLabel = "STORE",
            description = "Where to keep sessions: memory (the default) or database.")
    private String sessions = "memory";

    @Option(
            names = "--pool",
            paramLabel = "NAME=RANGE",
            description = "Addresses for a Pool-Name, like main=192.0.2.0/24 or main=2001:db8::/48/64.")
    private List<String> pools = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    @SuppressWarnings("UnusedVariable") // picocli reads it
    private boolean help;

    private Demo() {}

    /** The system property {@code project} names the checkout. */
    public static void main(String[] args) {
        STACK_LOG.setLevel(java.util.logging.Level.OFF);
        System.exit(new CommandLine(new Demo()).execute(args));
    }

    @Override
    public Integer call() throws InterruptedException {
        try {
            return run();
        } catch (DemoException | ConfigException | UsersFileException | IOException e) {
            System.err.println("demo: " + e.getMessage());
            return 1;
        }
    }

    private int run() throws DemoException, ConfigException, UsersFileException, IOException, InterruptedException {
        Path project = Path.of(System.getProperty("project", ".")).toAbsolutePath();
        // The demo alone keeps nothing, and can run beside a server.
        Path folder = data != null
                ? data
                : serve
                        ? project.resolve("sample-ear/data")
                        : Files.createTempDirectory(project.resolve("sample-ear/launcher/target"), "run");
        Setup setup = Setup.of(
                        project,
                        folder.toAbsolutePath(),
                        listen(port(port, 3868)),
                        httpPort(),
                        radiusPort,
                        draftPort,
                        users,
                        config,
                        database)
                .withSessions(sessions, pools);
        if (users != null && !users.equals(Setup.USERS_IN_DATABASE)) {
            UsersFile.read(users, setup.node().dictionary())
                    .warnings()
                    .forEach(warning -> System.err.println("demo: " + warning));
        }

        System.out.println("Starting Payara Micro with the adapter and the sample; its log is " + setup.log());
        try (Server server = Server.start(setup, serve)) {
            server.awaitLogin();
            if (!serve) {
                return new Tour(setup, System.out).run() ? 0 : 1;
            }
            System.out.println("Diameter  " + setup.node().originHost() + " on " + setup.usableListeners());
            if (!setup.usableDraftListeners().isEmpty()) {
                System.out.println("Draft-14  on " + setup.usableDraftListeners());
            }
            if (!setup.node().get(RadiusSettings.RADIUS).ports().isEmpty()) {
                System.out.println("RADIUS    on "
                        + setup.node().get(RadiusSettings.RADIUS).ports());
            }
            System.out.println("EAP        with the certificates in " + EapFiles.folderIn(setup.data()));
            System.out.println("HTTP       " + setup.http() + " as operator, password " + setup.operatorPassword());
            System.out.println("ready pid=" + server.pid());
            return server.awaitExit();
        }
    }

    private String listen(int number) throws DemoException {
        if (sctp && !Ports.hasSctp()) {
            throw new DemoException("this machine has no SCTP: install libsctp1, and run 'modprobe sctp'"
                    + (serve ? ". A server in the guest kernel could not be reached from here" : ""));
        }
        return sctp ? "sctp://127.0.0.1,127.0.0.2:" + number : Setup.onLoopback(number);
    }

    /** Without --http-port any port will do, so a second server takes a free one. */
    private int httpPort() throws IOException {
        return httpPort == null && !Ports.isFree(8080) ? Ports.freePort() : port(httpPort, 8080);
    }

    private int port(@Nullable Integer given, int usual) throws IOException {
        if (given != null && given != 0) {
            return given;
        }
        return serve && given == null ? usual : Ports.freePort();
    }
}
