package org.diameterjca.demo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.diameterjca.auth.tls.TestAuthority;

/** The demo's certificates for EAP, in the folder {@code eap} of its data. An operator may replace them. */
final class EapFiles {
    /** Apple's devices refuse a server's certificate that lasts longer than 825 days. */
    private static final Duration LIFETIME = Duration.ofDays(800);

    private EapFiles() {}

    static Path folderIn(Path data) {
        return data.resolve("eap");
    }

    /** The folder appears whole, and only its owner can read it. */
    static void makeIfAbsent(Path data) throws IOException {
        if (Files.exists(folderIn(data))) {
            return;
        }
        Path folder = Files.createTempDirectory(data, "eap");
        TestAuthority authority = new TestAuthority("Diameter sample's authority", Instant.now());
        Files.writeString(folder.resolve("ca.pem"), authority.certificate());
        Files.writeString(folder.resolve("ca.key"), authority.key());
        Files.writeString(folder.resolve("server.pem"), authority.issue("aaa.example.com", LIFETIME));
        Files.writeString(folder.resolve("alice.pem"), authority.issue("alice@example.com", LIFETIME));
        Files.writeString(folder.resolve("crl.pem"), authority.revocationList());
        Files.move(folder, folderIn(data), StandardCopyOption.ATOMIC_MOVE);
    }

    /** The options that tell the sample of the files. EAP-TLS is off if the operator has removed ca.pem. */
    static List<String> jvmOptions(Path data) {
        return Map.of("Certificate", "server.pem", "Key", "server.key", "Trust", "ca.pem", "RevocationList", "crl.pem")
                .entrySet()
                .stream()
                .filter(file -> Files.exists(folderIn(data).resolve(file.getValue())))
                .map(file ->
                        "-Dsample.eap" + file.getKey() + "=" + folderIn(data).resolve(file.getValue()))
                .toList();
    }
}
