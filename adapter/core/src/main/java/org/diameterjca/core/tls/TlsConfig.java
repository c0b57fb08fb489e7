package org.diameterjca.core.tls;

import static org.diameterjca.core.config.Setting.Trait.SECRET;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.jspecify.annotations.Nullable;

/**
 * The files that TLS needs.
 *
 * @param key the same as {@code certificate} if one file holds both
 */
public record TlsConfig(
        Path certificate,
        Path key,
        String password,
        Path trust,
        @Nullable Path revocationList) {

    public static final Setting<Path> CERTIFICATE = Setting.of(
            "tlsCertificate",
            null,
            Path::of,
            "The file with this node's TLS certificate and its intermediate certificates.");
    public static final Setting<Path> KEY = Setting.of(
            "tlsKey", null, Path::of, "The file with the TLS private key, if that is not in the certificate's file.");
    public static final Setting<String> PASSWORD = Setting.of(
            "tlsPassword", "", text -> text, "The password of the PKCS#12 files and of an encrypted TLS key.", SECRET);
    public static final Setting<Path> TRUST =
            Setting.of("tlsTrust", null, Path::of, "The file with the CA certificates that peers are verified with.");
    public static final Setting<Path> REVOCATION_LIST = Setting.of(
            "tlsRevocationList", null, Path::of, "The file with certificate revocation lists (CRLs) for TLS.");

    /** Empty if the node has no certificate. */
    public static final Section<Optional<TlsConfig>> TLS = new Section<>(TlsConfig::read);

    private static Optional<TlsConfig> read(SettingReader settings) {
        Stream.of(KEY, TRUST, REVOCATION_LIST, PASSWORD)
                .filter(settings::isGiven)
                .forEach(given -> require(settings, given.key()));
        Path certificate = settings.find(CERTIFICATE).orElse(null);
        if (certificate == null) {
            return Optional.empty();
        }
        if (settings.find(TRUST).isEmpty()) {
            settings.problem(TRUST, "it is required with tlsCertificate");
        }
        return settings.find(TRUST)
                .map(trust -> new TlsConfig(
                        certificate,
                        settings.find(KEY).orElse(certificate),
                        settings.get(PASSWORD),
                        trust,
                        settings.find(REVOCATION_LIST).orElse(null)));
    }

    /** Notes that a setting asks for TLS, which is a problem without a certificate. */
    public static void require(SettingReader settings, String key) {
        if (!settings.isGiven(CERTIFICATE)) {
            settings.problem(key, "TLS needs tlsCertificate");
        }
    }

    public List<Path> files() {
        return Stream.of(certificate, key, trust, revocationList)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    /** Without the password. */
    @Override
    public String toString() {
        return files().toString();
    }
}
