package org.diameterjca.stack.config;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.IpPrefix;

/** Reads the {@code peer.NAME.*} settings. Those of a peer's policy default to the node's of the same name. */
final class PeerSettings {
    private static final int MAX_WINDOW = 10_000_000;

    private final SettingReader settings;
    private final DraftSettings draft;
    private final PeerPolicy defaultPolicy;
    private final int defaultWindow;

    PeerSettings(SettingReader settings, int defaultWindow) {
        this.settings = settings;
        this.draft = new DraftSettings(settings);
        this.defaultWindow = defaultWindow;
        boolean hasCertificate = settings.isGiven(Setting.TLS_CERTIFICATE.key());
        boolean overloadControl = ValueParsers.bool(Setting.OVERLOAD_CONTROL.defaultValue());
        this.defaultPolicy = policy(
                "",
                new PeerPolicy(
                        List.of(),
                        List.of(),
                        Set.of(),
                        AvpFilter.NONE,
                        hasCertificate,
                        overloadControl,
                        ValueParsers.bool(Setting.LENIENT.defaultValue()),
                        DraftConfig.Policy.NONE),
                false);
    }

    PeerPolicy defaultPolicy() {
        return defaultPolicy;
    }

    /** Once the peers are read. */
    DraftConfig draft() {
        return draft.read();
    }

    /** By NAME, in the configuration's order. */
    Map<String, PeerConfig> peers(String originHost) {
        Map<String, PeerConfig> peers = new LinkedHashMap<>();
        Set<String> hosts = new HashSet<>(Set.of(originHost));
        for (String name : settings.sections("peer")) {
            PeerConfig peer = peer("peer." + name + ".");
            if (!peer.host().isEmpty() && !hosts.add(peer.host())) {
                settings.problem("peer." + name + ".host", peer.host() + " is already this node or another peer");
            }
            peers.put(name, peer);
        }
        return peers;
    }

    PeerConfig anyHostAt(List<DiameterUri> uris) {
        if (uris.get(0).secure()) {
            TlsConfig.require(settings, uris.get(0).toString());
        }
        return new PeerConfig(PeerConfig.ANY_HOST, uris, List.of(), 1, defaultWindow, defaultPolicy);
    }

    private PeerConfig peer(String prefix) {
        String host = settings.required(prefix + "host", ValueParsers::name);
        List<DiameterUri> uris = list(prefix + "uri", PeerSettings::uris).orElse(List.of()).stream()
                .flatMap(List::stream)
                .toList();
        List<String> local = list(prefix + "localAddresses", ValueParsers::host).orElse(List.of());
        boolean secure = uris.stream().anyMatch(DiameterUri::secure);
        PeerPolicy policy = policy(prefix, defaultPolicy, secure);
        if (local.size() > 1 && uris.stream().anyMatch(uri -> uri.transport() != DiameterUri.Transport.SCTP)) {
            settings.problem(prefix + "localAddresses", "only SCTP can use several");
        }
        if (secure) {
            TlsConfig.require(settings, prefix + "uri");
        }
        if (policy.requireTls()
                && uris.stream().anyMatch(uri -> !uri.secure() && uri.transport() == DiameterUri.Transport.SCTP)) {
            settings.problem(
                    prefix + "uri",
                    "TLS can't start in-band over SCTP; use aaas://, or set " + prefix + "requireTls = false");
        }
        if (policy.requireTls() && policy.draft().required() && !uris.stream().allMatch(DiameterUri::secure)) {
            settings.problem(
                    prefix + "uri",
                    "TLS can't start in-band in draft-14; use aaas://, or set " + prefix + "requireTls = false");
        }
        return new PeerConfig(
                host,
                uris,
                local,
                settings.optional(prefix + "weight", text -> ValueParsers.integer(text, 1, 0xffff))
                        .orElse(1),
                settings.optional(prefix + "window", text -> ValueParsers.integer(text, 1, MAX_WINDOW))
                        .orElse(defaultWindow),
                policy);
    }

    /** A peer that we dial with TLS may never come in without it. */
    private PeerPolicy policy(String prefix, PeerPolicy defaults, boolean dialledWithTls) {
        String tlsKey = prefix + Setting.REQUIRE_TLS.key();
        Optional<Boolean> requireTls = settings.optional(tlsKey, ValueParsers::bool);
        if (requireTls.orElse(false)) {
            TlsConfig.require(settings, tlsKey);
        } else if (requireTls.isPresent() && dialledWithTls) {
            settings.problem(tlsKey, "a peer with an aaas:// uri always requires TLS");
        }
        return new PeerPolicy(
                list(prefix + Setting.ALLOWED_ADDRESSES.key(), IpPrefix::parse).orElse(defaults.addresses()),
                list(prefix + Setting.ALLOWED_REALMS.key(), HostPattern::parse).orElse(defaults.realms()),
                settings.optional(prefix + Setting.ALLOWED_APPLICATIONS.key(), ValueParsers::applicationIds)
                        .orElse(defaults.applications()),
                settings.optional(
                                prefix + Setting.OMIT_AVPS.key(), text -> AvpFilter.parse(text, settings.dictionary()))
                        .orElse(defaults.omitted()),
                dialledWithTls || requireTls.orElse(defaults.requireTls()),
                settings.optional(prefix + Setting.OVERLOAD_CONTROL.key(), ValueParsers::bool)
                        .orElse(defaults.overloadControl()),
                settings.optional(prefix + Setting.LENIENT.key(), ValueParsers::bool)
                        .orElse(defaults.lenient()),
                draft.policy(prefix, defaults.draft()));
    }

    private <T> Optional<List<T>> list(String key, Function<String, T> item) {
        return settings.optional(key, text -> ValueParsers.list(text, item));
    }

    /** One URI, or one for each of the {@link TlsPorts}. */
    static List<DiameterUri> uris(String text) {
        List<DiameterUri> uris = TlsPorts.urisOf(text);
        if (uris.get(0).protocol() != DiameterUri.Protocol.DIAMETER) {
            throw new IllegalArgumentException("a peer's protocol must be diameter");
        }
        return uris;
    }
}
