package org.diameterjca.demo;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.URI;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.draft14.config.DraftSettings;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.runtime.StandardPlugins;
import org.jspecify.annotations.Nullable;

/**
 * Everything about one run of the server.
 *
 * @param node the configuration that the adapter will have
 * @param nasHost a name under which the adapter admits the demo's NAS
 * @param properties the system properties that the descriptors and the sample read
 */
record Setup(
        Path project,
        Path data,
        int httpPort,
        String operatorPassword,
        NodeConfig node,
        String nasHost,
        Map<String, String> properties) {

    static final String SECRET = "testing123";

    /** The value of --users that names no file. */
    static final Path USERS_IN_DATABASE = Path.of("database");

    static Setup of(
            Path project,
            Path data,
            String listen,
            int httpPort,
            @Nullable Integer radiusPort,
            @Nullable Integer draftPort,
            @Nullable Path users,
            @Nullable Path config,
            @Nullable String database)
            throws ConfigException, DemoException {
        if (database != null && !database.startsWith("jdbc:postgresql:")) {
            throw new DemoException("--database takes a URL like jdbc:postgresql://host/db?user=name");
        }
        if (data.toString().contains(";")) {
            throw new DemoException(
                    "H2 can't keep its file in a folder with ';' in its path; choose another with --data");
        }
        // As in descriptors/payara-micro/post-boot.txt
        ConfigSource source = StandardPlugins.settings()
                .addInline("originHost=aaa.example.com originRealm=example.com acceptPeers=*.example.net", "the sample")
                .set("listen", listen, "--port")
                .addInline(radiusSettings(radiusPort), "--radius-port")
                .addInline(draftSettings(draftPort), "--draft-port");
        NodeConfig node = (config == null ? source : source.addFile(config)).parse();

        boolean admitted = node.get(PeerSettings.ACCEPT_PEERS).stream()
                .anyMatch(pattern -> pattern.matches("demo-nas.example.net"));
        String nasHost = admitted ? "demo-nas.example.net" : "demo-" + randomText() + ".example.net";
        Map<String, String> properties = Map.of(
                "diameter.listen",
                listen,
                "diameter.settings",
                (radiusSettings(radiusPort)
                                + draftSettings(draftPort)
                                + (admitted ? "" : " peer.demo-nas.host=" + nasHost))
                        .strip(),
                "diameter.configFile",
                config == null ? "" : config.toAbsolutePath().toString(),
                "diameter.rar",
                project.resolve("adapter/rar/target/diameter-ra.rar").toString(),
                "diameter.war",
                project.resolve("sample-ear/war/target/diameter-sample.war").toString(),
                "sample.data",
                data.toString(),
                "sample.database",
                Objects.requireNonNullElse(database, ""),
                "sample.users",
                users == null ? "" : (users.equals(USERS_IN_DATABASE) ? users : users.toAbsolutePath()).toString());
        Setup setup = new Setup(project, data, httpPort, randomText(), node, nasHost, properties);
        setup.checkPorts();
        return setup;
    }

    /** With sessions in the database, a lease whose session is unknown has no user, and need not wait long. */
    Setup withSessions(String store, List<String> pools) throws DemoException {
        Map<String, String> more = new HashMap<>(properties);
        more.put("sample.pools", String.join(" ", pools));
        if (store.equalsIgnoreCase("database")) {
            more.merge(
                    "diameter.settings",
                    "sessionDataSource=jdbc/diameter",
                    (others, own) -> (others + " " + own).strip());
            more.put("sample.leaseGrace", "10");
        } else if (!store.equalsIgnoreCase("memory")) {
            throw new DemoException("--sessions takes memory or database");
        }
        return new Setup(project, data, httpPort, operatorPassword, node, nasHost, more);
    }

    private static String radiusSettings(@Nullable Integer port) throws DemoException {
        if (port == null) {
            return "";
        }
        if (port < 1 || port > 65_534) {
            throw new DemoException("--radius-port takes a port from 1 to 65534; accounting has the next");
        }
        return "radiusListen=auth://127.0.0.1:" + port + " acct://127.0.0.1:" + (port + 1)
                + " radiusClient.demo.address=127.0.0.0/8 radiusClient.demo.secret=" + SECRET;
    }

    private static String draftSettings(@Nullable Integer port) throws DemoException {
        if (port == null) {
            return "";
        }
        if (port < 1 || port > 65_535) {
            throw new DemoException("--draft-port takes a port from 1 to 65535");
        }
        return " draftListen=" + onLoopback(port) + " draftKeys=demo draftKey.demo.secret=" + SECRET;
    }

    static String onLoopback(int port) {
        return "sctp://127.0.0.1:" + port + " tcp://127.0.0.1:" + port;
    }

    private void checkPorts() throws DemoException {
        for (RadiusConfig.Port port : node.get(RadiusSettings.RADIUS).ports()) {
            try {
                new DatagramSocket(port.address()).close();
            } catch (IOException e) {
                throw new DemoException("can't listen on " + port + "; choose another port with --radius-port");
            }
        }
        if (usableListeners().isEmpty()) {
            throw new DemoException("the configuration has no listen address that works on this machine");
        }
        if (!Ports.isFree(httpPort)) {
            throw new DemoException("can't listen on port " + httpPort + "; choose another with --http-port");
        }
        checkFree(node.get(TransportSettings.LISTEN), "--port");
        checkFree(node.get(DraftSettings.LISTEN), "--draft-port");
    }

    private static void checkFree(List<ListenAddress> addresses, String option) throws DemoException {
        for (ListenAddress address : addresses) {
            if (!address.sctp() && address.hosts().equals(List.of("127.0.0.1")) && !Ports.isFree(address.port())) {
                throw new DemoException("can't listen on port " + address.port() + "; choose another with " + option);
            }
        }
    }

    List<ListenAddress> usableListeners() {
        return usable(node.get(TransportSettings.LISTEN));
    }

    List<ListenAddress> usableDraftListeners() {
        return usable(node.get(DraftSettings.LISTEN));
    }

    private static List<ListenAddress> usable(List<ListenAddress> addresses) {
        return addresses.stream()
                .filter(address -> !address.sctp() || Ports.hasSctp())
                .toList();
    }

    boolean usesPostgreSql() {
        return !properties.getOrDefault("sample.database", "").isEmpty();
    }

    Path log() {
        return data.resolve("server.log");
    }

    URI http() {
        return URI.create("http://127.0.0.1:" + httpPort + "/");
    }

    private static String randomText() {
        byte[] octets = new byte[12];
        new SecureRandom().nextBytes(octets);
        return HexFormat.of().formatHex(octets);
    }
}
