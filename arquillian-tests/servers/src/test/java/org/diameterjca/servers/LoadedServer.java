package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.servers.Folders.MICRO_DESCRIPTORS;
import static org.diameterjca.servers.Folders.PROJECT;

import com.sun.tools.attach.AttachNotSupportedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import javax.management.JMException;
import org.diameterjca.servers.beans.AdminServlet;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** What the long runs put under load: Payara Micro with the sample, on a PostgreSQL of its own. */
final class LoadedServer implements AutoCloseable {
    static final String HOST = "aaa.example.com";

    /** A user whose sessions time out after {@link #BRIEF}. Alice's last for an hour. */
    static final String BRIEF_USER = "brief@example.com";

    static final Duration BRIEF = Duration.ofSeconds(10);

    /** A thread keeps the class loaders of the code that caused its start. By default Payara's idle for minutes. */
    private static final String SHORT_IDLE = """
        set configs.config.server-config.thread-pools.thread-pool.thread-pool-1.idle-thread-timeout-seconds=20
        set configs.config.server-config.thread-pools.thread-pool.thread-pool-1.min-thread-pool-size=0
        """;

    final int port;
    final Path folder = Folders.create("loaded");
    final PostgreSql database = new PostgreSql();

    private final int httpPort = FreePorts.next();
    private final Launched payara;
    private Jmx jmx;

    /** The settings are the text of its configFile. The environment's entries are like NAME=value. */
    LoadedServer(int port, String settings, String... environment) throws IOException, InterruptedException {
        this.port = port;
        List<String> java = new ArrayList<>(List.of("env"));
        java.addAll(List.of(environment));
        java.addAll(List.of(Server.JAVA_HOME + "/bin/java", "@" + MICRO_DESCRIPTORS.resolve("jvm-options.txt")));
        // jvm-options.txt makes the whole heap resident at once, so the process grows only by what lies outside it.
        java.addAll(List.of("-Xms512m", "-Xmx512m"));
        java.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:SoftRefLRUPolicyMSPerMB=0"));
        java.addAll(List.of(
                "-Djava.io.tmpdir=" + Files.createDirectory(temporaryFolder()),
                "-Ddiameter.listen=tcp://127.0.0.1:" + port,
                "-Ddiameter.settings=",
                "-Ddiameter.configFile=" + write("node.properties", settings),
                "-Ddiameter.war=" + PROJECT.resolve("sample-ear/war/target/diameter-sample.war"),
                "-Dsample.database=" + database.url(),
                "-Dsample.users="
                        + write("users", user("alice@example.com", 3600) + user(BRIEF_USER, BRIEF.toSeconds()))));
        String commands = SHORT_IDLE + "deploy \"" + export(Wars.of("admin", AdminServlet.class)) + "\"\n"
                + descriptor("database-postgresql.txt") + descriptor("post-boot.txt");
        payara = Launched.payaraMicro(java, folder, httpPort, write("post-boot.txt", commands), "--nohazelcast");
    }

    /** The settings for NAME.pem, NAME.key and ca.pem in a folder. */
    static String tls(Path folder, String name) {
        return "tlsCertificate = %1$s.pem\ntlsKey = %1$s.key\ntlsTrust = %2$s\n"
                .formatted(folder.resolve(name), folder.resolve("ca.pem"));
    }

    private static String user(String name, long seconds) {
        return name + " Cleartext-Password := \"wonderland\"\n\tSession-Timeout = " + seconds + "\n";
    }

    private static String descriptor(String name) throws IOException {
        return Files.readString(MICRO_DESCRIPTORS.resolve(name));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path export(WebArchive war) {
        Path file = folder.resolve(war.getName());
        war.as(ZipExporter.class).exportTo(file.toFile(), true);
        return file;
    }

    Path temporaryFolder() {
        return folder.resolve("tmp");
    }

    void awaitReady() throws IOException, AttachNotSupportedException {
        payara.awaitOutput(" ready in ");
        assertThat(log()).doesNotContainPattern("Boot Command .* failed");
        jmx = new Jmx(payara.process().pid());
    }

    String log() throws IOException {
        return payara.output();
    }

    /** Posts to a servlet of the tests' own, which must succeed. */
    String call(String path, String body) {
        return Http.call(httpPort, path, body);
    }

    void asadmin(String... command) {
        assertThat(call("/admin/admin", String.join("\n", command))).startsWith("SUCCESS");
    }

    void deploy(WebArchive war) {
        asadmin("deploy", export(war).toString());
    }

    /** Takes out the sample and the adapter. */
    void undeploy() {
        asadmin("undeploy", "diameter-sample");
        asadmin("undeploy", "--cascade=true", "diameter-ra");
    }

    /** With the commands that deployed both at the start. */
    void redeploy() throws IOException {
        undeploy();
        descriptor("post-boot.txt")
                .replace("${diameter.rar}", PROJECT + "/adapter/rar/target/diameter-ra.rar")
                .replace("${diameter.war}", PROJECT + "/sample-ear/war/target/diameter-sample.war")
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .filter(line -> !line.contains("http-listener")) // these commands come through it
                .forEach(line -> asadmin(words(line)));
    }

    private static String[] words(String line) {
        return Pattern.compile("\"[^\"]*\"|\\S+")
                .matcher(line)
                .results()
                .map(word -> word.group().replace("\"", ""))
                .toArray(String[]::new);
    }

    /** An attribute of the node in JMX. */
    Object get(String attribute) throws IOException, JMException {
        return jmx.get(HOST, attribute);
    }

    /** Its state, or CLOSED if the node doesn't list it. */
    String stateOf(String peer) throws IOException, JMException {
        return jmx.rows(HOST, "Peers").stream()
                .filter(row -> row.get("host").equals(peer))
                .map(row -> (String) row.get("state"))
                .findFirst()
                .orElse("CLOSED");
    }

    Footprint footprint() throws IOException, JMException {
        return Footprint.of(payara.process().pid(), jmx);
    }

    /**
     * Ends the load, and checks that the database has each of its acknowledged records once, and no other.
     *
     * @return see {@link SteadyLoad#finish}
     */
    Map<String, Long> finish(SteadyLoad load) throws IOException, InterruptedException {
        Map<String, Long> outcomes = load.finish();
        List<String> stored = database.query("SELECT session_id || ' ' || record_number FROM accounting_record"
                        + " WHERE origin_host = '" + load.host + "'")
                .sorted()
                .toList();
        assertThat(stored).isNotEmpty().isEqualTo(List.copyOf(new TreeSet<>(load.acknowledged)));
        return outcomes;
    }

    @Override
    public void close() throws IOException, InterruptedException {
        try (database;
                payara) {
            if (jmx != null) {
                jmx.close();
            }
        }
    }
}
