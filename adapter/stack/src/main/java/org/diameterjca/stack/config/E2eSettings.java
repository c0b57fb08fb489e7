package org.diameterjca.stack.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.diameterjca.stack.config.E2eConfig.Named;
import org.jspecify.annotations.Nullable;

/** Reads the settings of secure proxying, with {@code secureRealm.NAME.*}. */
final class E2eSettings {
    private static final String CERTIFICATE = Setting.SECURE_CERTIFICATE.key();
    private static final String TRUST = Setting.SECURE_TRUST.key();
    private static final String KNOWN = Setting.SECURE_KNOWN_CERTIFICATES.key();

    private static final int MAX_HOSTS = 8;

    /** Passwords and keys, the groups that hold them, and Microsoft's responses and keys (RFC 2548). */
    private static final String SECRETS = "User-Password CHAP-Auth ARAP-Password ARAP-Security-Data "
            + "ARAP-Challenge-Response EAP-Payload EAP-Reissued-Payload EAP-Master-Session-Key Tunneling "
            + "Tunnel-Password 311:1 311:12 311:16 311:17 311:25";

    private static final String ROUTING = "User-Name Session-Id Origin-Host Origin-Realm Destination-Host "
            + "Destination-Realm Auth-Application-Id Acct-Application-Id Vendor-Specific-Application-Id Result-Code "
            + "Experimental-Result";

    private static final String OF_AGENTS = "Route-Record Proxy-Info Proxy-State DRMP OC-Supported-Features OC-OLR";

    private final SettingReader settings;
    private final Map<HostPattern, String> policyByRealm = new HashMap<>();
    private boolean anyGiven;

    E2eSettings(SettingReader settings) {
        this.settings = settings;
    }

    /** Null if it is off. */
    @Nullable
    E2eConfig read() {
        E2eConfig.Pair signing = pair(CERTIFICATE, Setting.SECURE_KEY.key());
        E2eConfig.Files files = new E2eConfig.Files(
                Objects.requireNonNullElseGet(signing, E2eSettings::placeholder),
                pair(Setting.SECURE_ENCRYPTION_CERTIFICATE.key(), Setting.SECURE_ENCRYPTION_KEY.key()),
                get(Setting.SECURE_PASSWORD, text -> text),
                file(TRUST),
                file(KNOWN),
                file(Setting.SECURE_REVOCATION_LIST.key()));
        E2eConfig config = new E2eConfig(
                files,
                get(Setting.SECURE_VENDOR_ID, text -> ValueParsers.number(text, 1, 0xffffffffL)),
                get(Setting.SECURE_SIGN_FOR, text -> ValueParsers.list(text, HostPattern::parse)),
                get(Setting.SECURE_SEND_CERTIFICATE, ValueParsers::bool),
                optional(Setting.SECURE_CERTIFICATE_URL.key(), text -> url(text).toASCIIString())
                        .orElse(null),
                get(Setting.SECURE_ALLOWED_URLS, text -> ValueParsers.list(text, E2eSettings::urlPrefix)),
                get(Setting.SECURE_MAX_AGE, text -> ValueParsers.duration(text, Duration.ofSeconds(2))),
                get(Setting.SECURE_REPLAY_CACHE_SIZE, text -> ValueParsers.size(text, 4096, 1L << 36)),
                get(Setting.SECURE_THREADS, ValueParsers::threads),
                settings.sections("securerealm").stream().map(this::policy).toList());
        if (!anyGiven) {
            return null;
        }
        if (!settings.isGiven(CERTIFICATE)) {
            settings.problem(CERTIFICATE, "it is required for secure proxying");
        }
        if (!settings.isGiven(TRUST) && !settings.isGiven(KNOWN)) {
            settings.problem(TRUST, "it or " + KNOWN + " is required for secure proxying");
        }
        if (config.policies().isEmpty()) {
            settings.problem("secureRealm.NAME.realm", "secure proxying needs the policy of at least one realm");
        }
        return config;
    }

    /** Stands in while the other mistakes are collected. */
    private static E2eConfig.Pair placeholder() {
        Named nothing = new Named(CERTIFICATE, Path.of(""));
        return new E2eConfig.Pair(nothing, nothing);
    }

