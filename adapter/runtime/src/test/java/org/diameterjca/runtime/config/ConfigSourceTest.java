package org.diameterjca.runtime.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.config.value.AvpId;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.SourceLimits;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.routing.table.RouteConfig;
import org.diameterjca.core.routing.table.RouteSettings;
import org.diameterjca.core.testing.TestPlugins;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.draft14.config.DraftConfig;
import org.diameterjca.draft14.config.DraftSettings;
import org.diameterjca.e2e.config.E2eConfig;
import org.diameterjca.e2e.config.E2eSettings;
import org.diameterjca.e2e.config.RealmPolicy;
import org.diameterjca.jcache.ClusterConfig;
import org.diameterjca.radius.config.RadiusConfig;
import org.diameterjca.radius.config.RadiusSettings;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigSourceTest {
    private static final String LEAST = "originHost = b.example\noriginRealm = example\nlisten = tcp://127.0.0.1\n";

    private static final List<Application> APPLICATIONS = List.of(
            new Application(4, false, 0),
            new Application(1, true, 0),
            new Application(3, true, 0),
            new Application(16777251, false, 10415));

    private static final String EVERY_SETTING = """
                originHost = B.Example
                originRealm: example
                listen = sctp://127.0.0.1, [::1]:1 \\
                         TCP://localhost:2   # a comment
                acceptPeers = *.example.net, nas.example
                applications = 4 acct:1 3 10415:16777251
                requestTimeout = 500ms
                capabilitiesTimeout = 2 s
                watchdogInterval = 6s
                reconnectInterval = 5m
                shutdownTimeout = 1h
                maxMessageSize = 64KiB
                maxGroupDepth = 3
                maxConnections = 4
                maxPendingRequests = 5
                dictionaries =
                strictAvpFlags = Off
                sctpStreams = 6
                ioThreads = 7
                maxSessions = 8
                maxUnfinishedLogins = 9
                missedInterimRecords = 3
                interimInterval = 10m
                recoverSessions = no
                creditControlTcc = 1h
                creditControlTx = 5s
                creditControlFailureHandling = retry-and-terminate
                directDebitingFailureHandling = continue
                creditControlBackup = ocs2.example
                creditControlSpool = events
                sessionDataSource = jdbc/sessions
                multiRoundTimeout = 10s
                spoolFolder = spool
                maxSpoolSize = 2GiB
                draftListen = sctp://[::1]:1812
                draftKeys = k
                draftKey.k.id = 7
                draftKey.k.secret = hush
                draftMaxAge = 11s
                radiusListen = coa://[::1]
                radiusServer.s.address = 127.0.0.1:1645
                radiusServer.s.secret = hush
                allowedAddresses = 192.0.2.0/24 ::1
                allowedRealms = *.example
                allowedApplications = 1 acct:3
                omitAvps = Class 10415:1032
                lenient = yes
                maxRequestRate = 12
                maxPeerSessions = 13
                maxQueueDelay = 14ms
                overloadControl = no
                defaultPriority = 3
                duplicateCacheSize = 1MiB
                duplicateWindow = 9s
                dnsServers = 127.0.0.1 [::1]:5353
                requireTls = false
                tlsCertificate = own.pem
                tlsKey = own.key
                tlsPassword = hush
                tlsTrust = ca.pem
                tlsRevocationList = ca.crl
                clusterCacheManager = grid
                clusterCache = cache
                clusterTimeout = 12s
                secureCertificate = sign.pem
                secureKey = sign.key
                secureEncryptionCertificate = seal.pem
                secureEncryptionKey = seal.key
                securePassword = hush
                secureTrust = roaming.pem
                secureKnownCertificates = known.pem
                secureRevocationList = roaming.crl
                secureSendCertificate = false
                secureCertificateUrl = https://pki.example/b.pem
                secureAllowedUrls = https://pki.example/
                secureSignFor = nas.example
                secureMaxAge = 13s
                secureReplayCacheSize = 2MiB
                secureThreads = 14
                secureVendorId = 15
                secureRealm.far.realm = far.example
                secureRealm.far.encryptedAvps = Class
                secureRealm.far.sensitiveAvps = none
                route.r.realm = far.example *
                route.r.applications = 4
                route.r.action = Relay
                route.r.peers = Z + a
                route.r.discovery = true
                peer.z.weight = 3
                peer.z.window = 2
                peer.z.host = z.example
                peer.z.uri = aaa://127.0.0.1:3869;transport=sctp
                peer.z.localAddresses = 127.0.0.2 127.0.0.3
                peer.a.host = "a.example"
                """;

    @TempDir
    private Path folder;

    private ConfigSource file(byte[] content) throws IOException {
        return TestPlugins.settings().addFile(Files.write(folder.resolve("d.properties"), content));
    }

    private ConfigSource file(String text) throws IOException {
        return file(text.getBytes(UTF_8));
    }

    @Test
    void hasItsDefaults() throws Exception {
        NodeConfig config = file(LEAST).parse();
        assertThat(config.get(TransportSettings.LISTEN))
                .containsExactly(new ListenAddress(false, false, List.of("127.0.0.1"), 3868));
        assertThat(Stream.of(
                                Timers.REQUEST_TIMEOUT,
                                Timers.CAPABILITIES_TIMEOUT,
                                Timers.WATCHDOG_INTERVAL,
                                Timers.RECONNECT_INTERVAL,
                                Timers.SHUTDOWN_TIMEOUT)
                        .map(timer -> config.get(timer).toSeconds()))
                .containsExactly(10L, 10L, 30L, 30L, 10L);
        assertThat(Stream.of(
                                TransportSettings.MAX_MESSAGE_SIZE,
                                LocalNode.MAX_GROUP_DEPTH,
                                TransportSettings.MAX_CONNECTIONS,
                                PeerSettings.MAX_PENDING_REQUESTS)
                        .map(config::get))
                .containsExactly(1 << 20, 32, 10_000, 10_000);
        assertThat(config.get(PeerSettings.ACCEPT_PEERS)).isEmpty();
        assertThat(config.get(LocalNode.STRICT_AVP_FLAGS)).isTrue();
        assertThat(config.get(TransportSettings.IO_THREADS)).isBetween(1, 8);
    }

    @Test
    void printsNoSecret() throws Exception {
        NodeConfig config = file(EVERY_SETTING).parse();
        assertThat(Stream.of(
                        TlsConfig.TLS,
                        E2eSettings.E2E,
                        RadiusSettings.RADIUS,
                        PeerSettings.PEERS,
                        PeerSettings.DEFAULT_POLICY))
                .allSatisfy(
                        section -> assertThat(config.get(section).toString()).doesNotContain("hush"));
    }

    @Test
    void readsEverySetting() throws Exception {
        assertThat(EVERY_SETTING)
                .contains(Setting.declaredBy(StandardPlugins.ALL).stream()
                        .filter(Setting::isSingle)
                        .map(Setting::key)
                        .toList());
        PeerPolicy policy = everyPolicySetting();
        RouteConfig route = new RouteConfig(
                "r",
                List.of(new HostPattern("far.example"), new HostPattern("*")),
                Set.of(4L),
                RouteConfig.Action.RELAY,
                List.of(List.of(new RouteConfig.Share("z.example", 3), new RouteConfig.Share("a.example", 1))),
                true,
                AvpFilter.NONE,
                List.of(),
                null);
        NodeConfig config = file(EVERY_SETTING).parse();
        assertThat(config.get(TransportSettings.LISTEN))
                .isEqualTo(List.of(
                        new ListenAddress(true, false, List.of("127.0.0.1", "::1"), 1),
                        new ListenAddress(false, false, List.of("localhost"), 2)));
        assertThat(config.get(PeerSettings.PEERS).values())
                .containsExactly(
                        new PeerConfig(
                                "z.example",
                                List.of(DiameterUri.parse("aaa://127.0.0.1:3869;transport=sctp")),
                                List.of("127.0.0.2", "127.0.0.3"),
                                3,
                                2,
                                policy),
                        new PeerConfig("a.example", List.of(), List.of(), 1, 5, policy));
        assertThat(config.get(PeerSettings.DEFAULT_POLICY)).isEqualTo(policy);
        assertThat(config.get(RouteSettings.ROUTES)).containsExactly(route);
        assertThat(config.get(ClusterConfig.CLUSTER)).contains(new ClusterConfig("grid", "cache", ofSeconds(12)));
        assertThat(config.get(TlsConfig.TLS))
                .contains(new TlsConfig(
                        Path.of("own.pem"), Path.of("own.key"), "hush", Path.of("ca.pem"), Path.of("ca.crl")));
        assertThat(config.get(E2eSettings.E2E)).contains(everySecureSetting());
        assertThat(config.get(DraftSettings.DRAFT))
                .isEqualTo(
                        new DraftConfig(List.of(new ListenAddress(true, false, List.of("::1"), 1812)), ofSeconds(11)));
        assertThat(config.get(RadiusSettings.RADIUS))
                .isEqualTo(new RadiusConfig(
                        List.of(new RadiusConfig.Port(RadiusConfig.Service.COA, new InetSocketAddress("::1", 3799))),
                        List.of(),
                        List.of(new RadiusConfig.Server(
                                "s", new InetSocketAddress("127.0.0.1", 1645), 1646, new SharedSecret("hush"), true))));
        assertThat(valuesOf(config)).containsAllEntriesOf(everySingleValue());
    }

    private static Map<String, Object> everySingleValue() {
        return Map.ofEntries(
                entry("originHost", "b.example"),
                entry("originRealm", "example"),
                entry("acceptPeers", List.of(new HostPattern("*.example.net"), new HostPattern("nas.example"))),
                entry("applications", APPLICATIONS),
                entry("dictionaries", Dictionary.standard()),
                entry("requestTimeout", ofMillis(500)),
                entry("capabilitiesTimeout", ofSeconds(2)),
                entry("watchdogInterval", ofSeconds(6)),
                entry("reconnectInterval", ofSeconds(300)),
                entry("shutdownTimeout", ofSeconds(3600)),
                entry("maxMessageSize", 65536),
                entry("maxGroupDepth", 3),
                entry("maxConnections", 4),
                entry("maxPendingRequests", 5),
                entry("strictAvpFlags", false),
                entry("sctpStreams", 6),
                entry("ioThreads", 7),
                entry("maxSessions", 8),
                entry("maxUnfinishedLogins", 9),
                entry("multiRoundTimeout", ofSeconds(10)),
                entry("spoolFolder", Path.of("spool")),
                entry("maxSpoolSize", 2L << 30),
                entry("duplicateCacheSize", 1L << 20),
                entry("duplicateWindow", ofSeconds(9)),
                entry("defaultPriority", 3),
                entry(
                        "dnsServers",
                        List.of(new InetSocketAddress("127.0.0.1", 53), new InetSocketAddress("::1", 5353))));
    }

    private static Map<String, Object> valuesOf(NodeConfig config) {
        Map<String, Object> values = new HashMap<>();
        Setting.declaredBy(StandardPlugins.ALL)
                .forEach(setting -> config.find(setting).ifPresent(value -> values.put(setting.key(), value)));
        return values;
    }

    private static E2eConfig everySecureSetting() {
        return new E2eConfig(
                new E2eConfig.Files(
                        new E2eConfig.Pair(named("secureCertificate", "sign.pem"), named("secureKey", "sign.key")),
                        new E2eConfig.Pair(
                                named("secureEncryptionCertificate", "seal.pem"),
                                named("secureEncryptionKey", "seal.key")),
                        "hush",
                        named("secureTrust", "roaming.pem"),
                        named("secureKnownCertificates", "known.pem"),
                        named("secureRevocationList", "roaming.crl")),
                15,
                List.of(new HostPattern("nas.example")),
                false,
                "https://pki.example/b.pem",
                List.of("https://pki.example/"),
                ofSeconds(13),
                2 << 20,
                14,
                List.of(new RealmPolicy(
                        "far",
                        List.of(new HostPattern("far.example")),
                        RealmPolicy.Use.ALWAYS,
                        List.of(),
                        List.of(),
                        List.of(),
                        false,
                        Set.of(),
                        Set.of(new AvpId(0, 25)),
                        Set.of(),
                        false)));
    }

    private static E2eConfig.Named named(String setting, String file) {
        return new E2eConfig.Named(setting, Path.of(file));
    }

    private static PeerPolicy everyPolicySetting() {
        return new PeerPolicy(
                List.of(IpPrefix.parse("192.0.2.0/24"), IpPrefix.parse("::1")),
                List.of(new HostPattern("*.example")),
                Set.of(1L, 3L),
                new AvpFilter(Set.of(new AvpId(0, 25), new AvpId(10415, 1032))),
                false,
                false,
                true,
                new SourceLimits(12, 13),
                new DraftConfig.Policy(false, List.of(new DraftConfig.Key(7, new SharedSecret("hush")))));
    }

    static Stream<byte[]> editors() {
        return Stream.of(
                ("\uFEFF" + LEAST).getBytes(UTF_8),
                LEAST.replace("\n", "\r\n").getBytes(UTF_8),
                LEAST.replace("\n", "\r").getBytes(UTF_8),
                ("\uFEFF" + LEAST).getBytes(Charset.forName("UTF-16LE")),
                ("\uFEFF" + LEAST).getBytes(Charset.forName("UTF-16BE")),
                LEAST.getBytes(Charset.forName("UTF-16LE")),
                ("# café\n! été\n" + LEAST).getBytes(ISO_8859_1),
                LEAST.toUpperCase(Locale.ROOT).getBytes(UTF_8),
                LEAST.replace(" ", "\t\u00a0").replace("\n", " \n\n  ").getBytes(UTF_8),
                LEAST.replace(" ", "").strip().getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("editors")
    void readsAFileHoweverItWasSaved(byte[] content) throws Exception {
        assertThat(valuesOf(file(content).parse()))
                .isEqualTo(valuesOf(file(LEAST).parse()));
    }

    @Test
    void namesEveryMistakeAtOnceWithItsPlace() throws IOException {
        ConfigSource source =
                file("""
                originHots = b.example
                listen = udp://127.0.0.1
                watchdogInterval = 5s
                just words
                maxGroupDepth = 1
                MAXGROUPDEPTH = 2
                acceptPeers = café
                """.getBytes(ISO_8859_1)).set("ioThreads", "0", "ra.xml").addFile(folder.resolve("absent"));
        assertThatThrownBy(source::parse)
                .isInstanceOf(ConfigException.class)
                .hasMessageContainingAll(
                        "d.properties line 1: originHots is not a known setting; did you mean originHost?",
                        "d.properties line 2: listen: 'udp://127.0.0.1' is not like",
                        "d.properties line 3: watchdogInterval: '5s' is not between 6s and a year",
                        "d.properties line 4: expected name = value",
                        "d.properties line 6: MAXGROUPDEPTH is already set in d.properties line 5",
                        "d.properties line 7: the text is neither UTF-8 nor UTF-16",
                        "ra.xml: ioThreads: '0' is not a number from 1",
                        "absent can't be read: there is no such file",
                        "originHost: it is required",
                        "originRealm: it is required");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            requestTimeout=10                           | with its unit
            maxMessageSize=17MiB                        | is not from 4096
            strictAvpFlags=maybe                        | neither true nor false
            applications=4294967295                     | not a number from 0
            acceptPeers=a*.example                      | not a name
            listen=tcp://127.0.0.1,127.0.0.2            | only SCTP may have several
            listen=tcp://127.0.0.1:65536                | not a number from 0 to 65535
            listen=                                     | required unless a peer has a uri
            peer.a.uri=aaa://a                          | peer.a.host: it is required
            peer.a.host=b.example                       | already this node or another peer
            peer.a.host=a peer.a.uri=aaas://a           | peer.a.uri: TLS needs tlsCertificate
            listen=tls-sctp://127.0.0.1                 | listen: TLS needs tlsCertificate
            requireTls=true                             | requireTls: TLS needs tlsCertificate
            tlsCertificate=a                            | tlsTrust: it is required
            tlsCertificate=a tlsTrust=a peer.a.host=a peer.a.uri=aaa://a;transport=sctp | in-band over SCTP
            peer.a.host=a peer.a.uri=aaas://a peer.a.requireTls=no | always requires TLS
            allowedAddresses=192.0.2.1/24               | bits set past
            omitAvps=Origin-Host                        | the base protocol requires
            omitAvps=Colour                             | neither a known AVP
            dnsServers=dns.example                      | dnsServers:
            route.r.action=relay                        | route.r.realm: it is required
            route.r.realm=* route.r.action=forward      | not one of [send, local, relay, proxy, redirect]
            route.r.realm=* route.r.peers=a             | there is no peer.a.host
            route.r.realm=* route.r.peers=a+a peer.a.host=a | is listed twice
            route.r.realm=a route.s.realm=A             | route.r is already for a
            route.r.realm=* route.r.action=redirect     | redirectTo: it is required
            route.r.realm=* route.r.redirectTo=a        | only the action redirect
            route.r.realm=* route.r.redirectTo=a aaa://b | either URIs or realms
            route.r.realm=* route.r.action=local route.r.discovery=on | only the actions send
            peer.a.host=a peer.a.url=aaa://a            | did you mean peer.a.uri?
            peer.a.host=a peer.a.uri=aaa://a peer.a.localAddresses=::1 ::2 | only SCTP can use several
            """)
    void aLaterLayerOverridesAndIsChecked(String inline, String error) throws IOException {
        assertThatThrownBy(file(LEAST).addInline(inline, "ra.xml")::parse)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(error);
    }

    @ParameterizedTest
    @CsvSource({
        "*, a, true",
        "*.example.net, a.b.example.net, true",
        "*.example.net, example.net, false",
        "*.example.net, .example.net, false",
        "*.example.net, badexample.net, false",
        "A.net, a.net, true",
        "a.net, b.a.net, false"
    })
    void aPatternAdmitsOnlyHostsBelowItsDomain(String pattern, String host, boolean admitted) {
        assertThat(HostPattern.parse(pattern).matches(host)).isEqualTo(admitted);
    }

    @Test
    void theTestsRunWithTheStandardPlugins() {
        assertThat(TestPlugins.ALL)
                .map(plugin -> plugin.getClass().getName())
                .isEqualTo(StandardPlugins.ALL.stream()
                        .map(plugin -> plugin.getClass().getName())
                        .toList());
    }
}
