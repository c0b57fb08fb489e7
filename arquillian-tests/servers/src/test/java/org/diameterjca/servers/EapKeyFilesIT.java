package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.diameterjca.auth.tls.EapCertificates;
import org.diameterjca.interop.Prerequisites;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms in which OpenSSL writes a server's key. Reading one includes a signature that its certificate verifies. */
class EapKeyFilesIT {
    @TempDir
    Path folder;

    private void openssl(String arguments) throws Exception {
        Launched.run(
                folder, List.of((Prerequisites.requireProgram("openssl", "openssl") + " " + arguments).split(" ")));
    }

    @ParameterizedTest
    @CsvSource({
        "rsa:2048, rsa -in key -traditional -aes128 -passout pass:whatever -out saved",
        "ec -pkeyopt ec_paramgen_curve:P-384, ec -in key -aes256 -passout pass:whatever -out saved",
        "ec -pkeyopt ec_paramgen_curve:P-256, pkcs8 -topk8 -in key -passout pass:whatever -out saved",
        "ec -pkeyopt ec_paramgen_curve:P-256, pkcs12 -export -in cert -inkey key -passout pass:whatever -out saved"
    })
    void anEncryptedKeyOpensWithItsPasswordAlone(String kind, String conversion) throws Exception {
        openssl("req -x509 -newkey " + kind + " -nodes -subj /CN=aaa.example.com -keyout key -out cert");
        openssl(conversion);
        EapCertificates.Builder files =
                EapCertificates.builder(folder.resolve("cert")).key(folder.resolve("saved"));

        assertThatCode(() -> files.password("whatever").read()).doesNotThrowAnyException();
        assertThatThrownBy(() -> files.password("hush").read())
                .hasMessageContainingAll("saved: ", "password")
                .hasMessageNotContaining("hush");
    }
}
