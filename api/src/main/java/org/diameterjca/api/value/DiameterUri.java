package org.diameterjca.api.value;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A DiameterURI, which says where a node listens (RFC 6733 section 4.3.1). An example is
 * {@code aaa://host.example.com:3868;transport=sctp}.
 *
 * @param secure whether the scheme is {@code aaas}
 * @param host a name or an IP address, without brackets
 */
public record DiameterUri(boolean secure, String host, int port, Transport transport, Protocol protocol) {
    private static final Pattern SYNTAX = Pattern.compile(
            "(aaas?)://(?:\\[([^]]+)]|([^:;]+))(?::([^;]*))?(?:;transport=([^;]*))?(?:;protocol=([^;]*))?",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern NAME = Pattern.compile("[\\w.-]{1,255}");

    /** The {@code transport} parameter. */
    public enum Transport {
        /** TCP, the default. */
        TCP,
        /** SCTP. */
        SCTP,
        /** UDP, over which Diameter doesn't run. */
        UDP
    }

    /** The {@code protocol} parameter. */
    public enum Protocol {
        /** Diameter, the default. */
        DIAMETER,
        /** RADIUS. */
        RADIUS,
        /** TACACS+. */
        TACACS_PLUS
    }

    /** Converts the host to lower case. Throws {@link IllegalArgumentException} if any part is invalid. */
    public DiameterUri {
        host = host.contains(":") ? IpText.format(IpText.parse(host)) : host.toLowerCase(Locale.ROOT);
        if (!host.contains(":") && !NAME.matcher(host).matches()) {
            throw new IllegalArgumentException("'" + host + "' is not a valid host name");
        }
        if (port < 1 || port > 0xffff) {
            throw new IllegalArgumentException("a port must be 1 to 65535, not " + port);
        }
        if (transport == Transport.UDP && protocol == Protocol.DIAMETER) {
            throw new IllegalArgumentException("Diameter doesn't run over UDP");
        }
    }

    /** Parses a URI. The defaults are TCP, Diameter and port 3868, or port 5868 for {@code aaas} (erratum 3997). */
    public static DiameterUri parse(String text) {
        Matcher uri = SYNTAX.matcher(text);
        if (!uri.matches()) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a URI such as aaa://host.example.com:3868;transport=tcp");
        }
        boolean secure = uri.group(1).length() == 4;
        int defaultPort = secure ? 5868 : 3868;
        return new DiameterUri(
                secure,
                uri.group(2) != null ? uri.group(2) : uri.group(3),
                uri.group(4) == null ? defaultPort : (int) Decimal.parse(uri.group(4), 0xffff, "port"),
                uri.group(5) == null ? Transport.TCP : Keywords.parse(Transport.class, uri.group(5), "transport"),
                uri.group(6) == null ? Protocol.DIAMETER : Keywords.parse(Protocol.class, uri.group(6), "protocol"));
    }

    @Override
    public String toString() {
        return (secure ? "aaas://" : "aaa://") + (host.contains(":") ? "[" + host + "]" : host) + ":" + port
                + ";transport=" + Keywords.format(transport)
                + (protocol == Protocol.DIAMETER ? "" : ";protocol=" + Keywords.format(protocol));
    }
}
