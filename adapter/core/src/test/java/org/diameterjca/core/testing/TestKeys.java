package org.diameterjca.core.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Keys and certificates that OpenSSL makes on demand, valid for ten years from now. */
public final class TestKeys {
    /** A kind of key. */
    public enum Kind {
        ED25519("-algorithm ED25519"),
        P256("-algorithm EC -pkeyopt ec_paramgen_curve:P-256"),
        P384("-algorithm EC -pkeyopt ec_paramgen_curve:P-384"),
        RSA("-algorithm RSA -pkeyopt rsa_keygen_bits:2048");

        private final String options;

        Kind(String options) {
            this.options = options;
        }
    }

    private static TestKeys shared;

    private final Path folder;

    /** A new authority. */
    public TestKeys() {
        try {
            folder = Files.createTempDirectory(Files.createDirectories(Path.of("target")), "keys")
                    .toAbsolutePath();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        openssl("genpkey " + Kind.P256.options + " -out ca.key");
        openssl("req -x509 -key ca.key -subj /CN=authority -days 3650 -out ca.pem");
    }

    /** For a virtual clock: certificates begin when they are made, which may be later in the test. */
    public static Instant validTime() {
        return Instant.now().plusSeconds(600).truncatedTo(ChronoUnit.SECONDS);
    }

    public static synchronized TestKeys shared() {
        if (shared == null) {
            shared = new TestKeys();
        }
        return shared;
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    public Path authority() {
        return file("ca.pem");
    }

    /** The host's certificate, always the same for a kind. Its key is in {@link #keyOf}. */
    public Path certificate(String host, Kind kind) {
        return issue(host + "-" + kind, host, kind, "-days 3650");
    }

    /** The options are those of {@code openssl req}. */
    public synchronized Path issue(String name, String host, Kind kind, String options) {
        if (!Files.exists(file(name + ".pem"))) {
            openssl("genpkey " + kind.options + " -out " + name + ".key");
            openssl("req -config /dev/null -x509 -key %1$s.key -out %1$s.pem ".formatted(name)
                    + "-subj /CN=%1$s -addext subjectAltName=DNS:%1$s ".formatted(host)
                    + (options.contains("-CA") ? "" : "-CA ca.pem -CAkey ca.key ")
                    + options);
        }
        return file(name + ".pem");
    }

    public static Path keyOf(Path certificate) {
        return Path.of(certificate.toString().replaceFirst("pem$", "key"));
    }

    /** For a node with this certificate, which trusts this authority. */
    public String settings(Path certificate) {
        return " secureCertificate=%s secureKey=%s secureTrust=%s "
                .formatted(certificate, keyOf(certificate), authority());
    }

    public String settings(String host) {
        return settings(certificate(host, Kind.P256));
    }

    /** A list with just these on it. */
    public synchronized Path revoke(String name, Path... certificates) throws IOException {
        Files.writeString(file("index"), "");
        Files.writeString(file("ca.cnf"), "[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\n");
        for (Path certificate : certificates) {
            openssl("ca -config ca.cnf -cert ca.pem -keyfile ca.key -revoke " + certificate);
        }
        openssl("ca -config ca.cnf -cert ca.pem -keyfile ca.key -gencrl -crldays 3650 -out " + name);
        return file(name);
    }

    /** Runs in the folder of the keys, must succeed, and returns the output. */
    public String openssl(String arguments) {
        Process process;
        try {
            process = new ProcessBuilder(("openssl " + arguments).split(" +"))
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            assumeTrue(System.getenv("DIAMETER_REQUIRE_ALL") != null, "Install the Debian package openssl");
            throw new UncheckedIOException(e);
        }
        try (InputStream out = process.getInputStream()) {
            String output = new String(out.readAllBytes(), StandardCharsets.UTF_8);
            if (process.onExit().join().exitValue() != 0) {
                throw new IllegalStateException("openssl " + arguments + ": " + output);
            }
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
