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
    public static final Setting<Named> CERTIFICATE = file("secureCertificate", "This node's signing certificate.");
    public static final Setting<Named> KEY = file("secureKey", "The signing key, if it has a file of its own.");
    public static final Setting<Named> ENCRYPTION_CERTIFICATE =
            file("secureEncryptionCertificate", "A second certificate, for encryption.");
    public static final Setting<Named> ENCRYPTION_KEY =
            file("secureEncryptionKey", "The encryption key, if it has a file of its own.");
    public static final Setting<Named> TRUST = file("secureTrust", "The authorities of other nodes' certificates.");
    public static final Setting<Named> KNOWN = file("secureKnownCertificates", "Certificates that need no authority.");
    public static final Setting<Named> REVOCATION_LIST = file("secureRevocationList", "Certificate revocation lists.");
    public static final Setting<String> PASSWORD =
            Setting.of("securePassword", "", text -> text, "Opens PKCS#12 files and encrypted keys.", SECRET);
    public static final Setting<Boolean> SEND_CERTIFICATE =
            Setting.of("secureSendCertificate", "true", ValueParsers::bool, "Whether messages carry our certificates.");
    public static final Setting<String> CERTIFICATE_URL =
            Setting.of("secureCertificateUrl", null, text -> url(text).toASCIIString(), "Sent in their place.");
    public static final Setting<List<String>> ALLOWED_URLS =
            Setting.of("secureAllowedUrls", "", listOf(E2eSettings::urlPrefix), "Where certificates may be fetched.");
    public static final Setting<List<HostPattern>> SIGN_FOR =
            Setting.of("secureSignFor", "", listOf(HostPattern::parse), "The peers whose first hop this node is.");
    public static final Setting<Duration> MAX_AGE =
            Setting.of("secureMaxAge", "2m", durationFrom("2s"), "How far a Timestamp may be from our clock.");
    public static final Setting<Long> REPLAY_CACHE_SIZE =
            Setting.of("secureReplayCacheSize", "64MiB", sizeIn(4096, 1L << 36), "For recent signed requests.");
    public static final Setting<Integer> THREADS =
            Setting.of("secureThreads", "auto", ValueParsers::threads, "For public-key work.");

    /** The default is reserved for documentation by RFC 5612. */
    public static final Setting<Long> VENDOR_ID =
            Setting.of("secureVendorId", "32473", text -> ValueParsers.number(text, 1, 0xffffffffL), "Of its AVPs.");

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
