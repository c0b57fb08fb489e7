package org.diameterjca.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The fixture is evidence in format 1, which every release must go on reading. Never make it anew. */
class VerifyCommandTest {
    private static final Path FIXTURES = Path.of("src/test/resources/org/diameterjca/cli");
    private static final Path EVIDENCE = FIXTURES.resolve("evidence-1.pem");
    private static final Path AUTHORITY = FIXTURES.resolve("evidence-1-authority.pem");

    private String out;
    private String err;

    @TempDir
    Path folder;

    private int run(Object... arguments) {
        StringWriter results = new StringWriter();
        StringWriter errors = new StringWriter();
        int code = DiameterCli.commandLine()
                .setOut(new PrintWriter(results))
                .setErr(new PrintWriter(errors))
                .execute(Stream.concat(Stream.of("verify"), Stream.of(arguments).map(String::valueOf))
                        .toArray(String[]::new));
        out = results.toString();
        err = errors.toString();
        return code;
    }

    private int verify(byte[] content) throws IOException {
        return run(Files.write(folder.resolve("evidence"), content), "--trust", AUTHORITY);
    }

    /** With one character for each octet of the first block. */
    private int verifyChanged(UnaryOperator<String> change) throws IOException {
        String text = Files.readString(EVIDENCE);
        String body = text.split("-----")[2];
        String octets = change.apply(new String(Base64.getMimeDecoder().decode(body), StandardCharsets.ISO_8859_1));
        return verify(
                text.replace(body, Base64.getEncoder().encodeToString(octets.getBytes(StandardCharsets.ISO_8859_1)))
                        .getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void itPrintsWhoSignedWhat() {
        assertThat(run(EVIDENCE, "--trust", AUTHORITY)).isZero();
        assertThat(out)
                .containsSubsequence(
                        "The evidence is right: Accounting-Request (271) of application 1, signed at 2026-12-21T",
                        "Signed by nas.example.net with Ed25519, for proxy.example.org",
                        "  Accounting-Input-Octets = 1000",
                        "Signed by proxy.example.org with ECDSA-P256, for aaa.example.com",
                        "  Connect-Info = \"roaming\"");

        assertThat(run(EVIDENCE, "--trust", AUTHORITY, "--json")).isZero();
        assertThat(out)
                .hasLineCount(1)
                .containsSubsequence(
                        "{\"valid\":true",
                        "\"signer\":\"nas.example.net\"",
                        "\"value\":1000",
                        "\"signer\":\"proxy.example.org\"");
    }

    @Test
    void aChangedValueProvesNothing() throws IOException {
        assertThat(verifyChanged(octets -> octets.replace("alice", "david"))).isEqualTo(1);
        assertThat(out).startsWith("The evidence proves nothing. The signature of nas.example.net doesn't match");
        assertThat(verifyChanged(octets -> octets.replace("roaming", "premium")))
                .isEqualTo(1);
        assertThat(out).contains("The signature of proxy.example.org doesn't match");
        assertThat(verifyChanged(octets -> octets.substring(0, 100))).isEqualTo(1);
    }

    @Test
    void itTrustsOnlyWhomItIsTold() {
        assertThat(run(EVIDENCE)).isEqualTo(2);
        assertThat(run(EVIDENCE, "--known-certificates", AUTHORITY, "--json")).isEqualTo(1);
        assertThat(out).startsWith("{\"valid\":false,\"problem\":\"The signer nas.example.net is not trusted");
    }

    @Test
    void aFileIsReadHoweverItWasSaved() throws IOException {
        String text = Files.readString(EVIDENCE);
        run(EVIDENCE, "--trust", AUTHORITY);
        String clean = out;

        for (byte[] saved : List.of(
                ("\uFEFF" + text).getBytes(StandardCharsets.UTF_8),
                text.getBytes(StandardCharsets.UTF_16),
                text.getBytes(StandardCharsets.UTF_16LE),
                text.replace("\n", " \r\n\r\n  ").getBytes(StandardCharsets.UTF_8),
                text.replace("\n", "\r").getBytes(StandardCharsets.UTF_8),
                ("Für die Akte\n" + text.strip()).getBytes(StandardCharsets.ISO_8859_1))) {
            assertThat(verify(saved)).as(err).isZero();
            assertThat(out).isEqualTo(clean);
        }
    }

    @Test
    void whatIsNoEvidenceIsNamed() throws IOException {
        assertThat(verifyChanged(octets -> "\0\0\0\2" + octets.substring(4))).isEqualTo(2);
        assertThat(err).contains("it has format 2, and this release reads format 1");
        assertThat(verify(Files.readString(EVIDENCE).repeat(2).getBytes(StandardCharsets.UTF_8)))
                .isEqualTo(2);
        assertThat(err).contains("it must hold one whole DIAMETER EVIDENCE block");
        assertThat(run(folder.resolve("none"), "--trust", AUTHORITY)).isEqualTo(2);
        assertThat(err).contains("none: there is no such file");
    }

    @Test
    void theReleasesEvidenceIsVerified() {
        Path released = Path.of("../../config/released");
        assertThat(run(released.resolve("evidence.pem"), "--trust", released.resolve("evidence-authority.pem")))
                .as(err)
                .isZero();
        assertThat(out).contains("Accounting-Record-Type");
    }
}
