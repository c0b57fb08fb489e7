package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.servers.Folders.MICRO_DESCRIPTORS;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.diameterjca.servers.beans.EndsBean;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;

/** Payara Micro with the sample and {@link EndsBean}, started as docs/how-to/cluster.md says, all on loopback. */
final class ClusterMember implements AutoCloseable {
    private static final String PASSWORD = "operator-of-the-test";

    final String host;
    final int port = FreePorts.next();

    private final int httpPort = FreePorts.next();
    private final Path folder = Folders.create("member");
    private final Path ends = Files.createFile(folder.resolve("ends.txt"));
    private final Launched server;

    /** One call of the bean. */
    record End(String session, String cause, boolean mayBeRepeat) {}

    /** With no ports for a grid, the sessions are in the database. */
    ClusterMember(int number, List<Integer> gridPorts, String database) throws IOException {
        host = "aaa" + number + ".example.com";
        Path config = Files.writeString(
                folder.resolve("cluster.properties"),
                descriptor("cluster.properties")
                        .replace("aaa1.example.com", host)
                        .replaceFirst(
                                "clusterCacheManager.*",
                                gridPorts.isEmpty() ? "sessionDataSource = jdbc/diameter" : "$0"));
        // Without this file Payara would look for members by multicast.
        assertThat(MICRO_DESCRIPTORS.resolve("hazelcast.xml")).isRegularFile();
        List<String> java = List.of(
                Launched.JAVA,
                "-Xmx768m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Dhazelcast.config=" + MICRO_DESCRIPTORS.resolve("hazelcast.xml"),
                "-Dgrid.address=127.0.0.1",
                "-Dgrid.port=" + (gridPorts.isEmpty() ? 0 : gridPorts.get(number - 1)),
                "-Dgrid.members="
                        + gridPorts.stream().map(each -> "127.0.0.1:" + each).collect(Collectors.joining(",")),
                "-Ddiameter.listen=tcp://127.0.0.1:" + port,
                "-Ddiameter.settings=",
                "-Ddiameter.configFile=" + config,
                "-Ddiameter.war=" + Folders.PROJECT.resolve("sample-ear/war/target/diameter-sample.war"),
                "-Dsample.database=" + database,
                "-Dtest.ends=" + ends);
        server = Launched.payaraMicro(
                java,
                folder,
                httpPort,
                postBoot(),
                gridPorts.isEmpty() ? new String[] {"--nohazelcast"} : new String[0]);
    }

    private static String descriptor(String name) throws IOException {
        return Files.readString(MICRO_DESCRIPTORS.resolve(name));
    }

    private Path postBoot() throws IOException {
        Path war = folder.resolve("ends.war");
        Wars.of("ends", EndsBean.class).as(ZipExporter.class).exportTo(war.toFile());
        Path password = Files.writeString(folder.resolve("password.txt"), "AS_ADMIN_USERPASSWORD=" + PASSWORD + "\n");
        return Files.writeString(
                folder.resolve("post-boot.txt"),
                "create-file-user --groups operator --passwordfile \"" + password + "\" operator\n"
                        + descriptor("database-postgresql.txt") + descriptor("post-boot.txt")
                        + "deploy --name ends \"" + war + "\"\n");
    }

    void awaitLog(String text) throws IOException {
        server.awaitOutput(text);
    }

    String log() throws IOException {
        return server.output();
    }

    HttpResponse<String> operate(String method, String route) {
        return Http.operate(method, httpPort, route, PASSWORD);
    }

    List<End> ends() throws IOException {
        return Files.readAllLines(ends).stream()
                .map(line -> line.split(" "))
                .map(words -> new End(words[0], words[1], Boolean.parseBoolean(words[2])))
                .toList();
    }

    void signal(String name) throws IOException, InterruptedException {
        server.signal(name);
    }

    /** SIGKILL. */
    void kill() {
        server.process().destroyForcibly();
        server.process().onExit().join();
    }

    @Override
    public void close() {
        server.close();
    }
}
