package org.diameterjca.core.peer.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.List;
import java.util.Set;
import org.diameterjca.api.value.IpPrefix;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.config.value.HostPattern;

/**
 * What a peer may do, and what it is sent (RFC 6733 section 2.9). An empty collection of what is allowed allows all.
 *
 * @param realms where its requests may come from and pass through
 * @param lenient whether its messages are repaired before they are checked
 */
public record PeerPolicy(
        List<IpPrefix> addresses,
        List<HostPattern> realms,
        Set<Long> applications,
        AvpFilter omitted,
        boolean requireTls,
        boolean overloadControl,
        boolean lenient,
        SourceLimits limits,
        DialectPolicy dialect) {
    /** For requests that come from within this node. */
    public static final PeerPolicy UNRESTRICTED = new PeerPolicy(
            List.of(), List.of(), Set.of(), AvpFilter.NONE, false, false, false, SourceLimits.NONE, DialectPolicy.NONE);

    public PeerPolicy with(DialectPolicy other) {
        return new PeerPolicy(
                addresses, realms, applications, omitted, requireTls, overloadControl, lenient, limits, other);
    }

    public PeerPolicy with(SourceLimits other) {
        return new PeerPolicy(
                addresses, realms, applications, omitted, requireTls, overloadControl, lenient, other, dialect);
    }

    public boolean allowsAddress(InetAddress address) {
        return addresses.isEmpty() || addresses.stream().anyMatch(prefix -> contains(prefix, address));
    }

    public boolean allowsApplication(long id) {
        return applications.isEmpty() || id == Application.BASE || applications.contains(id);
    }

    /** The realm is in lower case. */
    public boolean allowsRealm(String realm) {
        for (HostPattern pattern : realms) {
            if (pattern.matches(realm)) {
                return true;
            }
        }
        return realms.isEmpty();
    }

    /** A Route-Record names no realm, so any domain above the host counts. */
    public boolean allowsHostOnPath(String host) {
        for (int dot = host.indexOf('.'); dot >= 0; dot = host.indexOf('.', dot + 1)) {
            if (allowsRealm(host.substring(dot + 1))) {
                return true;
            }
        }
        return allowsRealm(host);
    }

    public static boolean contains(IpPrefix prefix, InetAddress address) {
        byte[] network = prefix.address().getAddress();
        byte[] octets = address.getAddress();
        int hostBits = network.length * 8 - prefix.length();
        return network.length == octets.length
                && new BigInteger(1, network).xor(new BigInteger(1, octets)).bitLength() <= hostBits;
    }
}