    private E2eConfig.@Nullable Pair pair(String certificateSetting, String keySetting) {
        Named certificate = file(certificateSetting);
        Named key = file(keySetting);
        if (certificate == null && key != null) {
            settings.problem(keySetting, "it needs " + certificateSetting);
        }
        return certificate == null ? null : new E2eConfig.Pair(certificate, key == null ? certificate : key);
    }

    private @Nullable Named file(String key) {
        return optional(key, text -> new Named(key, Path.of(text))).orElse(null);
    }

    private RealmPolicy policy(String name) {
        String prefix = "secureRealm." + name + ".";
        if (!settings.isGiven(prefix + "realm")) {
            settings.problem(prefix + "realm", "it is required");
        }
        List<HostPattern> realms = optional(prefix + "realm", text -> ValueParsers.list(text, HostPattern::parse))
                .orElse(List.of());
        for (HostPattern realm : realms) {
            String other = policyByRealm.put(realm, name);
            if (other != null) {
                settings.problem(prefix + "realm", "secureRealm." + other + " already has " + realm.text());
            }
        }
        RealmPolicy policy = new RealmPolicy(
                name,
                realms,
                optional(
                                prefix + "policy",
                                text -> ValueParsers.oneOf(
                                        text,
                                        List.of(RealmPolicy.Use.values()),
                                        use -> use.name().toLowerCase(Locale.ROOT)))
                        .orElse(RealmPolicy.Use.ALWAYS),
                hosts(prefix + "servers"),
                hosts(prefix + "firstHops"),
                hosts(prefix + "nextHops"),
                optional(prefix + "countersign", ValueParsers::bool).orElse(false),
                optional(prefix + "signedAvps", this::signed).orElse(Set.of()),
                optional(prefix + "encryptedAvps", this::encrypted).orElseGet(() -> avps(SECRETS)),
                optional(prefix + "sensitiveAvps", this::avpsOrNone).orElseGet(() -> avps("Accounting-Record-Type")),
                optional(prefix + "rsaMd5", ValueParsers::bool).orElse(false));
        if (policy.countersign() && policy.use() == RealmPolicy.Use.NEVER) {
            settings.problem(prefix + "countersign", "the policy is never");
        }
        return policy;
    }

    private List<String> hosts(String key) {
        List<String> hosts = optional(key, text -> ValueParsers.list(text, ValueParsers::name))
                .orElse(List.of());
        if (hosts.size() > MAX_HOSTS) {
            settings.problem(key, "it may name at most " + MAX_HOSTS + " hosts");
        }
        return hosts;
    }

    private Set<AvpId> signed(String text) {
        return text.equalsIgnoreCase("all")
                ? Set.of()
                : avpsBut(OF_AGENTS, "agents change '%s', so it can't be signed", text);
    }

    private Set<AvpId> encrypted(String text) {
        return text.equalsIgnoreCase("none")
                ? Set.of()
                : avpsBut(ROUTING + " " + OF_AGENTS, "agents need '%s' in the clear", text);
    }

    private Set<AvpId> avpsBut(String excluded, String problem, String text) {
        for (String word : ValueParsers.list(text, each -> each)) {
            if (avps(excluded).contains(avp(word))) {
                throw new IllegalArgumentException(problem.replace("%s", word));
            }
        }
        return avps(text);
    }

    private Set<AvpId> avpsOrNone(String text) {
        return text.equalsIgnoreCase("none") ? Set.of() : avps(text);
    }

    private Set<AvpId> avps(String text) {
        return Set.copyOf(ValueParsers.list(text, this::avp));
    }

    private AvpId avp(String word) {
        return AvpId.parse(word, settings.dictionary());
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

    private <T> T get(Setting setting, Function<String, T> parser) {
        anyGiven |= settings.isGiven(setting.key());
        return settings.get(setting, parser);
    }

    private <T> Optional<T> optional(String key, Function<String, T> parser) {
        anyGiven |= settings.isGiven(key);
        return settings.optional(key, parser);
    }
}
