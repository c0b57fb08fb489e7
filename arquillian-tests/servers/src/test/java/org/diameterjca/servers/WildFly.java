package org.diameterjca.servers;

import java.nio.file.Path;

/** A copy of the distribution's folder "standalone". */
public final class WildFly extends Server {
    private final int managementPort = FreePorts.next();

    @Override
    void setUp() throws Exception {
        String base = "-Djboss.server.base.dir=" + copyTree(home().resolve("standalone"), "standalone");
        String tools = "JAVA_OPTS=-XX:TieredStopAtLevel=1 " + base;
        run(script("jboss-cli.sh", tools), "--file=" + DESCRIPTORS.resolve("setup.cli"));
        run(
                script("add-user.sh"),
                "-sc",
                "standalone/configuration",
                "-a",
                "-u",
                "operator",
                "-p",
                OPERATOR_PASSWORD,
                "-g",
                "operator");
        launch(
                script("standalone.sh", "JAVA_OPTS=" + String.join(" ", jvmOptions())),
                base,
                "-Djboss.http.port=" + FreePorts.HTTP,
                "-Djboss.https.port=0",
                "-Djboss.management.http.port=" + managementPort);
        awaitLog(0, "WFLYSRV0025", "WFLYSRV0026"); // started; started with errors
    }

    @Override
    void addAdapter(Adapter adapter) throws Exception {
        cli("--file=" + write(adapter.name + ".cli", adapter.descriptor("wildfly/adapter.cli")));
    }

    @Override
    void addApplication(Path archive) throws Exception {
        if (archive.endsWith("monitored.war")) {
            cli("--file=" + DESCRIPTORS.resolve("monitoring.cli"));
        }
        cli("deploy " + archive.getFileName());
    }

    @Override
    void removeApplication(Path archive) throws Exception {
        cli("undeploy " + archive.getFileName());
    }

    private void cli(String command) throws Exception {
        run(
                script("jboss-cli.sh", "JAVA_OPTS=-XX:TieredStopAtLevel=1"),
                "--connect",
                "--controller=127.0.0.1:" + managementPort,
                "--timeout=60000",
                command);
    }
}
