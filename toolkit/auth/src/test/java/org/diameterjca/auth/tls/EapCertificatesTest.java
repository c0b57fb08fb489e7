package org.diameterjca.auth.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EapCertificatesTest {
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final Duration DAY = Duration.ofDays(1);

    @TempDir
    Path folder;

    private final TestAuthority authority = new TestAuthority("CA", NOW);
    private final String server = authority.issue("aaa.example.com", DAY);

    EapCertificatesTest() throws IOException {}

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE"})
    void aFileMayHaveAnyEncodingLineEndsIndentsAndOrder(String charset) throws IOException {
        String text = "\ufeffBag Attributes\n" + authority.certificate() + server;
        Path file = Files.writeString(
                folder.resolve("server.pem"), text.replace("\n", " \r\n\t"), Charset.forName(charset));

        assertThat(EapCertificates.read(file).current(NOW).key().cipherSuites()).isNotEmpty();
    }

    @Test
    void aWrongFileIsNamedWithItsFault() throws IOException {
        Path good = write("good.pem", server);
        String list = authority.revocationList();

        assertThatThrownBy(() -> EapCertificates.read(folder.resolve("absent")))
                .hasMessageEndingWith("absent: there is no such file");
        assertThatThrownBy(() -> EapCertificates.read(write("ca.pem", authority.certificate())))
                .hasMessageEndingWith("ca.pem: it has no private key");
        assertThatThrownBy(() -> EapCertificates.builder(good)
                        .key(write("other.key", authority.key()))
                        .read())
                .hasMessageEndingWith("other.key: the key does not match any of the certificates");
        assertThatThrownBy(() -> EapCertificates.builder(good)
                        .revocationList(write("half.crl", list + list.substring(0, 100)))
                        .read())
                .hasMessageEndingWith("half.crl: a PEM block has no end");
        assertThatThrownBy(() -> EapCertificates.builder(good)
                        .trust(write("text", "hello"))
                        .read())
                .hasMessageContaining("text: the file is not PEM, DER or PKCS#12");
    }

    @Test
    void aChangedListAppliesAndABrokenOneLeavesTheLastInForce() throws Exception {
        List<X509Certificate> alice =
                KeyMaterialFile.read(write("alice.pem", authority.issue("alice@example.com", DAY)), "").certificates;
        EapCertificates certificates = EapCertificates.builder(write("server.pem", server))
                .trust(write("ca.pem", authority.certificate()))
                .revocationList(write("crl.pem", authority.revocationList()))
                .read();
        certificates.current(NOW).trust().check(alice, NOW);

        write("crl.pem", authority.revocationList("alice@example.com"));
        assertThatThrownBy(
                        () -> certificates.current(NOW.plusSeconds(2)).trust().check(alice, NOW))
                .hasMessageContaining("revoked");
        write("crl.pem", "");
        assertThatThrownBy(
                        () -> certificates.current(NOW.plusSeconds(4)).trust().check(alice, NOW))
                .hasMessageContaining("revoked");
    }
}
