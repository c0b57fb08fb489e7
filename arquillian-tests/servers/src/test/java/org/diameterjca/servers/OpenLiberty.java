package org.diameterjca.servers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** A server in a user folder of its own. It reads each file that appears in configDropins/overrides. */
public final class OpenLiberty extends Server {
    private static final String SERVER = "servers/defaultServer/";
    private static final String DROP_INS = SERVER + "configDropins/overrides/";

    /** An adapter or an application that could not be installed, started or found. */
    private static final String FAILED = "J2CA7002E|CWWKZ00(02E|04E|12I|14W)";

    @Override
    void setUp() throws Exception {
        write(SERVER + "server.xml", Files.readString(DESCRIPTORS.resolve("server.xml")));
        write(SERVER + "jvm.options", String.join("\n", jvmOptions()) + "\n-Dhttp.port=" + FreePorts.HTTP + "\n");
        write(SERVER + "bootstrap.properties", "com.ibm.ws.logging.console.log.level=INFO\n");
        write(DROP_INS + "users.xml", """
            <server><basicRegistry>
              <user name="operator" password="%s"/>
              <group name="operator"><member name="operator"/></group>
            </basicRegistry></server>
            """.formatted(OPERATOR_PASSWORD));
        Files.copy(Wars.LIBRARIES.resolveSibling("h2.jar"), folder.resolve(SERVER + "h2.jar"));
        Files.createDirectories(folder.resolve(SERVER + "apps"));
        launch(script("server", "WLP_USER_DIR=" + folder), "run");
        awaitLog(0, "CWWKF0011I", FAILED); // ready
    }

    @Override
    void addAdapter(Adapter adapter) throws IOException {
        add(folder.resolve(adapter.name + ".rar"), adapter.descriptor("open-liberty/adapter.xml"), "J2CA7001I");
    }

    @Override
    void addApplication(Path archive) throws IOException {
        String config = switch (archive.getFileName().toString()) {
            case SAMPLE_WAR -> Files.readString(DESCRIPTORS.resolve("sample-war.xml"));
            case "diameter-sample.ear" -> Files.readString(DESCRIPTORS.resolve("sample-ear.xml"));
            default -> Wars.libertyConfig(archive);
        };
        if (archive.endsWith("monitored.war")) {
            int offset = log().length();
            Files.copy(DESCRIPTORS.resolve("monitoring.xml"), folder.resolve(DROP_INS + "monitoring.xml"));
            awaitLog(offset, "CWWKF0008I", FAILED); // features updated
        }
        if (Files.exists(folder.resolve(DROP_INS + "monitoring.xml"))) {
            config = config.replace("<classloader ", "<classloader apiTypeVisibility=\"+third-party\" ");
        }
        add(archive, config, "CWWKZ0001I");
    }

    private void add(Path archive, String config, String started) throws IOException {
        int offset = log().length();
        Files.copy(
                archive,
                folder.resolve(SERVER + "apps").resolve(archive.getFileName()),
                StandardCopyOption.REPLACE_EXISTING);
        Files.move(write("next.xml", config), dropIn(archive));
        awaitLog(offset, started + ".* " + nameOf(archive) + " ", FAILED);
    }

    @Override
    void removeApplication(Path archive) throws IOException {
        int offset = log().length();
        Files.delete(dropIn(archive));
        awaitLog(offset, "CWWKZ0009I", FAILED); // stopped
        awaitLog(offset, "CWWKG0017I", FAILED); // configuration updated
    }

    private Path dropIn(Path archive) {
        return folder.resolve(DROP_INS + archive.getFileName() + ".xml");
    }
}
