package org.diameterjca.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.ValueParsers;

/** Payara Micro as a child process. It ends with this one. */
final class Server implements AutoCloseable {
    private static final Duration LONGEST_START = Duration.ofMinutes(10);
    private static final int LOG_LINES_ON_FAILURE = 25;

    private final Setup setup;
    private final Process process;
    private final FileChannel lock;

    private Server(Setup setup, Process process, FileChannel lock) {
        this.setup = setup;
        this.process = process;
        this.lock = lock;
    }

    static Server start(Setup setup, boolean staysUp) throws IOException, DemoException {
        Files.createDirectories(setup.data());
        FileChannel lock =
                FileChannel.open(setup.data().resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (lock.tryLock() == null) {
            throw new DemoException("another server uses " + setup.data() + "; choose another folder with --data");
        }
        // Payara would keep the last run's deployments and settings.
        deleteTree(setup.data().resolve("payara"));
        EapFiles.makeIfAbsent(setup.data());
        Process process = new ProcessBuilder(command(setup, staysUp))
                .redirectErrorStream(true)
                .redirectOutput(setup.log().toFile())
                .start();
        Server server = new Server(setup, process, lock);
        Runtime.getRuntime().addShutdownHook(new Thread(server::stop));
        return server;
    }

    private static List<String> command(Setup setup, boolean staysUp) throws IOException {
        Path descriptors = setup.project().resolve("descriptors/payara-micro");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.add("@" + descriptors.resolve("jvm-options.txt"));
        if (!staysUp) {
            command.add("-XX:-AlwaysPreTouch"); // a few logins need little of the heap
        }
        command.addAll(EapFiles.jvmOptions(setup.data()));
        command.addAll(ValueParsers.list(System.getenv().getOrDefault("JAVA_OPTS", ""), option -> option));
        setup.properties().forEach((name, value) -> command.add("-D" + name + "=" + value));
        command.addAll(List.of(
                "-jar",
                setup.project()
                        .resolve("sample-ear/launcher/target/payara-micro.jar")
                        .toString()));
        command.addAll(List.of("--nohazelcast", "--disablephonehome", "--port", Integer.toString(setup.httpPort())));
        if (setup.usesPostgreSql()) {
            command.addAll(List.of(
                    "--addlibs",
                    setup.project()
                            .resolve("sample-ear/launcher/target/postgresql.jar")
                            .toString()));
        }
        command.addAll(List.of("--rootdir", setup.data().resolve("payara").toString()));
        command.addAll(List.of(
                "--logproperties", descriptors.resolve("logging.properties").toString()));
        command.addAll(List.of(
                "--prebootcommandfile", descriptors.resolve("pre-boot.txt").toString()));
        command.addAll(
                List.of("--postbootcommandfile", postBoot(setup, descriptors).toString()));
        return command;
    }

    /** The descriptor's commands, after one that makes the operator's login. */
    private static Path postBoot(Setup setup, Path descriptors) throws IOException {
        Path folder = Files.createDirectories(setup.data().resolve("payara"));
        Path password = Files.createTempFile(folder, "operator", ".txt"); // only its owner can read it
        Files.writeString(password, "AS_ADMIN_USERPASSWORD=" + setup.operatorPassword() + "\n");
        return Files.writeString(
                folder.resolve("post-boot.txt"),
                "create-file-user --groups operator --passwordfile \"" + password + "\" operator\n"
                        + Files.readString(descriptors.resolve(
                                setup.usesPostgreSql() ? "database-postgresql.txt" : "database-h2.txt"))
                        + Files.readString(descriptors.resolve("post-boot.txt")));
    }

    /** Payara says "ready" after a failed deployment too, so only the bean's own answer counts. */
    void awaitLogin() throws DemoException, IOException, InterruptedException {
        long deadline = System.nanoTime() + LONGEST_START.toNanos();
        while (!logText().contains(" ready in ")) {
            if (process.waitFor(100, TimeUnit.MILLISECONDS)) {
                throw failure("Payara Micro did not start: it ended with exit status " + process.exitValue());
            }
            if (System.nanoTime() > deadline) {
                throw failure("Payara Micro did not start in " + LONGEST_START.toMinutes() + " minutes");
            }
        }
        try (Nas nas = Nas.connect(setup, setup.usableListeners().get(0), message -> {})) {
            ResultCode result = nas.send(nas.login("alice@example.com", "wonderland")
                            .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                            .build())
                    .resultCode();
            if (!result.isSuccess()
                    && !result.isInformational()
                    && !result.equals(ResultCode.AUTHENTICATION_REJECTED)) {
                throw failure("a login was answered " + result);
            }
        } catch (DiameterException e) {
            throw failure("a login failed: " + e.getMessage());
        }
    }

    private DemoException failure(String what) throws IOException {
        List<String> lines = logText()
                .lines()
                .filter(line -> line.matches(".* (SEVERE|WARNING) .*|  \\S.*line [0-9]+.*"))
                .toList();
        return new DemoException(what + ". From " + setup.log() + ":\n"
                + lines.stream().limit(LOG_LINES_ON_FAILURE).collect(Collectors.joining("\n")));
    }

    private String logText() throws IOException {
        return new String(Files.readAllBytes(setup.log()), UTF_8);
    }

    long pid() {
        return process.pid();
    }

    int awaitExit() throws InterruptedException {
        return process.waitFor();
    }

    private void stop() {
        process.destroy();
        try {
            if (!process.waitFor(60, TimeUnit.SECONDS)) {
                process.destroyForcibly();
            }
        } catch (InterruptedException e) {
            process.destroyForcibly();
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() throws IOException {
        stop();
        deleteTree(setup.data().resolve("payara"));
        lock.close();
    }

    private static void deleteTree(Path folder) throws IOException {
        if (Files.exists(folder)) {
            try (Stream<Path> paths = Files.walk(folder)) {
                for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }
}
