package org.diameterjca.stack.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.IpPrefix;

/** Reads {@code radiusListen}, {@code radiusClient.NAME.*} and {@code radiusServer.NAME.*}. */
final class RadiusSettings {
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

    RadiusSettings(SettingReader settings) {
        this.settings = settings;
    }

    RadiusConfig read(String originRealm) {
        RadiusConfig config = new RadiusConfig(
                settings.get(Setting.RADIUS_LISTEN, text -> ValueParsers.list(text, RadiusSettings::port)),
                settings.sections("radiusclient").stream()
                        .map(name -> client(name, originRealm))
                        .toList(),
                settings.sections("radiusserver").stream().map(this::server).toList());
        String listen = Setting.RADIUS_LISTEN.key();
        if (!config.clients().isEmpty() && !settings.isGiven(listen)) {
            settings.problem(listen, "it is required if there is a radiusClient");
        }
        for (RadiusConfig.Port port : config.ports()) {
            boolean forServers = port.service() == RadiusConfig.Service.COA;
            if (forServers ? config.servers().isEmpty() : config.clients().isEmpty()) {
                settings.problem(
                        listen,
                        "nobody may send to " + port + " without a " + (forServers ? "radiusServer" : "radiusClient"));
            }
        }
        return config;
    }

    private static RadiusConfig.Port port(String text) {
        String[] parts = text.split("://", 2);
        if (parts.length != 2) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not like auth://192.0.2.1:1812, acct://192.0.2.1:1813 or coa://192.0.2.1:3799");
        }
        RadiusConfig.Service service =
                ValueParsers.oneOf(parts[0], List.of(RadiusConfig.Service.values()), RadiusConfig.Service::scheme);
        return new RadiusConfig.Port(service, endpoint(parts[1], 0, service.usualPort));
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

    private RadiusConfig.Client client(String name, String originRealm) {
        String prefix = "radiusClient." + name + ".";
        if (!name.matches("[a-z0-9_-]{1,63}")) {
            settings.problem(
                    prefix + "address",
                    "the client's name is part of a host name, so it has up to 63 letters, digits and hyphens");
        }
        List<IpPrefix> addresses = required(prefix + "address", text -> ValueParsers.list(text, IpPrefix::parse))
                .orElse(List.of());
        for (IpPrefix address : addresses) {
            String other = clientByPrefix.put(address, name);
            if (other != null) {
                settings.problem(prefix + "address", "radiusClient." + other + " already has " + address);
            }
        }
        return new RadiusConfig.Client(
                name,
                addresses,
                secret(prefix),
                requiresMessageAuthenticator(prefix),
                settings.optional(prefix + "direct", ValueParsers::bool).orElse(false),
                settings.optional(prefix + "stateless", ValueParsers::bool).orElse(false),
                portNumber(prefix + "coaPort", RadiusConfig.Service.COA.usualPort),
                settings.optional(prefix + "realm", ValueParsers::name).orElse(originRealm),
                settings.optional(prefix + "silentOnFailure", ValueParsers::bool)
                        .orElse(false),
                settings.optional(
                                prefix + "identifyBy",
                                text -> Set.copyOf(ValueParsers.list(text, RadiusSettings::identifier)))
                        .orElse(Set.of()));
    }

    private static int identifier(String name) {
        String known = IDENTIFIERS.stream()
                .filter(name::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not one of " + IDENTIFIERS));
        return (int) RadiusDictionary.standard().attribute(known).orElseThrow().code();
    }

    private RadiusConfig.Server server(String name) {
        String prefix = "radiusServer." + name + ".";
        InetSocketAddress address = required(
                        prefix + "address", text -> endpoint(text, 1, RadiusConfig.Service.AUTH.usualPort))
                .orElseGet(() -> new InetSocketAddress(0));
        int accountingPort = portNumber(prefix + "accountingPort", address.getPort() + 1);
        if (accountingPort > MAX_PORT) {
            settings.problem(prefix + "accountingPort", "it is required, since there is no next port");
        }
        return new RadiusConfig.Server(
                name, address, accountingPort, secret(prefix), requiresMessageAuthenticator(prefix));
    }

    private SharedSecret secret(String prefix) {
        return new SharedSecret(settings.required(prefix + "secret", text -> text));
    }

    private boolean requiresMessageAuthenticator(String prefix) {
        return settings.optional(prefix + "requireMessageAuthenticator", ValueParsers::bool)
                .orElse(true);
    }

    private int portNumber(String key, int usual) {
        return settings.optional(key, text -> ValueParsers.integer(text, 1, MAX_PORT))
                .orElse(usual);
    }

    private <T> Optional<T> required(String key, Function<String, T> parser) {
        if (!settings.isGiven(key)) {
            settings.problem(key, "it is required");
        }
        return settings.optional(key, parser);
    }
}
