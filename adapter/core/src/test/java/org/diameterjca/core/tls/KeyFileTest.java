package org.diameterjca.core.tls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import org.diameterjca.core.testing.TestKeys;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys and certificates as OpenSSL writes them. */
class KeyFileTest {
    private static final String HOST = "formats.example";

    private final TestKeys keys = TestKeys.shared();
    private final Path certificate = keys.certificate(HOST, TestKeys.Kind.RSA);

    /** The password goes through a file, because a command line's encoding depends on the locale. */
    private Path write(String command, String password) throws IOException {
        Files.writeString(keys.file("password"), password + "\n");
        keys.openssl(
                command.replace("KEY", TestKeys.keyOf(certificate).toString()).replace("CERT", certificate.toString())
                        + (command.startsWith("x509") ? "" : " -passout file:password") + " -out converted");
        return keys.file("converted");
    }

    private PrivateKey keyIn(Path file, String password) throws IOException {
        KeyFiles files = new KeyFiles("tlsPassword", password);
        X509Certificate own =
                files.read("tlsCertificate", certificate, KeyFile::certificates).get(0);
        return files.read("tlsKey", file, opened -> opened.privateKey(own));
    }

    @ParameterizedTest
    @CsvSource({
        "pkcs8 -topk8 -in KEY -v2 des3, secret",
        "pkcs8 -topk8 -in KEY -v2 des3 -v2prf hmacWithSHA1, p\u00e4ss",
        "pkcs8 -topk8 -in KEY -v2 aes-192-cbc -v2prf hmacWithSHA512, secret",
        "pkcs8 -topk8 -in KEY, p\u00e4ss",
        "pkcs8 -topk8 -in KEY -v1 PBE-SHA1-3DES, secret",
        "pkcs12 -export -in CERT -inkey KEY, secret"
    })
    void aKeyOpensWithItsPasswordAlone(String command, String password) throws IOException {
        Path file = write(command, password);
        assertThat(keyIn(file, password)).isEqualTo(keyIn(TestKeys.keyOf(certificate), ""));
        assertThatIOException()
                .isThrownBy(() -> keyIn(file, "wrong"))
                .withMessageContaining("tlsPassword doesn't open it");
    }

    @Test
    void theKeyThatOpensslReqWritesByDefaultOpens() throws IOException {
        keys.openssl("req -x509 -newkey rsa:2048 -subj /CN=a -passout pass:secret -keyout req.key -out req.pem");
        KeyFiles files = new KeyFiles("tlsPassword", "secret");
        X509Certificate own = files.read("tlsCertificate", keys.file("req.pem"), KeyFile::certificates)
                .get(0);
        assertThat(files.<PrivateKey>read("tlsKey", keys.file("req.key"), file -> file.privateKey(own))
                        .getAlgorithm())
                .isEqualTo("RSA");
    }

    @ParameterizedTest
    @CsvSource({
        "pkcs8 -topk8 -in KEY -scrypt, secret, openssl pkcs8 -topk8",
        "pkcs8 -topk8 -in KEY -v2 camellia-128-cbc, secret, openssl pkcs8 -topk8",
        "rsa -in KEY -traditional -aes128, secret, openssl pkcs8 -topk8",
        "pkcs12 -export -in CERT -inkey KEY, p\u00e4ss, openssl pkcs12 -in",
        "pkcs12 -export -in CERT -inkey KEY, '', openssl pkcs12 -in",
        "pkcs12 -export -in CERT -inkey KEY -keypbe NONE -certpbe NONE -nomac, '', openssl pkcs12 -in"
    })
    void whatJavaCantReadNamesTheCommandThatConvertsIt(String command, String password, String advice)
            throws IOException {
        Path file = write(command, password);
        try {
            // Later JDKs read some of these.
            assertThat(keyIn(file, password)).isEqualTo(keyIn(TestKeys.keyOf(certificate), ""));
        } catch (IOException refusal) {
            assertThat(refusal).hasMessageContaining(advice);
        }
    }

    @Test
    void aTrustedCertificateIsReadUnlessItIsRejectedForSomeUse() throws IOException {
        KeyFiles files = new KeyFiles("tlsPassword", "");
        assertThat(files.read(
                        "tlsTrust",
                        write("x509 -in CERT -addtrust serverAuth -setalias ours", ""),
                        KeyFile::certificates))
                .isEqualTo(files.read("tlsTrust", certificate, KeyFile::certificates));
        Path rejected = write("x509 -in CERT -addreject clientAuth", "");
        assertThatIOException()
                .isThrownBy(() -> files.read("tlsTrust", rejected, KeyFile::certificates))
                .withMessageContaining("rejected for some uses");
    }
}
