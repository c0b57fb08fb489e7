package org.diameterjca.radius.config;

import static org.diameterjca.core.config.Setting.Trait.RELOADS;
import static org.diameterjca.core.config.Setting.Trait.REQUIRED;
import static org.diameterjca.core.config.Setting.Trait.SECRET;
import static org.diameterjca.core.config.value.ValueParsers.integerIn;
import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.config.SourceLimits;
import org.diameterjca.core.tls.TlsConfig;
import org.diameterjca.radius.config.RadiusConfig.HomeServers;
import org.diameterjca.radius.config.RadiusConfig.Port;

/** The settings {@code radiusListen}, {@code radiusClient.NAME.*} and {@code radiusServer.NAME.*}. */
public final class RadiusSettings {
    public static final Setting<List<Port>> LISTEN = Setting.of(
            "radiusListen",
            "",
            listOf(RadiusSettings::port),
            "The addresses to listen on for RADIUS, like auth://192.0.2.1:1812 acct://192.0.2.1:1813.");

    public static final Setting<List<IpPrefix>> CLIENT_ADDRESS = Setting.of(
            "radiusClient.NAME.address",
            "",
            listOf(IpPrefix::parse),
            "The IP addresses or prefixes that the client sends from.",
            RELOADS);
    public static final Setting<String> CLIENT_CERTIFICATE = certificateName("radiusClient.NAME.certificateName");
    public static final Setting<SharedSecret> CLIENT_SECRET = secret("radiusClient.NAME.secret");
    public static final Setting<Boolean> CLIENT_REQUIRES_AUTHENTICATOR = flag(
            "radiusClient.NAME.requireMessageAuthenticator",
            "true",
            "Whether to drop Access packets without Message-Authenticator (see CVE-2024-3596).");
    public static final Setting<Boolean> DIRECT =
            flag("radiusClient.NAME.direct", "false", "Whether the client is a NAS itself, and not a RADIUS proxy.");
    public static final Setting<Boolean> STATELESS = flag(
            "radiusClient.NAME.stateless",
            "false",
            "Whether the client's logins open no session. Set it if the client sends no accounting.");
    public static final Setting<Boolean> SILENT_ON_FAILURE = flag(
            "radiusClient.NAME.silentOnFailure",
            "false",
            "Whether to send no reply, instead of an Access-Reject, when a bean fails.");
    public static final Setting<Integer> COA_PORT = Setting.of(
            "radiusClient.NAME.coaPort",
            "3799",
            integerIn(1, 0xffff),
            "The client's port for Disconnect-Request and CoA-Request.",
            RELOADS);
    public static final Setting<String> REALM = Setting.of(
            "radiusClient.NAME.realm",
            null,
            ValueParsers::name,
            "The Destination-Realm for user names that have no known realm.",
            RELOADS);
    public static final Setting<List<Integer>> IDENTIFY_BY = Setting.of(
            "radiusClient.NAME.identifyBy",
            "",
            listOf(RadiusSettings::identifier),
            "The attributes that identify a session in a Disconnect-Request or CoA-Request.",
            RELOADS);
    public static final Setting<Integer> MAX_REQUEST_RATE = Setting.of(
            "radiusClient.NAME.maxRequestRate",
            "0",
            integerIn(0, 10_000_000),
            "The maximum requests per second from each of the client's addresses; 0 means no limit.",
            RELOADS);
    public static final Setting<Integer> MAX_SESSIONS = Setting.of(
            "radiusClient.NAME.maxSessions",
            "0",
            integerIn(0, 1_000_000_000),
            "The maximum number of sessions for each of the client's addresses; 0 means no limit.",
            RELOADS);

    public static final Setting<Port> SERVER_ADDRESS = Setting.of(
            "radiusServer.NAME.address",
            null,
            RadiusSettings::serverAddress,
            "The server's IP address and port, with the prefix tls:// if it uses TLS.",
            REQUIRED,
            RELOADS);
    public static final Setting<Integer> ACCOUNTING_PORT = Setting.of(
            "radiusServer.NAME.accountingPort",
            null,
            integerIn(1, 0xffff),
            "The server's accounting port. The default is the authentication port plus one.",
            RELOADS);
    public static final Setting<String> SERVER_CERTIFICATE = certificateName("radiusServer.NAME.certificateName");
    public static final Setting<SharedSecret> SERVER_SECRET = secret("radiusServer.NAME.secret");
    public static final Setting<Boolean> SERVER_REQUIRES_AUTHENTICATOR = flag(
            "radiusServer.NAME.requireMessageAuthenticator",
            "true",
            "Whether to drop Access packets without Message-Authenticator (see CVE-2024-3596).");
    public static final Setting<HomeServers> ROUTE_SERVERS = Setting.dependent(
            "route.NAME.radiusServers",
            null,
            RadiusSettings::homeServers,
            "The NAMEs of the route's RADIUS servers, in order of priority.",
            RELOADS);

