package org.diameterjca.api.radius;

/**
 * How a vendor lays out the members of its Vendor-Specific attributes.
 *
 * @param typeOctets the size of a member's number: 1, 2 or 4
 * @param lengthOctets the size of a member's length: 1 or 2, or 0 if one member fills the attribute
 * @param continuation whether an octet follows that can continue the value in the next attribute, as in WiMAX
 */
public record VendorFormat(int typeOctets, int lengthOctets, boolean continuation) {
    /** What RFC 2865 section 5.26 suggests, and nearly all vendors use. */
    public static final VendorFormat STANDARD = new VendorFormat(1, 1, false);

    /** The octets before a member's value. */
    public int headerLength() {
        return typeOctets + lengthOctets + (continuation ? 1 : 0);
    }

    /** The highest number that a member can have. */
    public long maxType() {
        return (1L << (typeOctets * Byte.SIZE)) - 1;
    }
}
