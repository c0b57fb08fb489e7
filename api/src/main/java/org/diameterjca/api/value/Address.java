package org.diameterjca.api.value;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.net.InetAddress;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The value of an Address AVP: an IANA address family number and the address itself (RFC 6733 section 4.3.1). */
public final class Address {
    /** The family of IPv4. */
    public static final int IPV4 = 1;
    /** The family of IPv6. */
    public static final int IPV6 = 2;
    /** The family of telephone numbers, whose octets are their digits in ASCII. */
    public static final int E164 = 8;

    private static final Pattern E164_TEXT = Pattern.compile("\\+[0-9]+");
    private static final Pattern OTHER_TEXT = Pattern.compile("([0-9]+)/0x(\\p{XDigit}*)");

    private final int family;
    private final byte[] octets;

    private Address(int family, byte[] octets) {
        if (family < 0 || family > 0xffff) {
            throw new IllegalArgumentException("an address family must be 0 to 65535, not " + family);
        }
        if ((family == IPV4 && octets.length != 4) || (family == IPV6 && octets.length != 16)) {
            throw new IllegalArgumentException(
                    "an address of family " + family + " can't have " + octets.length + " octets");
        }
        this.family = family;
        this.octets = octets;
    }

    /**
     * An address of any family.
     *
     * @throws IllegalArgumentException if the family is not 0 to 65535, or an IP address has the wrong length
     */
    public static Address of(int family, byte[] octets) {
        return new Address(family, octets.clone());
    }

    /** An address of the family IPv4 or IPv6. */
    public static Address of(InetAddress address) {
        return ip(address.getAddress());
    }

    /**
     * Parses {@code 192.0.2.1}, {@code 2001:db8::1}, {@code +15550100} (E.164) or {@code FAMILY/0xHEX}. Host names are
     * not accepted, so there is never a DNS lookup.
     */
    public static Address parse(String text) {
        if (E164_TEXT.matcher(text).matches()) {
            return new Address(E164, text.substring(1).getBytes(US_ASCII));
        }
        Matcher other = OTHER_TEXT.matcher(text);
        if (other.matches()) {
            int family = (int) Decimal.parse(other.group(1), 0xffff, "address family");
            return new Address(family, HexFormat.of().parseHex(other.group(2)));
        }
        return ip(IpText.parse(text));
    }

    private static Address ip(byte[] octets) {
        return new Address(octets.length == 4 ? IPV4 : IPV6, octets);
    }

    /** The family's number in IANA's registry. */
    public int family() {
        return family;
    }

    /** A copy of the octets after the family. */
    public byte[] octets() {
        return octets.clone();
    }

    /** The address, if its family is IPv4 or IPv6. */
    public Optional<InetAddress> inetAddress() {
        return isIp() ? Optional.of(IpText.toInetAddress(octets)) : Optional.empty();
    }

    private boolean isIp() {
        return family == IPV4 || family == IPV6;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address that && family == that.family && Arrays.equals(octets, that.octets);
    }

    @Override
    public int hashCode() {
        return 31 * family + Arrays.hashCode(octets);
    }

    /** The form that {@link #parse} reads. */
    @Override
    public String toString() {
        if (isIp()) {
            return IpText.format(octets);
        }
        String number = "+" + new String(octets, US_ASCII);
        return family == E164 && E164_TEXT.matcher(number).matches()
                ? number
                : family + "/0x" + HexFormat.of().formatHex(octets);
    }
}