    /** A tool's gateway is off. */
    public static final Section<RadiusConfig> RADIUS = new Section<>(all -> {
        RadiusConfig config = new RadiusSettings(all).read();
        return all.toolUri().isPresent() ? RadiusConfig.OFF : config;
    });

    private static final Pattern ENDPOINT = Pattern.compile("(?:\\[(.*)]|([^:]*))(?::([^:]*))?");
    private static final int MAX_PORT = 0xffff;

    /** The attributes that can identify a NAS or a session (RFC 5176 section 3, RFC 6911 section 3.1). */
    private static final List<String> IDENTIFIERS = List.of(
            "NAS-IP-Address",
            "NAS-Identifier",
            "NAS-IPv6-Address",
            "User-Name",
            "NAS-Port",
            "Framed-IP-Address",
            "Called-Station-Id",
            "Calling-Station-Id",
            "Acct-Session-Id",
            "Acct-Multi-Session-Id",
            "NAS-Port-Type",
            "NAS-Port-Id",
            "Chargeable-User-Identity",
            "Framed-Interface-Id",
            "Framed-IPv6-Prefix",
            "Framed-IPv6-Address");

    private final SettingReader settings;
    private final Map<IpPrefix, String> clientByPrefix = new HashMap<>();
    private final Map<String, String> clientByCertificate = new HashMap<>();

    private RadiusSettings(SettingReader settings) {
        this.settings = settings;
    }

    private static Setting<SharedSecret> secret(String key) {
        return Setting.of(key, "", SharedSecret::new, "The shared secret.", SECRET, RELOADS);
    }

    private static Setting<String> certificateName(String key) {
        return Setting.of(
                key,
                null,
                ValueParsers::name,
                "The name in the client's or server's certificate, for RADIUS over TLS.",
                RELOADS);
    }

    /** Over TLS the secret protects nothing, and is a fixed word (RFC 6614 section 2.3). */
    private SharedSecret secretOf(Setting<SharedSecret> setting, boolean tls) {
        if (!tls && !settings.isGiven(setting)) {
            settings.problem(setting, "it is required");
        }
        return settings.find(setting).orElse(new SharedSecret(tls ? "radsec" : ""));
    }

    private String certificateNameOf(Setting<String> setting) {
        if (settings.isGiven(setting)) {
            TlsConfig.require(settings, setting.key());
        }
        return settings.find(setting).orElse("");
    }

    private static Port serverAddress(String text) {
        String address = text.replaceFirst("(?i)^tls://", "");
        RadiusConfig.Service service = address.equals(text) ? RadiusConfig.Service.AUTH : RadiusConfig.Service.TLS;
        return new Port(service, endpoint(address, 1, service.usualPort));
    }

    private static Setting<Boolean> flag(String key, String defaultValue, String help) {
        return Setting.of(key, defaultValue, ValueParsers::bool, help, RELOADS);
    }

    private RadiusConfig read() {
        RadiusConfig config = new RadiusConfig(
                settings.get(LISTEN),
                settings.names(CLIENT_ADDRESS).stream().map(this::client).toList(),
                settings.names(SERVER_ADDRESS).stream().map(this::server).toList());
        if (!config.clients().isEmpty() && !settings.isGiven(LISTEN)) {
            settings.problem(LISTEN, "it is required if there is a radiusClient");
        }
        config.ports().forEach(port -> checkSenders(port, config));
        boolean hasTlsPort = config.ports().stream().anyMatch(port -> port.service() == RadiusConfig.Service.TLS);
        if (!config.ports().isEmpty()
                && !hasTlsPort
                && config.clients().stream().anyMatch(RadiusConfig.Client::usesTls)) {
            settings.problem(LISTEN, "a radiusClient with a certificateName needs a tls:// port");
        }
        return config;
    }

    private void checkSenders(Port port, RadiusConfig config) {
        boolean tls = port.service() == RadiusConfig.Service.TLS;
        boolean coa = port.service() == RadiusConfig.Service.COA;
        boolean clients = !coa && config.clients().stream().anyMatch(client -> client.usesTls() == tls);
        boolean servers = (coa || tls) && config.servers().stream().anyMatch(server -> server.usesTls() == tls);
        if (tls) {
            TlsConfig.require(settings, LISTEN.key());
        }
        if (!clients && !servers) {
            settings.problem(
                    LISTEN,
                    "nobody may send to " + port + " without a " + (coa ? "radiusServer" : "radiusClient")
                            + (tls ? " that has a certificateName" : " that uses UDP"));
        }
    }

