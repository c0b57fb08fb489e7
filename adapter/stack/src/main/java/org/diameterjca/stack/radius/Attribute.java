package org.diameterjca.stack.radius;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.diameterjca.api.Avp;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** An attribute in the clear, or one member of a Vendor-Specific attribute. Nobody changes its value's octets. */
final class Attribute {
    static final int MAX_VALUE = 253;

    /** 0 for a standard attribute. */
    final long vendor;

    final int type;
    final byte[] value;

    Attribute(long vendor, int type, byte[] value) {
        this.vendor = vendor;
        this.type = type;
        this.value = value;
    }

    static Attribute of(int type, byte[] value) {
        return new Attribute(0, type, value);
    }

    static Attribute of(int type, String text) {
        return of(type, text.getBytes(UTF_8));
    }

    static Attribute of(int type, long number) {
        return of(type, ByteBuffer.allocate(Integer.BYTES).putInt((int) number).array());
    }

    /** The attribute that a dictionary or the API gives as an AVP with its number. */
    static Attribute of(Avp avp) {
        return new Attribute(avp.vendorId(), (int) avp.code(), avp.data());
    }

    /** An AVP with this attribute's vendor, number and octets, and no M bit. */
    Avp asAvp() {
        return Avp.of(Integer.toUnsignedLong(type), vendor, false, value);
    }

    Attribute withValue(byte[] other) {
        return new Attribute(vendor, type, other);
    }

    boolean isSameKind(Attribute other) {
        return vendor == other.vendor && type == other.type;
    }

    boolean is(int standardType) {
        return vendor == 0 && type == standardType;
    }

    boolean isMicrosoft(int vendorType) {
        return vendor == AttributeType.MICROSOFT && type == vendorType;
    }

    long number() {
        return Integer.toUnsignedLong(ByteBuffer.wrap(sized(Integer.BYTES)).getInt());
    }

    /** The value, which must have this length. */
    byte[] sized(int length) {
        if (value.length != length) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_LENGTH, this + " has " + value.length + " octets, not " + length);
        }
        return value;
    }

    String text() {
        return new String(value, UTF_8);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Attribute that
                && vendor == that.vendor
                && type == that.type
                && Arrays.equals(value, that.value);
    }

    @Override
    public int hashCode() {
        return 31 * type + Arrays.hashCode(value);
    }

    /** Without the value, which may be a secret. */
    @Override
    public String toString() {
        return "RADIUS attribute " + (vendor == 0 ? "" : vendor + ":") + type;
    }
}
