package org.diameterjca.core.transport;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.tls.TlsConfig;

/** An entry of {@code listen}. Only SCTP has several hosts. */
public record ListenAddress(boolean sctp, boolean tls, List<String> hosts, int port) {
    private static final int DEFAULT_PORT = 3868;
    private static final int NO_PORT = -1;
    private static final Pattern SYNTAX = Pattern.compile(
            "(tcp|sctp|tls|tls-sctp)://((?:\\[[^]]*]|[^:/\\[])++)(?::([^/]*))?/?", Pattern.CASE_INSENSITIVE);

    /** The parser of a setting with that key. */
    public static BiFunction<String, SettingReader, List<ListenAddress>> parser(String key) {
        return (text, settings) -> {
            List<ListenAddress> addresses = parseAll(text);
            if (addresses.stream().anyMatch(ListenAddress::tls)) {
                TlsConfig.require(settings, key);
            }
            return addresses;
        };
    }

    /** A comma separates two entries, or two addresses of one. TLS with no port takes both {@link TlsPorts}. */
    static List<ListenAddress> parseAll(String text) {
        List<ListenAddress> entries = Pattern.compile("[\\s,]+(?=[\\w-]+://)|(?<![,\\s])\\s+(?![,\\s])")
                .splitAsStream(text)
                .filter(entry -> !entry.isBlank())
                .map(ListenAddress::parse)
                .toList();
        return entries.stream()
                .flatMap(entry -> entry.port == NO_PORT ? entry.atFreeTlsPorts(entries) : Stream.of(entry))
                .toList();
    }

    /** A port that another entry names for the same socket is left to that entry. */
    private Stream<ListenAddress> atFreeTlsPorts(List<ListenAddress> entries) {
        return TlsPorts.DEFAULTS.stream()
                .filter(candidate -> entries.stream()
                        .noneMatch(other -> other.port == candidate && other.sctp == sctp && other.hosts.equals(hosts)))
                .map(this::withPort);
    }

    /** The same address at the other of the {@link TlsPorts}, if it is at one of them. */
    public Optional<ListenAddress> atOtherTlsPort() {
        return tls && TlsPorts.DEFAULTS.contains(port)
                ? TlsPorts.DEFAULTS.stream()
                        .filter(other -> other != port)
                        .findFirst()
                        .map(this::withPort)
                : Optional.empty();
    }

    private ListenAddress withPort(int other) {
        return new ListenAddress(sctp, tls, hosts, other);
    }

    private static ListenAddress parse(String text) {
        Matcher parts = SYNTAX.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not like tcp://192.0.2.1:3868 or sctp://192.0.2.1,[2001:db8::1]:3868"
                            + "; for TLS, write tls:// or tls-sctp://");
        }
        String scheme = parts.group(1).toLowerCase(Locale.ROOT);
        boolean sctp = scheme.endsWith("sctp");
        boolean tls = scheme.startsWith("tls");
        int defaultPort = tls ? NO_PORT : DEFAULT_PORT;
        List<String> hosts = ValueParsers.list(parts.group(2), ValueParsers::host);
        if (hosts.isEmpty() || (!sctp && hosts.size() > 1)) {
            throw new IllegalArgumentException("'" + text + "' needs one address; only SCTP may have several");
        }
        return new ListenAddress(
                sctp,
                tls,
                hosts,
                parts.group(3) == null ? defaultPort : ValueParsers.integer(parts.group(3), 0, 0xffff));
    }

    @Override
    public String toString() {
        String addresses = hosts.stream()
                .map(host -> host.contains(":") ? "[" + host + "]" : host)
                .collect(Collectors.joining(","));
        String clear = sctp ? "sctp://" : "tcp://";
        String secure = sctp ? "tls-sctp://" : "tls://";
        return (tls ? secure : clear) + addresses + ":" + port;
    }
}
