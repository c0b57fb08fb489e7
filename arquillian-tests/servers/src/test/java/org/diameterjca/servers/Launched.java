package org.diameterjca.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.diameterjca.servers.Folders.MICRO_DESCRIPTORS;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A program that runs beside the test, such as one of the project's commands. */
final class Launched implements AutoCloseable {
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Duration LONGEST = Duration.ofMinutes(8);

    /**
     * For the demo's server, whose 2 GiB take minutes to touch in a guest kernel. The heap is still touched at the
     * start: otherwise user-mode Linux needs a host mapping for each page, and exceeds vm.max_map_count.
     */
    private static final String QUICK_START = "-Xms512m -Xmx512m -XX:TieredStopAtLevel=1";

    private final Path log = Folders.create("launched").resolve("output.log");
    private final Process process;

    Launched(List<String> command, Object... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(command.stream(), Stream.of(arguments).map(String::valueOf))
                        .toList());
        builder.environment().putIfAbsent("JAVA_OPTS", QUICK_START);
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    }

    /** What sample-ear/demo runs once all is built. */
    static Launched demo(Object... arguments) throws IOException {
        return new Launched(java("sample-ear/launcher/target/diameter-demo.jar"), arguments);
    }

    /** The demo's server on free ports, with its files in {@code data}. */
    static Launched server(int port, Path data, Object... more) throws IOException {
        return demo(
                Stream.concat(Stream.of("--serve", "--port", port, "--http-port", 0, "--data", data), Stream.of(more))
                        .toArray());
    }

    /** Payara Micro with the adapter's descriptors. The first list ends with the JVM's options. */
    static Launched payaraMicro(List<String> java, Path folder, int httpPort, Path postBoot, String... options)
            throws IOException {
        Path built = Folders.PROJECT.resolve("sample-ear/launcher/target");
        List<String> command = new ArrayList<>(java);
        command.add("-Ddiameter.rar=" + Folders.PROJECT.resolve("adapter/rar/target/diameter-ra.rar"));
        command.addAll(List.of("-jar", built + "/payara-micro.jar", "--addlibs", built + "/postgresql.jar"));
        command.addAll(List.of("--port", Integer.toString(httpPort), "--rootdir", folder + "/payara"));
        command.addAll(List.of("--disablephonehome", "--logproperties", MICRO_DESCRIPTORS + "/logging.properties"));
        command.addAll(List.of("--prebootcommandfile", MICRO_DESCRIPTORS + "/pre-boot.txt"));
        command.addAll(List.of("--postbootcommandfile", postBoot.toString()));
        command.addAll(List.of(options));
        return new Launched(command);
    }

    static Launched cli(Object... arguments) throws IOException {
        return new Launched(java("adapter/cli/target/diameter-cli.jar"), arguments);
    }

    /** With a system property, like {@code name=value}. */
    static Launched cliWith(String property, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(java("adapter/cli/target/diameter-cli.jar"));
        command.add(1, "-D" + property);
        return new Launched(command, arguments);
    }

    private static List<String> java(String jar) {
        return List.of(
                JAVA,
                "-XX:TieredStopAtLevel=1",
                "-Dproject=" + Folders.PROJECT,
                "-jar",
                Folders.PROJECT.resolve(jar).toString());
    }

    /** Runs a program to its end, which must be a success. */
    static String run(Path folder, List<String> command) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    ProcessHandle process() {
        return process.toHandle();
    }

    String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }

    void awaitOutput(String text) throws IOException {
        await().atMost(LONGEST).until(() -> !process.isAlive() || output().contains(text));
        assertThat(output()).contains(text);
    }

    /** The server's process. */
    ProcessHandle awaitReady() throws IOException {
        Pattern ready = Pattern.compile("ready pid=(\\d+)\n");
        await().atMost(LONGEST)
                .until(() -> !process.isAlive() || ready.matcher(output()).find());
        Matcher line = ready.matcher(output());
        assertThat(line.find()).as(output()).isTrue();
        return ProcessHandle.of(Long.parseLong(line.group(1))).orElseThrow();
    }

    int exitCode() throws InterruptedException, IOException {
        assertThat(process.waitFor(LONGEST.toSeconds(), TimeUnit.SECONDS))
                .as(output())
                .isTrue();
        return process.exitValue();
    }

    /** Posts to, or gets from, a route of the running demo. */
    HttpResponse<String> operate(String method, String route) throws IOException {
        URI console = console();
        return Http.operate(
                method, console.getPort(), route, console.getUserInfo().split(":", -1)[1]);
    }

    /** The running demo's page, with the login that it has printed. */
    URI console() throws IOException {
        Matcher http = Pattern.compile("127.0.0.1:(\\d+)/ as operator, password (\\w+)")
                .matcher(output());
        assertThat(http.find()).isTrue();
        return URI.create("http://operator:" + http.group(2) + "@127.0.0.1:" + http.group(1) + "/");
    }

    /** By its name, like STOP. */
    void signal(String name) throws IOException, InterruptedException {
        run(log.getParent(), List.of("sh", "-c", "kill -" + name + " " + process.pid()));
    }

    boolean isAlive() {
        return process.isAlive();
    }

    /** For a script that passes no signal on to the server that it started. */
    void closeWithDescendants() {
        List<ProcessHandle> descendants = process.descendants().toList();
        descendants.forEach(ProcessHandle::destroy);
        close();
        descendants.forEach(descendant -> descendant.onExit().join());
    }

    /** SIGTERM. */
    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
