package org.diameterjca.api.radius;

import java.math.BigInteger;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.StringJoiner;
import org.diameterjca.api.value.Address;

/**
 * The values of RADIUS attributes as text, in FreeRADIUS's notation. Wrong text throws an {@link
 * IllegalArgumentException} that doesn't quote it, since it may be a password.
 */
final class RadiusValues {
    private static final HexFormat HEX = HexFormat.of();
    private static final int PREFIX_HEADER = 2;

    private RadiusValues() {}

    static byte[] parse(RadiusType type, String text) {
        return switch (type) {
            case TEXT -> RadiusText.octets(text);
            case OCTETS -> isHex(text) ? hex(text) : RadiusText.octets(text);
            case BYTE, SHORT, INTEGER, SIGNED, INTEGER64 -> number(type, text);
            case TIME -> number(RadiusType.INTEGER, text.matches("[0-9]+") ? text : Long.toString(Dates.parse(text)));
            case IPV4ADDR, IPV6ADDR, COMBO_IP -> address(type, text);
            case IPV4PREFIX -> prefix(RadiusType.IPV4ADDR, text);
            case IPV6PREFIX -> prefix(RadiusType.IPV6ADDR, text);
            case IFID -> groups(text, 4, 2, "an interface id like 0:0:0:1");
            case ETHER -> groups(text, 6, 1, "a MAC address like 02:00:00:00:00:01");
            case ASCEND_FILTER -> isHex(text) ? hex(text) : AscendFilter.parse(text);
        };
    }

    private static boolean isHex(String text) {
        return text.regionMatches(true, 0, "0x", 0, 2);
    }

    private static byte[] hex(String text) {
        if (!text.matches("..(\\p{XDigit}{2})*+")) {
            throw new IllegalArgumentException("0x must be followed by pairs of hexadecimal digits");
        }
        return HEX.parseHex(text, 2, text.length());
    }

    private static byte[] number(RadiusType type, String text) {
        if (!text.matches("[-+]?[0-9]{1,40}|0[xX]\\p{XDigit}{1,40}")) {
            throw new IllegalArgumentException("the value is neither a number nor a named value");
        }
        BigInteger number = isHex(text) ? new BigInteger(text.substring(2), 16) : new BigInteger(text);
        int bits = type.maxLength() * Byte.SIZE;
        if (type == RadiusType.SIGNED ? number.bitLength() >= bits : number.signum() < 0 || number.bitLength() > bits) {
            throw new IllegalArgumentException("the number is out of range for its " + bits + " bits");
        }
        byte[] all = ByteBuffer.allocate(Long.BYTES).putLong(number.longValue()).array();
        return Arrays.copyOfRange(all, Long.BYTES - type.maxLength(), Long.BYTES);
    }

    static BigInteger number(RadiusType type, byte[] value) {
        return type == RadiusType.SIGNED ? new BigInteger(value) : new BigInteger(1, value);
    }

    private static byte[] address(RadiusType type, String text) {
        byte[] octets;
        try {
            octets = Address.parse(text.replaceFirst(text.contains(":") ? "/128$" : "/32$", ""))
                    .inetAddress()
                    .map(InetAddress::getAddress)
                    .orElse(new byte[0]);
        } catch (IllegalArgumentException e) {
            octets = new byte[0];
        }
        if (!type.allowsLength(octets.length)) {
            String version = type == RadiusType.COMBO_IP ? "" : type == RadiusType.IPV4ADDR ? "v4" : "v6";
            throw new IllegalArgumentException(
                    "the value is not an IP" + version + " address; host names are not resolved");
        }
        return octets;
    }

    /** Bits past the length are cleared, because RFC 8044 section 3.10 demands that and operators leave them set. */
    private static byte[] prefix(RadiusType addressType, String text) {
        String[] parts = text.split("/", 2);
        byte[] address = address(addressType, parts[0]);
        int bits = address.length * Byte.SIZE;
        if (parts.length == 2 && (!parts[1].matches("[0-9]{1,3}") || Integer.parseInt(parts[1]) > bits)) {
            throw new IllegalArgumentException("a prefix has 0 to " + bits + " bits");
        }
        int length = parts.length == 2 ? Integer.parseInt(parts[1]) : bits;
        for (int bit = length; bit < bits; bit++) {
            address[bit / Byte.SIZE] &= (byte) ~(0x80 >> (bit % Byte.SIZE));
        }
        return Position.concat(new byte[] {0, (byte) length}, address);
    }

    private static byte[] groups(String text, int count, int octetsEach, String expected) {
        String[] groups = text.split("[:-]", -1);
        StringBuilder digits = new StringBuilder();
        for (String group : groups) {
            if (groups.length != count || !group.matches("\\p{XDigit}{1," + 2 * octetsEach + "}")) {
                throw new IllegalArgumentException("the value is not " + expected);
            }
            digits.append("0".repeat(2 * octetsEach - group.length())).append(group);
        }
        return HEX.parseHex(digits);
    }

    static String format(RadiusType type, byte[] value) {
        return switch (type.allowsLength(value.length) ? type : RadiusType.OCTETS) {
            case TEXT -> RadiusText.of(value);
            case OCTETS, ASCEND_FILTER -> "0x" + HEX.formatHex(value);
            case BYTE, SHORT, INTEGER, SIGNED, INTEGER64 -> number(type, value).toString();
            case TIME -> Instant.ofEpochSecond(number(type, value).longValue()).toString();
            case IPV4ADDR, IPV6ADDR, COMBO_IP -> formatAddress(value);
            case IPV4PREFIX, IPV6PREFIX ->
                formatAddress(Arrays.copyOfRange(value, PREFIX_HEADER, type.maxLength())) + "/"
                        + Byte.toUnsignedInt(value[1]);
            case IFID -> formatInterfaceId(value);
            case ETHER -> HexFormat.ofDelimiter(":").formatHex(value);
        };
    }

    private static String formatAddress(byte[] octets) {
        return Address.of(octets.length == 4 ? Address.IPV4 : Address.IPV6, octets)
                .toString();
    }

    private static String formatInterfaceId(byte[] value) {
        StringJoiner groups = new StringJoiner(":");
        for (ByteBuffer rest = ByteBuffer.wrap(value); rest.hasRemaining(); ) {
            groups.add(Integer.toHexString(rest.getChar()));
        }
        return groups.toString();
    }
}
