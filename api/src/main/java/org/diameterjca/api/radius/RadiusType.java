package org.diameterjca.api.radius;

/** The data type of a RADIUS attribute (RFC 8044 section 3), with those that vendors add. */
public enum RadiusType {
    /** Text, which equipment doesn't always write in UTF-8. FreeRADIUS calls it {@code string}. */
    TEXT(0, Integer.MAX_VALUE),
    /** Any octets. The RFCs call it {@code string}. */
    OCTETS(0, Integer.MAX_VALUE),
    /** An unsigned number of 8 bits. */
    BYTE(1, 1),
    /** An unsigned number of 16 bits. */
    SHORT(2, 2),
    /** An unsigned number of 32 bits. */
    INTEGER(4, 4),
    /** A signed number of 32 bits. */
    SIGNED(4, 4),
    /** An unsigned number of 64 bits. */
    INTEGER64(8, 8),
    /** Seconds since 1970, unlike Diameter's Time. */
    TIME(4, 4),
    /** An IPv4 address. */
    IPV4ADDR(4, 4),
    /** An IPv6 address. */
    IPV6ADDR(16, 16),
    /** An address of either version, told apart by its length. */
    COMBO_IP(4, 16),
    /** A reserved octet, a length in bits, and an IPv4 address. */
    IPV4PREFIX(6, 6),
    /** A reserved octet, a length in bits, and up to 16 octets of an IPv6 address. */
    IPV6PREFIX(2, 18),
    /** An IPv6 interface identifier. */
    IFID(8, 8),
    /** A MAC address. */
    ETHER(6, 6),
    /** Ascend's binary packet filter. */
    ASCEND_FILTER(0, Integer.MAX_VALUE);

    private final int minLength;
    private final int maxLength;

    RadiusType(int minLength, int maxLength) {
        this.minLength = minLength;
        this.maxLength = maxLength;
    }

    /** The fewest octets of a value. */
    public int minLength() {
        return minLength;
    }

    /** The most octets of a value, whatever a packet has room for. */
    public int maxLength() {
        return maxLength;
    }

    /** Whether a value can have so many octets. */
    public boolean allowsLength(int length) {
        return this == COMBO_IP
                ? length == minLength || length == maxLength
                : length >= minLength && length <= maxLength;
    }

    /** Whether the values are whole numbers. */
    public boolean isNumber() {
        return this == BYTE || this == SHORT || this == INTEGER || this == SIGNED || this == INTEGER64;
    }
}
