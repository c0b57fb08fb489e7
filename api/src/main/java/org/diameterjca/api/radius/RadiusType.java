package org.diameterjca.api.radius;

/** The data type of a RADIUS attribute: one of RFC 8044 section 3, or a vendor's extension. */
public enum RadiusType {
    /** Text, which is not always valid UTF-8 in practice. FreeRADIUS calls this type {@code string}. */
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
    /** An IPv4 or IPv6 address, distinguished by its length. */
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

    /** Returns the minimum length of a value, in octets. */
    public int minLength() {
        return minLength;
    }

    /** Returns the maximum length of a value in octets, ignoring the size limits of a packet. */
    public int maxLength() {
        return maxLength;
    }

    /** Returns true if a value may have this length in octets. */
    public boolean allowsLength(int length) {
        return this == COMBO_IP
                ? length == minLength || length == maxLength
                : length >= minLength && length <= maxLength;
    }

    /** Returns true if the values are integers. */
    public boolean isNumber() {
        return this == BYTE || this == SHORT || this == INTEGER || this == SIGNED || this == INTEGER64;
    }
}
