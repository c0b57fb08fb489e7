package org.diameterjca.stack.config;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.diameterjca.api.value.DiameterUri;
import org.jspecify.annotations.Nullable;

/** Turns settings into a {@link NodeConfig}. */
final class ConfigParser {
    private static final Duration SHORTEST = Duration.ofMillis(1);

    /** RFC 3539 section 3.4.1. */
    private static final Duration SHORTEST_WATCHDOG = Duration.ofSeconds(6);

    private final SettingReader settings;

    ConfigParser(SettingReader settings) {
        this.settings = settings;
    }

    /** A tool's one peer, given by its URI, takes the place of the configured ones. */
    NodeConfig parse(@Nullable List<DiameterUri> toolPeer) throws ConfigException {
        String originHost = settings.required(Setting.ORIGIN_HOST.key(), ValueParsers::name);
        NodeConfig.Limits limits = limits();
        TlsConfig tls = TlsConfig.read(settings);
        PeerSettings peerSettings = new PeerSettings(settings, limits.pendingRequests());
        Map<String, PeerConfig> peers = peerSettings.peers(originHost);
        String originRealm = settings.required(Setting.ORIGIN_REALM.key(), ValueParsers::name);
        RadiusConfig radius = new RadiusSettings(settings).read(originRealm);
        NodeConfig config = new NodeConfig(
                originHost,
                originRealm,
                settings.get(Setting.LISTEN, ListenAddress::parseAll),
                settings.get(Setting.ACCEPT_PEERS, text -> ValueParsers.list(text, HostPattern::parse)),
                toolPeer == null ? List.copyOf(peers.values()) : List.of(peerSettings.anyHostAt(toolPeer)),
                settings.get(Setting.APPLICATIONS, text -> ValueParsers.list(text, Application::parse)),
                settings.dictionary(),
                timers(),
                limits,
                settings.get(Setting.STRICT_AVP_FLAGS, ValueParsers::bool),
                integer(Setting.SCTP_STREAMS, 0xffff),
                settings.get(Setting.IO_THREADS, ValueParsers::threads),
                SessionConfig.read(settings),
                peerSettings.defaultPolicy(),
                RoutingConfig.read(settings, peers, radius.servers()),
                tls,
                new E2eSettings(settings).read(),
                peerSettings.draft(),
                toolPeer == null ? radius : RadiusConfig.OFF);
        if (config.listen().stream().anyMatch(ListenAddress::tls)) {
            TlsConfig.require(settings, Setting.LISTEN.key());
        }
        if (!settings.hasProblems()
                && config.listen().isEmpty()
                && config.draft().listen().isEmpty()
                && !radius.isOn()
                && config.peers().stream().allMatch(peer -> peer.uris().isEmpty())
                && config.routing().routes().stream().noneMatch(RouteConfig::discovery)) {
            settings.problem(Setting.LISTEN.key(), "it is required unless a peer has a uri or a route has discovery");
        }
        settings.finish();
        return config;
    }

    private NodeConfig.Timers timers() {
        return new NodeConfig.Timers(
                duration(Setting.REQUEST_TIMEOUT, SHORTEST),
                duration(Setting.CAPABILITIES_TIMEOUT, SHORTEST),
                duration(Setting.WATCHDOG_INTERVAL, SHORTEST_WATCHDOG),
                duration(Setting.RECONNECT_INTERVAL, Duration.ofMillis(100)),
                duration(Setting.SHUTDOWN_TIMEOUT, SHORTEST));
    }

    private NodeConfig.Limits limits() {
        return new NodeConfig.Limits(
                settings.get(Setting.MAX_MESSAGE_SIZE, text -> (int) ValueParsers.size(text, 4096, 1 << 24)),
                integer(Setting.MAX_GROUP_DEPTH, 256), // the most that Validator takes
                integer(Setting.MAX_CONNECTIONS, 10_000_000),
                integer(Setting.MAX_PENDING_REQUESTS, 10_000_000));
    }

    private Duration duration(Setting setting, Duration min) {
        return settings.get(setting, text -> ValueParsers.duration(text, min));
    }

    private int integer(Setting setting, int max) {
        return settings.get(setting, text -> ValueParsers.integer(text, 1, max));
    }
}
