package org.diameterjca.stack.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.value.IpPrefix;

/**
 * The routes, and the settings of duplicate detection, priorities and discovery.
 *
 * @param duplicateCacheSize in octets; 0 turns duplicate detection off
 * @param dnsServers empty for the system's
 */
public record RoutingConfig(
        List<RouteConfig> routes,
        long duplicateCacheSize,
        Duration duplicateWindow,
        int defaultPriority,
        List<InetSocketAddress> dnsServers) {

    private static final int DNS_PORT = 53;
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):([^:]*)");

    static RoutingConfig read(
            SettingReader settings, Map<String, PeerConfig> peers, List<RadiusConfig.Server> radiusServers) {
        return new RoutingConfig(
                new RouteSettings(settings, peers, radiusServers).routes(),
                settings.get(
                        Setting.DUPLICATE_CACHE_SIZE,
                        text -> text.equals("0") ? 0 : ValueParsers.size(text, 64 << 10, 1L << 36)),
                settings.get(Setting.DUPLICATE_WINDOW, text -> ValueParsers.duration(text, Duration.ofSeconds(1))),
                settings.get(Setting.DEFAULT_PRIORITY, text -> ValueParsers.integer(text, 0, 15)),
                settings.get(Setting.DNS_SERVERS, text -> ValueParsers.list(text, RoutingConfig::dnsServer)));
    }

    private static InetSocketAddress dnsServer(String text) {
        Matcher parts = WITH_PORT.matcher(text);
        boolean hasPort = parts.matches();
        String address = (hasPort ? parts.group(1) : text).replaceAll("^\\[|]$", "");
        return new InetSocketAddress(
                IpPrefix.parse(address).address(),
                hasPort ? ValueParsers.integer(parts.group(2), 1, 0xffff) : DNS_PORT);
    }
}
