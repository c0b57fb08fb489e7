package org.diameterjca.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.interop.Prerequisites;

/** A PostgreSQL of the test's own, on loopback. */
final class PostgreSql implements AutoCloseable {
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private final Path programs = findPrograms();
    private final Path folder = Files.createTempDirectory("postgresql");
    private final int port = FreePorts.next();

    PostgreSql() throws IOException, InterruptedException {
        if (ROOT) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        run("initdb", "--auth=trust", "--username=diameter", "--encoding=UTF8", "--no-locale", "--no-sync");
        start();
    }

    private static Path findPrograms() throws IOException {
        Path versions = Path.of("/usr/lib/postgresql");
        Prerequisites.requirePackage(Files.isDirectory(versions), "postgresql");
        try (Stream<Path> all = Files.list(versions)) {
            Optional<Path> programs = all.map(version -> version.resolve("bin"))
                    .filter(bin -> Files.exists(bin.resolve("initdb")))
                    .findFirst();
            Prerequisites.requirePackage(programs.isPresent(), "postgresql");
            return programs.orElseThrow();
        }
    }

    String url() {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=diameter";
    }

    /** A line for each row. */
    Stream<String> query(String sql) throws IOException, InterruptedException {
        String address = "postgresql://diameter@127.0.0.1:" + port + "/postgres";
        return Launched.run(folder, List.of(programs.resolve("psql").toString(), "-XAtc", sql, address))
                .lines();
    }

    void start() throws IOException, InterruptedException {
        run("pg_ctl", "start", "--log=" + folder.resolve("log"), "--options=-h 127.0.0.1 -k '' -p " + port);
    }

    /** As in a crash. */
    void stop() throws IOException, InterruptedException {
        run("pg_ctl", "stop", "--mode=immediate");
    }

    /** Sends a signal, such as STOP or CONT, to this server and to the processes that serve its connections. */
    void signal(String name) throws IOException, InterruptedException {
        long pid = Long.parseLong(
                Files.readAllLines(folder.resolve("data/postmaster.pid")).get(0));
        Launched.run(folder, List.of("sh", "-c", "kill -" + name + " " + pid));
        String children = ProcessHandle.of(pid)
                .orElseThrow()
                .children()
                .map(child -> " " + child.pid())
                .collect(Collectors.joining());
        // A child may end in between.
        Launched.run(folder, List.of("sh", "-c", "kill -" + name + children + " || true"));
    }

    /** It refuses to run as root. */
    private void run(String program, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(
                ROOT ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups") : List.of());
        command.addAll(List.of(programs.resolve(program).toString(), "--pgdata=" + folder.resolve("data")));
        command.addAll(List.of(arguments));
        Launched.run(folder, command);
    }

    @Override
    public void close() throws IOException, InterruptedException {
        stop();
        Launched.run(folder.getParent(), List.of("rm", "-r", folder.toString()));
    }
}