    private static Port port(String text) {
        String[] parts = text.split("://", 2);
        if (parts.length != 2) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not like auth://192.0.2.1:1812, acct://192.0.2.1:1813 or coa://192.0.2.1:3799"
                            + "; for TLS, write tls://");
        }
        RadiusConfig.Service service =
                ValueParsers.oneOf(parts[0], List.of(RadiusConfig.Service.values()), RadiusConfig.Service::scheme);
        return new Port(service, endpoint(parts[1], 0, service.usualPort));
    }

    private static InetSocketAddress endpoint(String text, int lowestPort, int usualPort) {
        Matcher parts = ENDPOINT.matcher(text);
        boolean split = parts.matches();
        String host = split ? Objects.requireNonNullElse(parts.group(1), parts.group(2)) : text;
        InetAddress address;
        try {
            address = Address.parse(host).inetAddress().orElseThrow(IllegalArgumentException::new);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not an IP address like 192.0.2.1 or [2001:db8::1]:1812", e);
        }
        return new InetSocketAddress(
                address,
                split && parts.group(3) != null
                        ? ValueParsers.integer(parts.group(3), lowestPort, MAX_PORT)
                        : usualPort);
    }

    private RadiusConfig.Client client(String name) {
        Setting<List<IpPrefix>> addresses = CLIENT_ADDRESS.named(name);
        if (!name.matches("[a-z0-9_-]{1,63}")) {
            settings.problem(
                    addresses,
                    "the client's name is part of a host name, so it has up to 63 letters, digits and hyphens");
        }
        String certificateName = certificateNameOf(CLIENT_CERTIFICATE.named(name));
        boolean tls = settings.isGiven(CLIENT_CERTIFICATE.named(name));
        if (!tls && !settings.isGiven(addresses)) {
            settings.problem(addresses, "it is required");
        }
        String namesake = certificateName.isEmpty() ? null : clientByCertificate.put(certificateName, name);
        if (namesake != null) {
            settings.problem(CLIENT_CERTIFICATE.named(name), "radiusClient." + namesake + " already has it");
        }
        for (IpPrefix address : settings.get(addresses)) {
            String other = tls ? null : clientByPrefix.put(address, name);
            if (other != null) {
                settings.problem(addresses, "radiusClient." + other + " already has " + address);
            }
        }
        return new RadiusConfig.Client(
                name,
                settings.get(addresses),
                secretOf(CLIENT_SECRET.named(name), tls),
                settings.find(CLIENT_REQUIRES_AUTHENTICATOR.named(name)).orElse(!tls),
                settings.get(DIRECT.named(name)),
                settings.get(STATELESS.named(name)),
                settings.get(COA_PORT.named(name)),
                settings.find(REALM.named(name))
                        .or(() -> settings.find(NodeConfig.ORIGIN_REALM))
                        .orElse(""),
                settings.get(SILENT_ON_FAILURE.named(name)),
                Set.copyOf(settings.get(IDENTIFY_BY.named(name))),
                new SourceLimits(settings.get(MAX_REQUEST_RATE.named(name)), settings.get(MAX_SESSIONS.named(name))),
                certificateName);
    }

    private static int identifier(String name) {
        String known = IDENTIFIERS.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not one of " + IDENTIFIERS));
        return (int) RadiusDictionary.standard().attribute(known).orElseThrow().code();
    }

    private RadiusConfig.Server server(String name) {
        Optional<Port> written = settings.find(SERVER_ADDRESS.named(name));
        InetSocketAddress address = written.map(Port::address).orElseGet(() -> new InetSocketAddress(0));
        boolean tls = written.filter(port -> port.service() == RadiusConfig.Service.TLS)
                .isPresent();
        if (written.isPresent() && tls != settings.isGiven(SERVER_CERTIFICATE.named(name))) {
            settings.problem(
                    SERVER_CERTIFICATE.named(name),
                    tls ? "it is required with tls://" : "it needs an address with tls://");
        }
        int accountingPort = settings.find(ACCOUNTING_PORT.named(name)).orElse(address.getPort() + (tls ? 0 : 1));
        if (accountingPort > MAX_PORT) {
            settings.problem(ACCOUNTING_PORT.named(name), "it is required, since the authentication port is 65535");
        } else if (tls && accountingPort != address.getPort()) {
            settings.problem(ACCOUNTING_PORT.named(name), "over TLS, one port takes logins and accounting");
        }
        return new RadiusConfig.Server(
                name,
                address,
                accountingPort,
                secretOf(SERVER_SECRET.named(name), tls),
                settings.find(SERVER_REQUIRES_AUTHENTICATOR.named(name)).orElse(!tls),
                certificateNameOf(SERVER_CERTIFICATE.named(name)));
    }

    private static HomeServers homeServers(String text, SettingReader settings) {
        return new HomeServers(ValueParsers.list(
                text,
                name -> settings.get(RADIUS).servers().stream()
                        .filter(server -> server.name().equalsIgnoreCase(name))
                        .findFirst()
                        .orElseThrow(
                                () -> new IllegalArgumentException("there is no radiusServer." + name + ".address"))));
    }
}
