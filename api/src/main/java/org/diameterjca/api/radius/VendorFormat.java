package org.diameterjca.api.radius;

/**
 * The layout of the sub-attributes in a vendor's Vendor-Specific attributes (RFC 2865 section 5.26).
 *
 * @param typeOctets the size of the vendor type field: 1, 2 or 4
 * @param lengthOctets the size of the vendor length field: 1 or 2, or 0 if one sub-attribute fills the attribute
 * @param continuation whether a continuation octet follows, which lets a value span several attributes, as in WiMAX
 */
public record VendorFormat(int typeOctets, int lengthOctets, boolean continuation) {
    /** The layout that RFC 2865 section 5.26 recommends, and that nearly all vendors use. */
    public static final VendorFormat STANDARD = new VendorFormat(1, 1, false);

    /** Returns the number of octets before a sub-attribute's value. */
    public int headerLength() {
        return typeOctets + lengthOctets + (continuation ? 1 : 0);
    }

    /** Returns the highest vendor type that a sub-attribute can have. */
    public long maxType() {
        return (1L << (typeOctets * Byte.SIZE)) - 1;
    }
}
