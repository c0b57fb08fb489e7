package org.diameterjca.api;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;

/** The layout of headers and AVPs (RFC 6733 sections 3 and 4.1). */
final class Wire {
    static final int VERSION = 1;
    static final int HEADER = 20;
    static final int MAX_LENGTH = 0xffffff;

    static final int FLAGS = 4;
    static final int APPLICATION_ID = 8;
    static final int HOP_BY_HOP_ID = 12;
    static final int END_TO_END_ID = 16;

    static final int REQUEST = 0x80;
    static final int PROXIABLE = 0x40;
    static final int ERROR = 0x20;
    static final int RETRANSMITTED = 0x10;

    static final int AVP_HEADER = 8;
    static final int VENDOR_AVP_HEADER = 12;
    static final int VENDOR = 0x80;
    static final int MANDATORY = 0x40;
    static final int PROTECTED = 0x20;

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

    private Wire() {}

    static int getInt(byte[] bytes, int at) {
        return (int) INT.get(bytes, at);
    }

    static long getUnsigned(byte[] bytes, int at) {
        return Integer.toUnsignedLong(getInt(bytes, at));
    }

    static void putInt(byte[] bytes, int at, int value) {
        INT.set(bytes, at, value);
    }

    static int padded(int length) {
        return (length + 3) & ~3;
    }

    static int avpLength(byte[] bytes, int at) {
        return getInt(bytes, at + 4) & MAX_LENGTH;
    }

    static int avpHeaderLength(byte[] bytes, int at) {
        return (bytes[at + 4] & VENDOR) == 0 ? AVP_HEADER : VENDOR_AVP_HEADER;
    }

    /** Vendor and code in one number: together they identify an AVP. */
    static long key(long code, long vendorId) {
        return (vendorId << 32) | code;
    }

    static long avpKey(byte[] bytes, int at) {
        return key(getUnsigned(bytes, at), (bytes[at + 4] & VENDOR) == 0 ? 0 : getUnsigned(bytes, at + 8));
    }

    /** The offsets of the AVPs from {@code start}, up to {@code end} or the first whose length is impossible. */
    static int[] index(byte[] bytes, int start, int end) {
        int[] offsets = new int[count(bytes, start, end)];
        for (int i = 0, at = start; i < offsets.length; i++) {
            offsets[i] = at;
            at += padded(avpLength(bytes, at));
        }
        return offsets;
    }

    private static int count(byte[] bytes, int start, int end) {
        int count = 0;
        for (int at = start; end - at >= AVP_HEADER; count++) {
            int flagsAndLength = getInt(bytes, at + 4);
            int length = flagsAndLength & MAX_LENGTH;
            if (length < (flagsAndLength < 0 ? VENDOR_AVP_HEADER : AVP_HEADER) || padded(length) > end - at) {
                break;
            }
            at += padded(length);
        }
        return count;
    }

    /** Where the AVPs of an index end. */
    static int endOf(byte[] bytes, int start, int[] offsets) {
        if (offsets.length == 0) {
            return start;
        }
        int last = offsets[offsets.length - 1];
        return last + padded(avpLength(bytes, last));
    }

    /** A new array with room for a header, then the AVPs with zero padding. */
    static byte[] concatenate(int headerLength, List<Avp> avps) {
        byte[] bytes = new byte[checkedLength(headerLength + lengthOf(avps))];
        copy(avps, bytes, headerLength);
        return bytes;
    }

    /** A copy of a message with the AVPs put in at that offset. */
    static byte[] insert(byte[] message, int at, List<Avp> avps) {
        byte[] bytes = new byte[checkedLength(message.length + lengthOf(avps))];
        System.arraycopy(message, 0, bytes, 0, at);
        System.arraycopy(message, at, bytes, copy(avps, bytes, at), message.length - at);
        putInt(bytes, 0, (VERSION << 24) | bytes.length);
        return bytes;
    }

    static long lengthOf(List<Avp> avps) {
        long length = 0;
        for (int i = 0; i < avps.size(); i++) {
            length += padded(avps.get(i).length());
        }
        return length;
    }

    private static int copy(List<Avp> avps, byte[] target, int start) {
        int at = start;
        for (int i = 0; i < avps.size(); i++) {
            at = avps.get(i).copyTo(target, at);
        }
        return at;
    }

    static int checkedLength(long length) {
        if (length > MAX_LENGTH) {
            throw new IllegalArgumentException(length + " octets don't fit a length field of 24 bits");
        }
        return (int) length;
    }

    static long checkedUnsigned(long value, String what) {
        if (value >>> 32 != 0) {
            throw new IllegalArgumentException(what + " is 0 to 4294967295, not " + value);
        }
        return value;
    }
}
