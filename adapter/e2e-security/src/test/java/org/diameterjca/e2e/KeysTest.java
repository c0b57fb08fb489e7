package org.diameterjca.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.diameterjca.e2e.E2eSimulation.HOME;
import static org.diameterjca.e2e.E2eSimulation.NAS;
import static org.diameterjca.e2e.E2eSimulation.PROXY;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.LogLines;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestKeys;
import org.diameterjca.core.testing.TestKeys.Kind;
import org.diameterjca.core.tls.TlsContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Where keys come from, and which are refused. */
class KeysTest {
    private final E2eSimulation net = new E2eSimulation();
    private final TestKeys keys = net.keys;

    @TempDir
    Path folder;

    private Path join(String name, Path... parts) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Path part : parts) {
            text.append(Files.readString(part));
        }
        Path fresh = Files.writeString(folder.resolve("fresh"), text);
        return Files.move(fresh, folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
    }

    private String inOneFile(String name, Path certificate) throws IOException {
        return " secureKey= secureCertificate=" + join(name, certificate, TestKeys.keyOf(certificate));
    }

    private Request record() {
        return net.send(E2eSimulation.record());
    }

    @Test
    void aConfiguredCertificateNeedsNoAuthorityAndIsNone() {
        TestKeys other = new TestKeys();
        Path own = other.certificate(NAS, Kind.ED25519);
        Path issuedByIt = other.issue("child", NAS, Kind.P256, "-CA %s -CAkey %s".formatted(own, TestKeys.keyOf(own)));
        net.start(keys.settings(own) + "secureSendCertificate=false", "secureTrust= secureKnownCertificates=" + own);
        Request record = record();

        assertThat(record.avps()).noneMatch(DishonestProxy.code(DishonestProxy.CERTIFICATE));
        assertThat(net.toNas(net.toHome(record)).join().isSuccess()).isTrue();
        net.assertRefused(
                DishonestProxy.resign(record(), NAS, issuedByIt, HOME), 5003, "has no path to a trusted authority");
    }

    @Test
    void aCertificateInAMessageIsKept() {
        net.start("secureSendCertificate=false", "");
        net.assertRefused(record(), 5003, "no trusted certificate of it has the key");

        net.startNas("").exchange(E2eSimulation.record());

        assertThat(net.startNas("secureSendCertificate=false")
                        .toHome(net.send(E2eSimulation.login().build()))
                        .isSuccess())
                .isTrue();
    }

    @Test
    void nothingIsSentInTheClearForWantOfAKeyAndAnAnswerMayBringIt() {
        net.start("secureKnownCertificates=", "");

        CompletableFuture<Answer> early = net.nas.send(E2eSimulation.login().build(), Duration.ofSeconds(1));
        assertThat(net.atNas.drain()).isEmpty();
        assertThat(SimulatedNode.failureOf(early))
                .isInstanceOf(NoRouteException.class)
                .hasMessageContaining("User-Password must be encrypted");

        net.exchange(E2eSimulation.record());
        assertThat(net.exchange(E2eSimulation.login().build()).isSuccess()).isTrue();
    }

    @Test
    void theCapabilitiesExchangeAdvertisesSupportAndBringsCertificates() {
        net.startHome("secureSendCertificate=false");
        Answer cea = net.simulation.connect(1).ask(HexMessages.cer("any.example.org"));
        Node nas = net.node(
                NAS,
                "applications=1 peer.h.host=aaa.example.com peer.h.uri=aaa://127.0.0.1:1 secureSendCertificate=false",
                "secureRealm.h.realm=example.com secureRealm.h.servers=aaa.example.com");
        net.simulation.loop().advance(SimulatedNode.SETTLING);

        CompletableFuture<Answer> outcome = nas.send(E2eSimulation.login().build(), Duration.ofSeconds(1));
        net.simulation.loop().settle();

        assertThat(cea.avps())
                .contains(
                        Avp.of(258, DishonestProxy.VENDOR, false, new byte[] {0, 0, 0, 2}),
                        Avps.SUPPORTED_VENDOR_ID.of(DishonestProxy.VENDOR));
        assertThat(cea.avps()).noneMatch(avp -> avp.vendorId() != 0 && avp.isMandatory());
        assertThat(outcome.getNow(null).signatures().orElseThrow().signers()).containsExactly(HOME);
    }

    @Test
    void anIntermediateAuthorityMustBeOne() throws IOException {
        for (String isAuthority : List.of("true", "false")) {
            Path branch = keys.issue(
                    "branch-" + isAuthority,
                    "branch",
                    Kind.P256,
                    "-addext basicConstraints=critical,CA:" + isAuthority);
            Path own = keys.issue(
                    "leaf-" + isAuthority,
                    NAS,
                    Kind.P256,
                    "-CA %s -CAkey %s".formatted(branch, TestKeys.keyOf(branch)));
            net.start(keys.settings(own).replace(own + " ", join("chain.pem", branch, own) + " "), "");

            assertThat(net.toHome(record()).resultCode().code()).isEqualTo(isAuthority.equals("true") ? 2001 : 5003);
        }
    }

    @Test
    void aKeptCertificateExpires() {
        net.start(keys.settings(keys.issue("brief", NAS, Kind.P256, "-days 1")), "")
                .exchange(E2eSimulation.record());
        net.nas.disconnect();
        net.simulation.loop().advance(Duration.ofDays(1));
        net.atHome = net.connect(net.home, "later.example.org");

        net.startNas(keys.settings(keys.file("brief.pem")) + "secureSendCertificate=false");

        net.assertRefused(record(), 5003, "expired at");
    }

    @Test
    void aCertificateThatIsNotForSigningSignsNothing() {
        Path own = keys.issue("agreeing", NAS, Kind.P256, "-addext keyUsage=keyAgreement");

        net.assertRefused(
                DishonestProxy.resign(net.start("", "").send(E2eSimulation.record()), NAS, own, HOME),
                5003,
                "key usage forbids signatures");
    }

    @Test
    void aNewRevocationListOrAuthorityAppliesToKeptCertificates() throws IOException {
        Path own = keys.certificate(NAS, Kind.P256);
        Path list = join("list.crl", keys.revoke("empty.crl"));
        net.start("", "secureRevocationList=" + list + " secureTrust=" + join("trust.pem", keys.authority()))
                .exchange(E2eSimulation.record());

        join("list.crl", keys.revoke("full.crl", own));
        net.simulation.loop().advance(TlsContext.CHECK_INTERVAL);
        net.assertRefused(record(), 5003, "is revoked");

        join("list.crl", keys.file("empty.crl"));
        net.simulation.loop().advance(TlsContext.CHECK_INTERVAL);
        assertThat(net.toHome(record()).isSuccess()).isTrue();

        join("trust.pem", new TestKeys().authority());
        net.simulation.loop().advance(TlsContext.CHECK_INTERVAL);
        net.assertRefused(record(), 5003, "is not trusted");
    }

    @Test
    void renewedKeysAreUsedWithoutARestartAndTheOldOneStillDecrypts() throws IOException {
        net.start(
                inOneFile("nas.pem", keys.certificate(NAS, Kind.P256)),
                inOneFile("home.pem", keys.certificate(HOME, Kind.P256)));

        inOneFile("nas.pem", keys.certificate(NAS, Kind.ED25519));
        inOneFile("home.pem", keys.certificate(HOME, Kind.RSA));
        net.simulation.loop().advance(TlsContext.CHECK_INTERVAL);
        Request login = net.send(E2eSimulation.login().build());
        Answer answer = net.toHome(login);

        assertThat(DishonestProxy.first(login, DishonestProxy.SIGNATURE).data()).startsWith(0, 0, 0, 2);
        assertThat(DishonestProxy.first(answer, DishonestProxy.SIGNATURE).data())
                .startsWith(0, 0, 0, 4);
        assertThat(net.toNas(answer).join().isSuccess()).isTrue();
        assertThat(net.lastServed().has(Avps.USER_PASSWORD)).isTrue();
    }

    @Test
    void aDamagedFileLeavesTheEarlierKeysInForce() throws IOException {
        net.start(inOneFile("nas.pem", keys.certificate(NAS, Kind.P256)), "");
        try (LogLines log = new LogLines("secure")) {
            Files.writeString(folder.resolve("nas.pem"), "half");
            net.simulation.loop().advance(TlsContext.CHECK_INTERVAL);

            assertThat(log.lines())
                    .singleElement()
                    .asString()
                    .contains("stay in force", "secureCertificate", "nas.pem");
        }
        assertThat(net.exchange(E2eSimulation.record()).isSuccess()).isTrue();
    }

    @Test
    void anEd25519NodeNeedsASecondKeyToGetSecrets() {
        String signing = keys.settings(keys.certificate(NAS, Kind.ED25519));
        Path second = keys.certificate(NAS, Kind.P256);
        Avp key = Avp.of(17, 311, false, new byte[] {1, 2, 3});
        net.start(signing, "").answerWith(ResultCode.SUCCESS, key);
        Answer refusal = net.exchange(E2eSimulation.login().build());
        assertThat(refusal.resultCode()).isEqualTo(ResultCode.UNABLE_TO_COMPLY);
        assertThat(refusal.get(Avps.ERROR_MESSAGE))
                .contains("knows no valid P-256 or RSA certificate of [nas.example.net]");

        net.startNas(signing
                + "secureEncryptionCertificate=%s secureEncryptionKey=%s".formatted(second, TestKeys.keyOf(second)));

        assertThat(net.exchange(E2eSimulation.login().build()).avps()).contains(key);
    }

    @Test
    void rsaWithMd5IsRefusedUnlessConfigured() {
        net.start(keys.settings(keys.certificate(NAS, Kind.RSA)) + "secureRealm.home.rsaMd5=true", "");
        net.assertRefused(record(), 5003, "signs with RSA and MD5");

        assertThat(net.startHome("secureRealm.visited.rsaMd5=true")
                        .exchange(E2eSimulation.record())
                        .isSuccess())
                .isTrue();
    }

    @Test
    void aFileThatCantBeUsedStopsTheStartAndIsNamed() {
        Path own = keys.certificate(NAS, Kind.P256);
        keys.openssl("pkcs8 -topk8 -in " + TestKeys.keyOf(own) + " -passout pass:hush -out locked.key");
        String locked = "secureKey=" + keys.file("locked.key");

        Map.of(
                        keys.settings(PROXY),
                        "secureCertificate: .*the certificate names \\[proxy.example.org], not nas.example.net, the"
                                + " originHost",
                        keys.settings(keys.certificate(NAS, Kind.P384)),
                        "secureCertificate: .*neither Ed25519, P-256 nor RSA.*",
                        "secureKey=" + keys.file("ca.key"),
                        "secureKey: .*its private key does not match the certificate",
                        locked,
                        "secureKey: .*securePassword doesn't open it",
                        "secureTrust=" + folder.resolve("none"),
                        "secureTrust: .*there is no such file",
                        "secureEncryptionCertificate=" + keys.certificate(NAS, Kind.ED25519),
                        "secureEncryptionCertificate: .*needs a P-256 or RSA key.*")
                .forEach((settings, problem) ->
                        assertThatThrownBy(() -> net.startNas(settings)).hasMessageMatching(problem));
        assertThat(net.startNas(locked + " securePassword=hush").nas.config().toString())
                .doesNotContain("hush");
    }
}
