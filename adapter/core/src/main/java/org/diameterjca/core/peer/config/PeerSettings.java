package org.diameterjca.core.peer.config;

import static org.diameterjca.core.config.Setting.Trait.PER_PEER;
import static org.diameterjca.core.config.Setting.Trait.RELOADS;
import static org.diameterjca.core.config.Setting.Trait.REQUIRED;
import static org.diameterjca.core.config.value.ValueParsers.integerIn;
import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.transport.TlsPorts;
import org.jspecify.annotations.Nullable;

/** The {@code peer.NAME.*} settings, and the node's defaults for a peer's policy. */
public final class PeerSettings {
    public static final Setting<List<HostPattern>> ACCEPT_PEERS = Setting.of(
            "acceptPeers",
            "",
            listOf(HostPattern::parse),
            "The hosts that may connect besides the configured peers: names, *.domain or *.",
            RELOADS);
    public static final Setting<Integer> MAX_PENDING_REQUESTS = Setting.of(
            "maxPendingRequests",
            "10000",
            integerIn(1, 10_000_000),
            "The maximum number of sent requests that may be waiting for an answer.");

    public static final Setting<String> HOST =
            Setting.of("peer.NAME.host", null, ValueParsers::name, "The peer's Origin-Host.", REQUIRED, RELOADS);
    public static final Setting<List<List<DiameterUri>>> URIS = Setting.of(
            "peer.NAME.uri",
            "",
            listOf(PeerSettings::uris),
            "The URIs at which to connect to the peer, tried in order. Without one, the peer"
                    + " must connect to this node.",
            RELOADS);
    public static final Setting<List<String>> LOCAL_ADDRESSES = Setting.of(
            "peer.NAME.localAddresses",
            "",
            listOf(ValueParsers::host),
            "The local addresses to connect from. Only SCTP may have several.",
            RELOADS);
    public static final Setting<Integer> WEIGHT = Setting.of(
            "peer.NAME.weight",
            "1",
            integerIn(1, 0xffff),
            "The peer's share of the load among peers of the same priority.",
            RELOADS);
    public static final Setting<Integer> WINDOW = Setting.of(
            "peer.NAME.window",
            null,
            integerIn(1, 10_000_000),
            "The maximum number of requests that may be waiting for this peer's answer.",
            RELOADS);

    public static final Setting<List<IpPrefix>> ALLOWED_ADDRESSES = Setting.of(
            "allowedAddresses",
            "",
            listOf(IpPrefix::parse),
            "The IP addresses or prefixes that peers may have.",
            PER_PEER,
            RELOADS);
    public static final Setting<List<HostPattern>> ALLOWED_REALMS = Setting.of(
            "allowedRealms",
            "",
            listOf(HostPattern::parse),
            "The realms whose requests a peer may send.",
            PER_PEER,
            RELOADS);
    public static final Setting<Set<Long>> ALLOWED_APPLICATIONS = Setting.of(
            "allowedApplications",
            "",
            ValueParsers::applicationIds,
            "The applications whose requests a peer may send and receive.",
            PER_PEER,
            RELOADS);
    public static final Setting<AvpFilter> OMIT_AVPS = Setting.dependent(
            "omitAvps",
            "",
            (text, all) -> AvpFilter.parse(text, all.dictionary()),
            "AVPs to remove from the messages that are sent to peers.",
            PER_PEER,
            RELOADS);
    public static final Setting<Boolean> REQUIRE_TLS =
            Setting.of("requireTls", null, ValueParsers::bool, "Whether peers must use TLS.", PER_PEER, RELOADS);
    public static final Setting<Boolean> OVERLOAD_CONTROL = Setting.of(
            "overloadControl",
            "true",
            ValueParsers::bool,
            "Whether to use Diameter overload control (DOIC, RFC 7683).",
            PER_PEER);
    public static final Setting<Boolean> LENIENT = Setting.of(
            "lenient",
            "false",
            ValueParsers::bool,
            "Whether to repair missing padding, trailing nulls and missing M bits in peers' messages.",
            PER_PEER);
    public static final Setting<Integer> MAX_REQUEST_RATE = Setting.of(
            "maxRequestRate",
            "0",
            integerIn(0, 10_000_000),
            "The maximum requests per second from each peer; 0 means no limit.",
            PER_PEER,
            RELOADS);
    public static final Setting<Integer> MAX_PEER_SESSIONS = Setting.of(
            "maxPeerSessions",
            "0",
            integerIn(0, 1_000_000_000),
            "The maximum number of sessions opened through each peer; 0 means no limit.",
            PER_PEER,
            RELOADS);

    /** For the peers that aren't configured. */
    public static final Section<PeerPolicy> DEFAULT_POLICY =
            new Section<>(all -> new PeerSettings(all, null).policy(false));

    /** By NAME, in the configuration's order. */
    public static final Section<Map<String, PeerConfig>> PEERS = new Section<>(PeerSettings::peers);

    private final SettingReader settings;

