package org.diameterjca.api;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One encoded attribute-value pair (RFC 6733 section 4.1). It is immutable. Use an {@link AvpDefinition} to create one
 * from a value, or to read its value.
 */
public final class Avp {
    final byte[] bytes;
    final int offset;
    private final long key;

    Avp(byte[] bytes, int offset) {
        this.bytes = bytes;
        this.offset = offset;
        this.key = Wire.avpKey(bytes, offset);
    }

    /** Creates an AVP from raw data, with no definition. A {@code vendorId} of 0 leaves the V bit clear. */
    public static Avp of(long code, long vendorId, boolean mandatory, byte[] data) {
        int flags = (vendorId == 0 ? 0 : Wire.VENDOR) | (mandatory ? Wire.MANDATORY : 0);
        return create(
                Wire.checkedUnsigned(code, "an AVP code"), flags, Wire.checkedUnsigned(vendorId, "a vendor id"), data);
    }

    static Avp create(long code, int flags, long vendorId, byte[] data) {
        int header = (flags & Wire.VENDOR) == 0 ? Wire.AVP_HEADER : Wire.VENDOR_AVP_HEADER;
        byte[] bytes = new byte[Wire.checkedLength((long) header + data.length)];
        Wire.putInt(bytes, 0, (int) code);
        Wire.putInt(bytes, 4, (flags << 24) | bytes.length);
        if (header == Wire.VENDOR_AVP_HEADER) {
            Wire.putInt(bytes, 8, (int) vendorId);
        }
        System.arraycopy(data, 0, bytes, header, data.length);
        return new Avp(bytes, 0);
    }

    /** Returns the AVP Code, which identifies the AVP together with its {@link #vendorId}. */
    public long code() {
        return Wire.getUnsigned(bytes, offset);
    }

    /** Returns the Vendor-ID, or 0 for an IETF AVP. */
    public long vendorId() {
        return key() >>> 32;
    }

    /** Returns true if the M bit is set: a receiver that does not support this AVP must reject the message. */
    public boolean isMandatory() {
        return (flags() & Wire.MANDATORY) != 0;
    }

    /** Returns true if the P bit of RFC 3588 is set. */
    public boolean isProtected() {
        return (flags() & Wire.PROTECTED) != 0;
    }

    /** Returns true if this AVP has the definition's code and vendor. */
    public boolean is(AvpDefinition<?> definition) {
        return key() == definition.key()
                && (!definition.isNested() || !definition.valuesIn(this).isEmpty());
    }

    /** Returns a copy of the data, without padding. */
    public byte[] data() {
        return Arrays.copyOfRange(bytes, dataOffset(), end());
    }

    Avp withData(byte[] data) {
        return create(code(), flags(), vendorId(), data);
    }

    long key() {
        return key;
    }

    int flags() {
        return bytes[offset + 4] & 0xff;
    }

    /** Returns the AVP Length field, which counts the header and the data but not the padding. */
    public int length() {
        return Wire.avpLength(bytes, offset);
    }

    int dataOffset() {
        return offset + Wire.avpHeaderLength(bytes, offset);
    }

    int dataLength() {
        return end() - dataOffset();
    }

    int end() {
        return offset + length();
    }

    /** Returns the offset after the padding, which it leaves as it is. */
    int copyTo(byte[] target, int at) {
        int length = length();
        System.arraycopy(bytes, offset, target, at, length);
        return at + Wire.padded(length);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Avp that && Arrays.equals(bytes, offset, end(), that.bytes, that.offset, that.end());
    }

    @Override
    public int hashCode() {
        return ByteBuffer.wrap(bytes, offset, length()).hashCode();
    }

    /** Returns the name and value according to the standard dictionary. Passwords and keys are masked. */
    @Override
    public String toString() {
        return Printer.print(Dictionary.standard(), List.of(this));
    }
}
