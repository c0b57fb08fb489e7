package org.diameterjca.api.radius;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/**
 * The location of an attribute's value: its top-level attribute, and the RFC 6929 headers in front of it.
 *
 * @param prefix the Extended-Type, flags and Extended-Vendor-Specific header, in hexadecimal so that it compares
 * @param tlvs the type of each TLV that encloses the value, from the outside in
 */
record Position(long vendorId, long code, String prefix, List<Integer> tlvs) {
    private static final int VENDOR_SPECIFIC = 26;
    private static final int FIRST_EXTENDED = 241;
    private static final int FIRST_LONG_EXTENDED = 245;
    private static final int LAST_EXTENDED = 246;
    private static final int TLV_HEADER = 2;
    private static final int MAX_TYPE = 255;
    private static final HexFormat HEX = HexFormat.of();

    static Position of(long vendorId, long code) {
        return new Position(vendorId, code, "", List.of());
    }

    /** RFC 6929 section 2.4. {@code space} is from 1 to 6. */
    static Position ofExtendedVendor(int space, long vendorId, long type) {
        Position outer = of(0, FIRST_EXTENDED - 1L + space).member(VENDOR_SPECIFIC);
        return new Position(
                0,
                outer.code,
                outer.prefix + HEX.toHexDigits((int) vendorId) + HEX.toHexDigits(octet(type)),
                List.of());
    }

    /** From the numbers of RFC 6929 section 2.7, in which 26 is followed by a vendor. */
    static Position ofDotted(List<Long> numbers, LongFunction<VendorFormat> formats) {
        long first = numbers.get(0);
        Position position = of(0, Byte.toUnsignedLong(octet(first)));
        int next = 1;
        if (first == VENDOR_SPECIFIC && numbers.size() >= 3) {
            position = of(vendor(numbers.get(1)), numbers.get(2));
            next = 3;
        } else if (position.isExtended() && numbers.size() >= 4 && numbers.get(1) == VENDOR_SPECIFIC) {
            position = ofExtendedVendor((int) first - FIRST_EXTENDED + 1, vendor(numbers.get(2)), numbers.get(3));
            next = 4;
        }
        if (position.vendorId == 0
                ? first == 0 || (first == VENDOR_SPECIFIC && numbers.size() == 2)
                : position.code > formats.apply(position.vendorId).maxType()) {
            throw new IllegalArgumentException("no attribute can have that number");
        }
        for (long type : numbers.subList(next, numbers.size())) {
            position = position.member(type);
        }
        return position;
    }

    private static long vendor(long id) {
        if (id == 0 || id >>> Integer.SIZE != 0) {
            throw new IllegalArgumentException("no vendor can have the number " + id);
        }
        return id;
    }

    private boolean isExtended() {
        return vendorId == 0 && code >= FIRST_EXTENDED && code <= LAST_EXTENDED;
    }

    private static byte octet(long type) {
        if (type > MAX_TYPE) {
            throw new IllegalArgumentException("an attribute's number is at most " + MAX_TYPE + ", not " + type);
        }
        return (byte) type;
    }

    /** The position that a dictionary writes with one more dotted number. */
    Position member(long type) {
        if (isExtended() && !isNested()) {
            String flags = code >= FIRST_LONG_EXTENDED ? "00" : "";
            return new Position(0, code, HEX.toHexDigits(octet(type)) + flags, List.of());
        }
        List<Integer> deeper = new ArrayList<>(tlvs);
        deeper.add(Byte.toUnsignedInt(octet(type)));
        return new Position(vendorId, code, prefix, List.copyOf(deeper));
    }

    boolean isNested() {
        return !prefix.isEmpty() || !tlvs.isEmpty();
    }

    byte[] wrap(byte[] value) {
        return concat(HEX.parseHex(prefix), enclose(value, 0));
    }

    private byte[] enclose(byte[] value, int depth) {
        return depth == tlvs.size() ? value : tlv(tlvs.get(depth), enclose(value, depth + 1));
    }

    private static byte[] tlv(int type, byte[] content) {
        if (content.length > MAX_TYPE - TLV_HEADER) {
            throw new IllegalArgumentException("a TLV holds at most " + (MAX_TYPE - TLV_HEADER) + " octets");
        }
        return ByteBuffer.allocate(TLV_HEADER + content.length)
                .put((byte) type)
                .put((byte) (TLV_HEADER + content.length))
                .put(content)
                .array();
    }

    /** Adds the value to the TLVs in {@code data}, inside the last of them as far as their types agree. */
    Optional<byte[]> append(byte[] data, byte[] value) {
        byte[] header = HEX.parseHex(prefix);
        if (tlvs.isEmpty() || !startsWith(data, header)) {
            return Optional.empty();
        }
        return Optional.of(concat(header, append(Arrays.copyOfRange(data, header.length, data.length), value, 0)));
    }

    private byte[] append(byte[] members, byte[] value, int depth) {
        int last = -1;
        for (int at = 0; fits(members, at); at = end(members, at)) {
            last = at;
        }
        if (last < 0 || depth == tlvs.size() - 1 || Byte.toUnsignedInt(members[last]) != tlvs.get(depth)) {
            return concat(members, enclose(value, depth));
        }
        return concat(
                Arrays.copyOf(members, last), tlv(tlvs.get(depth), append(valueAt(members, last), value, depth + 1)));
    }

    List<byte[]> unwrap(byte[] data) {
        byte[] header = HEX.parseHex(prefix);
        if (!startsWith(data, header)) {
            return List.of();
        }
        List<byte[]> values = List.of(Arrays.copyOfRange(data, header.length, data.length));
        for (int type : tlvs) {
            List<byte[]> inner = new ArrayList<>();
            for (byte[] members : values) {
                for (int at = 0; fits(members, at); at = end(members, at)) {
                    if (Byte.toUnsignedInt(members[at]) == type) {
                        inner.add(valueAt(members, at));
                    }
                }
            }
            values = inner;
        }
        return values;
    }

    private static boolean fits(byte[] members, int at) {
        return at + TLV_HEADER <= members.length
                && end(members, at) >= at + TLV_HEADER
                && end(members, at) <= members.length;
    }

    private static int end(byte[] members, int at) {
        return at + Byte.toUnsignedInt(members[at + 1]);
    }

    private static byte[] valueAt(byte[] members, int at) {
        return Arrays.copyOfRange(members, at + TLV_HEADER, end(members, at));
    }

    private static boolean startsWith(byte[] data, byte[] header) {
        return data.length >= header.length && Arrays.equals(data, 0, header.length, header, 0, header.length);
    }

    static byte[] concat(byte[] head, byte[] tail) {
        ByteArrayOutputStream both = new ByteArrayOutputStream(head.length + tail.length);
        both.writeBytes(head);
        both.writeBytes(tail);
        return both.toByteArray();
    }
}
