package org.diameterjca.radius.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.diameterjca.api.Avp;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.value.ResultCode;
import org.jspecify.annotations.Nullable;

/** An attribute in the clear, or one member of a Vendor-Specific attribute. Nobody changes its value's octets. */
public final class Attribute {
    public static final int MAX_VALUE = 253;

    /** 0 for a standard attribute. */
    public final long vendor;

    public final int type;
    public final byte[] value;

    public Attribute(long vendor, int type, byte[] value) {
        this.vendor = vendor;
        this.type = type;
        this.value = value;
    }

    public static Attribute of(int type, byte[] value) {
        return new Attribute(0, type, value);
    }

    public static Attribute of(int type, String text) {
        return of(type, text.getBytes(UTF_8));
    }

    public static Attribute of(int type, long number) {
        return of(type, ByteBuffer.allocate(Integer.BYTES).putInt((int) number).array());
    }

    /** The attribute that a dictionary or the API gives as an AVP with its number. */
    public static Attribute of(Avp avp) {
        return new Attribute(avp.vendorId(), (int) avp.code(), avp.data());
    }

    /** An AVP with this attribute's vendor, number and octets, and no M bit. */
    public Avp asAvp() {
        return Avp.of(Integer.toUnsignedLong(type), vendor, false, value);
    }

    public Attribute withValue(byte[] other) {
        return new Attribute(vendor, type, other);
    }

    public boolean isSameKind(Attribute other) {
        return vendor == other.vendor && type == other.type;
    }

    public boolean is(int standardType) {
        return vendor == 0 && type == standardType;
    }

    public boolean isMicrosoft(int vendorType) {
        return vendor == AttributeType.MICROSOFT && type == vendorType;
    }

    public long number() {
        return Integer.toUnsignedLong(ByteBuffer.wrap(sized(Integer.BYTES)).getInt());
    }

    /** The value, which must have this length. */
    public byte[] sized(int length) {
        if (value.length != length) {
            throw new InvalidMessageException(
                    ResultCode.INVALID_AVP_LENGTH, this + " has " + value.length + " octets, not " + length);
        }
        return value;
    }

    public String text() {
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
