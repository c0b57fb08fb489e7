package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.servers.beans.AuditingBean;
import org.jboss.shrinkwrap.api.exporter.ZipExporter;
import org.junit.jupiter.api.Test;

/** Secure proxying up to a bean in Payara Micro, and its evidence on to diameter-cli. */
class SecureBeanIT {
    private static final String NAS = "test-nas.example.net";
    private static final String HOME = "aaa.example.com";

    private final TestKeys keys = TestKeys.shared();
    private final Path folder = Folders.create("secure");
    private final Path evidence = folder.resolve("evidence.pem");

    private Launched payara(int port) throws IOException {
        Path war = folder.resolve("audit.war");
        Wars.of("audit", AuditingBean.class).as(ZipExporter.class).exportTo(war.toFile());
        Path config = Files.writeString(
                folder.resolve("node.properties"),
                "secureRealm.visited.realm=example.net" + keys.settings(HOME).replace(" secure", "\nsecure"));
        List<String> java = List.of(
                Launched.JAVA,
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-Ddiameter.listen=tcp://127.0.0.1:" + port,
                "-Ddiameter.settings=shutdownTimeout=1s",
                "-Ddiameter.configFile=" + config,
                "-Ddiameter.war=" + war,
                "-Dtest.evidence=" + evidence);
        Path postBoot = Folders.MICRO_DESCRIPTORS.resolve("post-boot.txt");
        return Launched.payaraMicro(java, folder, FreePorts.next(), postBoot, "--nohazelcast");
    }

    @Test
    void aBeanGetsThePasswordAndKeepsEvidenceThatTheToolVerifies() throws Exception {
        int port = FreePorts.next();
        try (Launched server = payara(port)) {
            server.awaitOutput(" ready in ");
            try (TestNas unsigned = new TestNas(port)) {
                assertThat(unsigned.resultOf(TestNas.login("alice").build()))
                        .as(server.output())
                        .isEqualTo(5005);
            }
            try (TestNas nas = new TestNas(
                    port,
                    "secureRealm.home.realm=example.com secureRealm.home.servers=" + HOME + " secureKnownCertificates="
                            + keys.certificate(HOME, TestKeys.Kind.P256) + keys.settings(NAS))) {
                Answer login = nas.ask(TestNas.login("alice").build());

                assertThat(login.isSuccess()).isTrue();
                assertThat(login.get(Avps.REPLY_MESSAGE)).isEqualTo(NAS);
                assertThat(login.signatures().orElseThrow().signers()).containsExactly(HOME);
                assertThat(nas.resultOf(TestNas.record("s", 1)
                                .add(Avps.ACCOUNTING_INPUT_OCTETS, 4711L)
                                .build()))
                        .isEqualTo(2001);
            }
        }
        try (Launched verify = Launched.cli("verify", evidence, "--trust", keys.authority())) {
            assertThat(verify.exitCode()).as(verify.output()).isZero();
            assertThat(verify.output()).contains("Signed by " + NAS, "Accounting-Input-Octets = 4711");
        }
    }
}
