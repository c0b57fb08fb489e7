package org.diameterjca.draft14;

import java.net.InetAddress;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.DiameterUri;

/**
 * A host that a draft redirect gives by its addresses alone. Routing knows peers by name, so it gets one that says all
 * of this, like {@code c0000201.1812.sctp.draft.invalid}. It is dialled over the broker's transport, with the
 * default keys.
 */
record AddressOnlyHost(List<InetAddress> addresses, int port, boolean sctp) {
    /** More IPv6 addresses would not fit a host name. */
    static final int MAX_ADDRESSES = 6;

    private static final Pattern NAME = Pattern.compile(
            "((?:(?:[0-9a-f]{32}|[0-9a-f]{8})\\.){1,6})([1-9][0-9]{0,4})\\.(sctp|tcp)\\.draft\\.invalid");

    static Optional<AddressOnlyHost> named(String host) {
        Matcher name = NAME.matcher(host);
        if (!name.matches() || Integer.parseInt(name.group(2)) > 0xffff) {
            return Optional.empty();
        }
        List<InetAddress> addresses = Pattern.compile("\\.")
                .splitAsStream(name.group(1))
                .map(HexFormat.of()::parseHex)
                .flatMap(octets ->
                        Address.of(octets.length == 4 ? Address.IPV4 : Address.IPV6, octets).inetAddress().stream())
                .toList();
        return Optional.of(new AddressOnlyHost(
                addresses, Integer.parseInt(name.group(2)), name.group(3).equals("sctp")));
    }

    String name() {
        return addresses.stream()
                        .limit(MAX_ADDRESSES)
                        .map(address -> HexFormat.of().formatHex(address.getAddress()) + ".")
                        .collect(Collectors.joining())
                + port + (sctp ? ".sctp" : ".tcp") + ".draft.invalid";
    }

    DiameterUri uri(String host) {
        return new DiameterUri(
                false,
                host,
                port,
                sctp ? DiameterUri.Transport.SCTP : DiameterUri.Transport.TCP,
                DiameterUri.Protocol.DIAMETER);
    }
}
