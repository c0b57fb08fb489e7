package org.diameterjca.core.discovery;

import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;

/** The settings of peer discovery. */
public final class DnsSettings {
    public static final Setting<List<InetSocketAddress>> DNS_SERVERS = Setting.of(
            "dnsServers",
            "",
            listOf(DnsSettings::server),
            "The DNS servers for peer discovery. The default is the system's.");

    private static final int DNS_PORT = 53;
    private static final Pattern WITH_PORT = Pattern.compile("(\\[.*]|[^:]*):([^:]*)");

    private DnsSettings() {}

    private static InetSocketAddress server(String text) {
        Matcher parts = WITH_PORT.matcher(text);
        boolean hasPort = parts.matches();
        String address = (hasPort ? parts.group(1) : text).replaceAll("^\\[|]$", "");
        return new InetSocketAddress(
                IpPrefix.parse(address).address(),
                hasPort ? ValueParsers.integer(parts.group(2), 1, 0xffff) : DNS_PORT);
    }
}
