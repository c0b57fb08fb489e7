package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.client.container.LifecycleException;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;

/**
 * An application server on loopback, set up as its page in the manual says: by its own commands and the files in
 * descriptors/. The vendors' Arquillian containers deploy archives only, and would leave those files untested.
 */
abstract class Server implements DeployableContainer<Server.NoSettings> {
    static final String NAME = System.getProperty("server", "payara-micro");
    static final String OPERATOR_PASSWORD = UUID.randomUUID().toString();
    static final String SAMPLE_WAR = "diameter-sample.war";

    /** The server's jar or zip file. */
    static final Path DISTRIBUTION = Folders.PROJECT.resolve(
            System.getProperty("server.distribution", "sample-ear/launcher/target/payara-micro.jar"));

    static final Path DESCRIPTORS = Folders.PROJECT.resolve("descriptors").resolve(NAME);
    static final String JAVA_HOME = System.getProperty("server.jdk", System.getProperty("java.home"));

    /** This run's own files. */
    Path folder;

    private Launched process;

    private static Server latest;

    /** All comes from system properties. */
    public static final class NoSettings implements ContainerConfiguration {
        @Override
        public void validate() {}
    }

    /** The one that the running test class has. */
    static Server latest() {
        return latest;
    }

    abstract void setUp() throws Exception;

    abstract void addAdapter(Adapter adapter) throws Exception;

    abstract void addApplication(Path archive) throws Exception;

    abstract void removeApplication(Path archive) throws Exception;

    @Override
    public final void start() throws LifecycleException {
        latest = this;
        folder = Folders.create(NAME);
        try {
            setUp();
        } catch (Exception e) {
            throw new LifecycleException(NAME + " did not start; see " + folder, e);
        }
    }

    @Override
    public final ProtocolMetaData deploy(Archive<?> archive) throws DeploymentException {
        Path file = folder.resolve(archive.getName());
        archive.as(ZipExporter.class).exportTo(file.toFile(), true);
        try {
            if (archive.getName().endsWith(".rar")) {
                addAdapter(Adapter.of(file));
            } else {
                addApplication(file);
            }
        } catch (Exception e) {
            throw new DeploymentException(file + " was not deployed", e);
        }
        return new ProtocolMetaData();
    }

    /** Only tests of an EAR look at what follows. The rest ends with the server. */
    @Override
    public final void undeploy(Archive<?> archive) throws DeploymentException {
        try {
            if (archive.getName().endsWith(".ear")) {
                removeApplication(folder.resolve(archive.getName()));
            }
        } catch (Exception e) {
            throw new DeploymentException(archive.getName() + " was not undeployed", e);
        }
    }

    @Override
    public final void stop() {
        if (process != null) {
            process.closeWithDescendants();
        }
    }

    @Override
    public final Class<NoSettings> getConfigurationClass() {
        return NoSettings.class;
    }

    @Override
    public final ProtocolDescription getDefaultProtocol() {
        return new ProtocolDescription("Local");
    }

    final List<String> jvmOptions() {
        List<String> options = new ArrayList<>(List.of("-Xmx768m", "-XX:TieredStopAtLevel=1"));
        for (Adapter adapter : Adapter.values()) {
            options.addAll(adapter.options(folder));
        }
        return options;
    }

    /** The folder in the distribution's zip file. */
    static Path home() throws IOException, InterruptedException {
        Path unpacked = Path.of(DISTRIBUTION + ".unpacked");
        if (Files.notExists(unpacked)) {
            Path partial = Files.createTempDirectory(DISTRIBUTION.getParent(), "unpacking");
            Launched.run(partial, List.of(JAVA_HOME + "/bin/jar", "xf", DISTRIBUTION.toString()));
            Files.move(partial, unpacked);
        }
        try (Stream<Path> children = Files.list(unpacked)) {
            return children.filter(child -> Files.isDirectory(child.resolve("bin")))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** One of the server's scripts, with environment variables. */
    static List<String> script(String name, String... variables) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of("env", "JAVA_HOME=" + JAVA_HOME));
        command.addAll(List.of(variables));
        command.addAll(List.of("sh", home().resolve("bin").resolve(name).toString()));
        return command;
    }

    /** Runs a command in this run's folder. */
    final String run(List<String> command, Object... arguments) throws IOException, InterruptedException {
        return Launched.run(
                folder,
                Stream.concat(command.stream(), Stream.of(arguments).map(String::valueOf))
                        .toList());
    }

    final void launch(List<String> command, Object... arguments) throws IOException {
        process = new Launched(command, arguments);
        Runtime.getRuntime().addShutdownHook(new Thread(process::closeWithDescendants));
    }

    final String log() throws IOException {
        return process.output();
    }

    /** The process that was launched, which for Payara Micro is the server's JVM. */
    long pid() {
        return process.process().pid();
    }

    /** Waits for either pattern in the server's output, from an offset on. */
    final void awaitLog(int offset, String success, String failure) throws IOException {
        Pattern either = Pattern.compile(success + "|" + failure);
        await().atMost(Duration.ofMinutes(5))
                .until(() -> !process.isAlive() || either.matcher(log()).find(offset));
        assertThat(log().substring(offset)).containsPattern(success).doesNotContainPattern(failure);
    }

    final Path write(String file, String text) throws IOException {
        Files.createDirectories(folder.resolve(file).getParent());
        return Files.writeString(folder.resolve(file), text);
    }

    final Path copyTree(Path source, String target) throws IOException, InterruptedException {
        Files.createDirectories(folder.resolve(target).getParent());
        run(List.of("cp", "-R"), source, target);
        return folder.resolve(target);
    }

    /** Taken out of the second adapter. */
    final Path apiJar() throws IOException {
        try (FileSystem rar = FileSystems.newFileSystem(folder.resolve(Adapter.SECOND.name + ".rar"));
                DirectoryStream<Path> jars = Files.newDirectoryStream(rar.getPath("/"), "diameter-api-*.jar")) {
            return Files.copy(jars.iterator().next(), folder.resolve("diameter-api.jar"));
        }
    }

    /** Without its extension. */
    static String nameOf(Path archive) {
        return archive.getFileName().toString().replaceFirst("\\.\\w+$", "");
    }
}
