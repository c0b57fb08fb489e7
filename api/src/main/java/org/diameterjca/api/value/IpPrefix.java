package org.diameterjca.api.value;

import java.net.InetAddress;

/** An IPv4 or IPv6 prefix. All bits of the address after the first {@code length} bits are zero. */
public record IpPrefix(InetAddress address, int length) {
    /** Throws an {@link IllegalArgumentException} if the length doesn't fit the address, or a later bit is set. */
    public IpPrefix {
        byte[] octets = address.getAddress();
        if (length < 0 || length > octets.length * 8) {
            throw new IllegalArgumentException(
                    "a prefix of " + IpText.format(octets) + " can't have " + length + " bits");
        }
        for (int bit = length; bit < octets.length * 8; bit++) {
            if ((octets[bit / 8] & (0x80 >> (bit % 8))) != 0) {
                throw new IllegalArgumentException(IpText.format(octets) + " has bits set past the first " + length);
            }
        }
    }

    /** Parses a prefix such as {@code 2001:db8::/32}. An address without a length is a /32 or /128 prefix. */
    public static IpPrefix parse(String text) {
        int slash = text.indexOf('/');
        byte[] octets = IpText.parse(slash < 0 ? text : text.substring(0, slash));
        int bits = octets.length * 8;
        int length = slash < 0 ? bits : (int) Decimal.parse(text.substring(slash + 1), bits, "prefix length");
        return new IpPrefix(IpText.toInetAddress(octets), length);
    }

    @Override
    public String toString() {
        return IpText.format(address.getAddress()) + "/" + length;
    }
}
