package org.diameterjca.radius.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.diameterjca.api.radius.RadiusDictionary;
import org.diameterjca.api.radius.VendorFormat;

/** The members of a Vendor-Specific attribute, in their vendor's format (RFC 2865 section 5.26). */
public final class VendorSpecific {
    private static final int VENDOR_ID = 4;

    private VendorSpecific() {}

    /** Whether the value has a vendor, and anything after it. */
    public static boolean isWellFormed(byte[] value) {
        return value.length > VENDOR_ID && numberAt(value, 0, VENDOR_ID) != 0;
    }

    /** A continuation octet stays at the start of its member's value, for {@link Fragments}. */
    static List<Attribute> read(byte[] value, RadiusDictionary dictionary) {
        if (!isWellFormed(value)) {
            return List.of(Attribute.of(AttributeType.VENDOR_SPECIFIC, value));
        }
        long vendor = numberAt(value, 0, VENDOR_ID);
        VendorFormat format = dictionary.formatOf(vendor);
        List<Attribute> members = new ArrayList<>();
        int at = VENDOR_ID;
        while (at + format.headerLength() <= value.length) {
            int type = (int) numberAt(value, at, format.typeOctets());
            int end = format.lengthOctets() == 0
                    ? value.length
                    : at + (int) numberAt(value, at + format.typeOctets(), format.lengthOctets());
            if (end < at + format.headerLength() || end > value.length || type == AttributeType.UNDIVIDED) {
                break;
            }
            members.add(new Attribute(vendor, type, Arrays.copyOfRange(value, at + headerOf(format), end)));
            at = end;
        }
        return at == value.length
                ? members
                : List.of(new Attribute(
                        vendor, AttributeType.UNDIVIDED, Arrays.copyOfRange(value, VENDOR_ID, value.length)));
    }

    /** The octets that {@link #write} puts before the member's value. */
    static int overheadOf(Attribute member, RadiusDictionary dictionary) {
        return VENDOR_ID + (member.type == AttributeType.UNDIVIDED ? 0 : headerOf(dictionary.formatOf(member.vendor)));
    }

    /** The value of a Vendor-Specific attribute with this one member. */
    static void write(Attribute member, RadiusDictionary dictionary, ByteBuffer out) {
        out.putInt((int) member.vendor);
        if (member.type != AttributeType.UNDIVIDED) {
            VendorFormat format = dictionary.formatOf(member.vendor);
            putNumber(out, member.type, format.typeOctets());
            putNumber(out, headerOf(format) + member.value.length, format.lengthOctets());
        }
        out.put(member.value);
    }

    private static int headerOf(VendorFormat format) {
        return format.typeOctets() + format.lengthOctets();
    }

    private static long numberAt(byte[] octets, int at, int length) {
        long number = 0;
        for (int i = at; i < at + length; i++) {
            number = number << Byte.SIZE | (octets[i] & 0xff);
        }
        return number;
    }

    private static void putNumber(ByteBuffer out, int number, int length) {
        for (int i = length - 1; i >= 0; i--) {
            out.put((byte) (number >>> (i * Byte.SIZE)));
        }
    }
}
