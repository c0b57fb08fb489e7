package org.diameterjca.e2e.config;

import static org.diameterjca.core.config.Setting.Trait.SECRET;
import static org.diameterjca.core.config.value.ValueParsers.durationFrom;
import static org.diameterjca.core.config.value.ValueParsers.listOf;
import static org.diameterjca.core.config.value.ValueParsers.sizeIn;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.e2e.config.E2eConfig.Named;

/** The settings of secure proxying. {@link RealmSettings} has those of each realm. */
public final class E2eSettings {
    public static final Setting<Named> CERTIFICATE = file(
            "secureCertificate", "The file with this node's signing certificate. Setting it turns on secure proxying.");
    public static final Setting<Named> KEY =
            file("secureKey", "The file with the signing key, if that is not in the certificate's file.");
    public static final Setting<Named> ENCRYPTION_CERTIFICATE =
            file("secureEncryptionCertificate", "The file with a separate certificate for end-to-end encryption.");
    public static final Setting<Named> ENCRYPTION_KEY =
            file("secureEncryptionKey", "The file with the encryption key, if that is not in the certificate's file.");
    public static final Setting<Named> TRUST =
            file("secureTrust", "The file with the CA certificates that signers are verified with.");
    public static final Setting<Named> KNOWN =
            file("secureKnownCertificates", "The file with other nodes' certificates that are trusted without a CA.");
    public static final Setting<Named> REVOCATION_LIST =
            file("secureRevocationList", "The file with certificate revocation lists (CRLs) for secure proxying.");
    public static final Setting<String> PASSWORD = Setting.of(
            "securePassword",
            "",
            text -> text,
            "The password of secure proxying's PKCS#12 files and encrypted keys.",
            SECRET);
    public static final Setting<Boolean> SEND_CERTIFICATE = Setting.of(
            "secureSendCertificate",
            "true",
            ValueParsers::bool,
            "Whether signed messages carry this node's certificates.");
    public static final Setting<String> CERTIFICATE_URL = Setting.of(
            "secureCertificateUrl",
            null,
            text -> url(text).toASCIIString(),
            "A URL of this node's certificates, to send instead of the certificates.");
    public static final Setting<List<String>> ALLOWED_URLS = Setting.of(
            "secureAllowedUrls",
            "",
            listOf(E2eSettings::urlPrefix),
            "The URL prefixes from which other nodes' certificates may be fetched.");
    public static final Setting<List<HostPattern>> SIGN_FOR = Setting.of(
            "secureSignFor",
            "",
            listOf(HostPattern::parse),
            "The peers whose unsigned requests this node signs as their first hop.");
    public static final Setting<Duration> MAX_AGE = Setting.of(
            "secureMaxAge",
            "2m",
            durationFrom("2s"),
            "How far a signed request's Timestamp may differ from this node's clock.");
    public static final Setting<Long> REPLAY_CACHE_SIZE = Setting.of(
            "secureReplayCacheSize",
            "64MiB",
            sizeIn(4096, 1L << 36),
            "The memory for detecting replays of signed requests.");
    public static final Setting<Integer> THREADS = Setting.of(
            "secureThreads",
            "auto",
            ValueParsers::threads,
            "The number of threads that sign, verify, encrypt and decrypt.");

    /** The default is reserved for documentation by RFC 5612. */
    public static final Setting<Long> VENDOR_ID = Setting.of(
            "secureVendorId",
            "32473",
            text -> ValueParsers.number(text, 1, 0xffffffffL),
            "The Vendor-Id of secure proxying's AVPs. It must be the same on all nodes.");

    /** Empty if secure proxying is off. */
    public static final Section<Optional<E2eConfig>> E2E = new Section<>(E2eSettings::read);

    private E2eSettings() {}

    private static Setting<Named> file(String key, String help) {
        return Setting.of(key, null, text -> new Named(key, Path.of(text)), help);
    }

    private static Optional<E2eConfig> read(SettingReader settings) {
        Optional<E2eConfig.Pair> signing = pair(settings, CERTIFICATE, KEY);
        Optional<E2eConfig.Pair> encryption = pair(settings, ENCRYPTION_CERTIFICATE, ENCRYPTION_KEY);
        List<RealmPolicy> policies = RealmSettings.policies(settings);
        if (policies.isEmpty() && !settings.isAnyGivenOf(E2eSettings.class)) {
            return Optional.empty();
        }
        if (!settings.isGiven(CERTIFICATE)) {
            settings.problem(CERTIFICATE, "it is required for secure proxying");
        }
        if (!settings.isGiven(TRUST) && !settings.isGiven(KNOWN)) {
            settings.problem(TRUST, "it or " + KNOWN.key() + " is required for secure proxying");
        }
        if (policies.isEmpty()) {
            settings.problem(RealmSettings.REALM, "secure proxying needs the policy of at least one realm");
        }
        return signing.map(pair -> new E2eConfig(
                new E2eConfig.Files(
                        pair,
                        encryption.orElse(null),
                        settings.get(PASSWORD),
                        settings.find(TRUST).orElse(null),
                        settings.find(KNOWN).orElse(null),
                        settings.find(REVOCATION_LIST).orElse(null)),
                settings.get(VENDOR_ID),
                settings.get(SIGN_FOR),
                settings.get(SEND_CERTIFICATE),
                settings.find(CERTIFICATE_URL).orElse(null),
                settings.get(ALLOWED_URLS),
                settings.get(MAX_AGE),
                settings.get(REPLAY_CACHE_SIZE),
                settings.get(THREADS),
                policies));
    }

    private static Optional<E2eConfig.Pair> pair(
            SettingReader settings, Setting<Named> certificate, Setting<Named> key) {
        if (settings.find(certificate).isEmpty() && settings.find(key).isPresent()) {
            settings.problem(key, "it needs " + certificate.key());
        }
        return settings.find(certificate)
                .map(file -> new E2eConfig.Pair(file, settings.find(key).orElse(file)));
    }

    private static URI url(String text) {
        if (!text.matches("https?://[^/?#@\\s]+/[^?#\\s]*")) {
            throw new IllegalArgumentException("'" + text + "' is not like https://pki.example.org/hosts/");
        }
        return URI.create(text);
    }

    /** Without the last slash, it would also allow a longer name. */
    private static String urlPrefix(String text) {
        if (!text.endsWith("/")) {
            throw new IllegalArgumentException("'" + text + "' must end with a slash");
        }
        return url(text).toASCIIString();
    }
}