    /** Null for the node's defaults. */
    private final @Nullable String name;

    private PeerSettings(SettingReader settings, @Nullable String name) {
        this.settings = settings;
        this.name = name;
    }

    private static Map<String, PeerConfig> peers(SettingReader settings) {
        Map<String, PeerConfig> peers = new LinkedHashMap<>();
        Set<String> hosts =
                new HashSet<>(settings.find(NodeConfig.ORIGIN_HOST).stream().toList());
        for (String name : settings.names(HOST)) {
            PeerConfig peer = new PeerSettings(settings, name).peer();
            if (!peer.host().isEmpty() && !hosts.add(peer.host())) {
                settings.problem(HOST.named(name), peer.host() + " is already this node or another peer");
            }
            peers.put(name, peer);
        }
        return settings.toolUri()
                .map(uri -> Map.of("", anyHostAt(uris(uri), settings)))
                .orElse(peers);
    }

    private static PeerConfig anyHostAt(List<DiameterUri> uris, SettingReader settings) {
        if (uris.get(0).secure()) {
            TlsConfig.require(settings, uris.get(0).toString());
        }
        return new PeerConfig(
                PeerConfig.ANY_HOST,
                uris,
                List.of(),
                1,
                settings.get(MAX_PENDING_REQUESTS),
                settings.get(DEFAULT_POLICY));
    }

    private PeerConfig peer() {
        String host = settings.find(own(HOST)).orElse("");
        List<DiameterUri> uris =
                settings.get(own(URIS)).stream().flatMap(List::stream).toList();
        List<String> local = settings.get(own(LOCAL_ADDRESSES));
        boolean secure = uris.stream().anyMatch(DiameterUri::secure);
        PeerPolicy policy = policy(secure);
        if (local.size() > 1 && uris.stream().anyMatch(uri -> uri.transport() != DiameterUri.Transport.SCTP)) {
            settings.problem(own(LOCAL_ADDRESSES), "only SCTP can use several");
        }
        if (secure) {
            TlsConfig.require(settings, own(URIS).key());
        }
        if (policy.requireTls()
                && uris.stream().anyMatch(uri -> !uri.secure() && uri.transport() == DiameterUri.Transport.SCTP)) {
            refuseInbandTls("over SCTP");
        }
        if (policy.requireTls() && !uris.stream().allMatch(DiameterUri::secure)) {
            policy.dialect().required().ifPresent(dialect -> refuseInbandTls("in " + dialect));
        }
        int window = settings.find(own(WINDOW)).orElse(settings.get(MAX_PENDING_REQUESTS));
        return new PeerConfig(host, uris, local, settings.get(own(WEIGHT)), window, policy);
    }

    private void refuseInbandTls(String where) {
        settings.problem(
                own(URIS),
                "TLS can't start in-band " + where + "; use aaas://, or set "
                        + own(REQUIRE_TLS).key() + " = false");
    }

    /** A peer that we dial with TLS may never come in without it. */
    private PeerPolicy policy(boolean dialledWithTls) {
        Optional<Boolean> requireTls = settings.find(own(REQUIRE_TLS));
        if (requireTls.orElse(false)) {
            TlsConfig.require(settings, own(REQUIRE_TLS).key());
        } else if (requireTls.isPresent() && dialledWithTls) {
            settings.problem(own(REQUIRE_TLS), "a peer with an aaas:// uri always requires TLS");
        }
        return new PeerPolicy(
                ownOrDefault(ALLOWED_ADDRESSES),
                ownOrDefault(ALLOWED_REALMS),
                ownOrDefault(ALLOWED_APPLICATIONS),
                ownOrDefault(OMIT_AVPS),
                dialledWithTls
                        || requireTls
                                .or(() -> settings.find(REQUIRE_TLS))
                                .orElse(settings.isGiven(TlsConfig.CERTIFICATE)),
                ownOrDefault(OVERLOAD_CONTROL),
                ownOrDefault(LENIENT),
                new SourceLimits(ownOrDefault(MAX_REQUEST_RATE), ownOrDefault(MAX_PEER_SESSIONS)),
                settings.plugins(DialectPolicy.Reader.class).stream()
                        .findFirst()
                        .map(dialect -> dialect.readPolicy(settings, name))
                        .orElse(DialectPolicy.NONE));
    }

    private <T> Setting<T> own(Setting<T> setting) {
        return name == null ? setting : setting.named(name);
    }

    private <T> T ownOrDefault(Setting<T> setting) {
        return settings.find(own(setting)).orElseGet(() -> settings.get(setting));
    }

    /** One URI, or one for each of the {@link TlsPorts}. */
    public static List<DiameterUri> uris(String text) {
        List<DiameterUri> uris = TlsPorts.urisOf(text);
        if (uris.get(0).protocol() != DiameterUri.Protocol.DIAMETER) {
            throw new IllegalArgumentException("a peer's protocol must be diameter");
        }
        return uris;
    }
}
