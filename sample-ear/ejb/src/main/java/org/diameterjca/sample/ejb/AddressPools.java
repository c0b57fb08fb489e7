package org.diameterjca.sample.ejb;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.diameterjca.api.AvpDefinition;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.Address;

/**
 * The pools of the system property {@code sample.pools}, such as {@code main=192.0.2.0/24 main=2001:db8::/48/64}.
 *
 * @param resources the addresses or prefixes of each pool, by {@link #keyOf}
 */
record AddressPools(Map<String, List<String>> resources) {
    static final int MAX_RANGE = 1 << 18;
    private static final Pattern ITEM =
            Pattern.compile("([\\w.-]{1,64})=([0-9a-fA-F.:]+)(?:-([0-9.]+)|/([0-9]{1,3})(?:/([0-9]{1,3}))?)");
    private static final int IPV4_BITS = 32;
    private static final int LINK_PREFIX = 64;

    /** What a range gives a session, and in which AVP. */
    enum Kind {
        IPV4(Avps.FRAMED_IP_ADDRESS),
        IPV6(Avps.FRAMED_IPV6_PREFIX),
        /** For the subscriber's router (RFC 4818). */
        DELEGATED(AvpDefinition.of("Delegated-IPv6-Prefix", 123, Avps.FRAMED_IPV6_PREFIX.type()));

        @SuppressWarnings("ImmutableEnumChecker") // a definition is immutable
        final AvpDefinition<?> avp;

        Kind(AvpDefinition<?> avp) {
            this.avp = avp;
        }
    }

    static String keyOf(String pool, Kind kind) {
        return pool + " " + kind;
    }

    /** Throws an {@link IllegalArgumentException} that names the wrong item. */
    static AddressPools parse(String text) {
        Map<String, List<String>> resources = new HashMap<>();
        Set<String> all = new HashSet<>();
        for (String item : text.strip().split("[\\s,]+", -1)) {
            try {
                if (!item.isEmpty()) {
                    add(item, resources, all);
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("The pool '" + item + "' is wrong: " + e.getMessage(), e);
            }
        }
        return new AddressPools(resources);
    }

    private static void add(String item, Map<String, List<String>> resources, Set<String> all) {
        Matcher range = ITEM.matcher(item);
        if (!range.matches()) {
            throw new IllegalArgumentException(
                    "write it like main=192.0.2.0/24, main=192.0.2.10-192.0.2.99 or main=2001:db8::/48/64");
        }
        byte[] base = Address.parse(range.group(2)).octets();
        int bits = Byte.SIZE * base.length;
        boolean ipv4 = bits == IPV4_BITS;
        int each = ipv4 ? bits : range.group(5) == null ? LINK_PREFIX : Integer.parseInt(range.group(5));
        int length = range.group(4) == null ? each : Integer.parseInt(range.group(4));
        BigInteger first = new BigInteger(1, base);
        if (each > bits
                || length > each
                || (range.group(ipv4 ? 5 : 3) != null)
                || (first.signum() > 0 && first.getLowestSetBit() < bits - length)) {
            throw new IllegalArgumentException("its lengths don't fit its address");
        }
        BigInteger count = range.group(3) == null
                ? BigInteger.ONE.shiftLeft(each - length)
                : new BigInteger(1, Address.parse(range.group(3)).octets())
                        .subtract(first)
                        .add(BigInteger.ONE);
        if (count.signum() <= 0 || count.compareTo(BigInteger.valueOf(MAX_RANGE)) > 0) {
            throw new IllegalArgumentException("a range has 1 to " + MAX_RANGE + " addresses or prefixes");
        }
        // An IPv4 network's first and last address are no host's (RFC 1122 section 3.2.1.3).
        int reserved = ipv4 && length < IPV4_BITS - 1 ? 1 : 0;
        Kind kind = ipv4 ? Kind.IPV4 : each < LINK_PREFIX ? Kind.DELEGATED : Kind.IPV6;
        for (int i = reserved; i < count.intValue() - reserved; i++) {
            String resource = textOf(first.add(BigInteger.valueOf(i).shiftLeft(bits - each)), base.length)
                    + (ipv4 ? "" : "/" + each);
            if (!all.add(resource)) {
                throw new IllegalArgumentException(resource + " is in another range too");
            }
            resources
                    .computeIfAbsent(keyOf(range.group(1), kind), any -> new ArrayList<>())
                    .add(resource);
        }
    }

    private static String textOf(BigInteger number, int octets) {
        try {
            return Address.of(InetAddress.getByAddress(
                            HexFormat.of().parseHex(String.format(Locale.ROOT, "%0" + 2 * octets + "x", number))))
                    .toString();
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
