package org.diameterjca.api;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.IpPrefix;

/** The binary data formats. A wrong value throws {@link IllegalArgumentException}. */
final class Formats {
    /** From 1900, where NTP time starts, to 1970. */
    private static final long NTP_TO_UNIX = 2_208_988_800L;

    private static final long FIRST_TIME = 1L << 31;
    private static final long ERA = 1L << 32;

    private Formats() {}

    static int readInt(Avp avp) {
        return Wire.getInt(avp.bytes, avp.dataOffset());
    }

    static byte[] writeInt(int value) {
        byte[] data = new byte[4];
        Wire.putInt(data, 0, value);
        return data;
    }

    static long readUnsigned(Avp avp) {
        return Integer.toUnsignedLong(readInt(avp));
    }

    static byte[] writeUnsigned(long value) {
        return writeInt((int) Wire.checkedUnsigned(value, "an Unsigned32"));
    }

    static long readLong(Avp avp) {
        return ByteBuffer.wrap(avp.bytes).getLong(avp.dataOffset());
    }

    static byte[] writeLong(long value) {
        return ByteBuffer.allocate(8).putLong(value).array();
    }

    static byte[] writeSeconds(Duration value) {
        boolean roundUp = value.toNanosPart() > 0 && !value.isNegative();
        return writeUnsigned(value.toSeconds() + (roundUp ? 1 : 0));
    }

    /** With the top bit clear, the count starts at the overflow of 2036 (RFC 6733 section 4.3.1). */
    static Instant readTime(Avp avp) {
        long seconds = readUnsigned(avp);
        return Instant.ofEpochSecond((seconds < FIRST_TIME ? seconds + ERA : seconds) - NTP_TO_UNIX);
    }

    static byte[] writeTime(Instant time) {
        long seconds = time.getEpochSecond() + NTP_TO_UNIX;
        if (seconds < FIRST_TIME || seconds >= FIRST_TIME + ERA) {
            throw new IllegalArgumentException("a Time must be from 1968 to 2104, not " + time);
        }
        return writeInt((int) seconds);
    }

    static Instant parseTime(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("'" + text + "' is not a time such as 2030-01-31T12:00:00Z", e);
        }
    }

    static Address readAddress(Avp avp) {
        int family = Short.toUnsignedInt(ByteBuffer.wrap(avp.bytes).getShort(avp.dataOffset()));
        return Address.of(family, Arrays.copyOfRange(avp.bytes, avp.dataOffset() + 2, avp.end()));
    }

    static byte[] writeAddress(Address address) {
        byte[] octets = address.octets();
        return ByteBuffer.allocate(2 + octets.length)
                .putShort((short) address.family())
                .put(octets)
                .array();
    }

    static InetAddress readBareIp(Avp avp) {
        return Address.of(avp.dataLength() == 4 ? Address.IPV4 : Address.IPV6, avp.data())
                .inetAddress()
                .orElseThrow();
    }

    static byte[] writeIp(InetAddress address, int length) {
        byte[] octets = address.getAddress();
        if (octets.length != length) {
            throw new IllegalArgumentException(
                    Address.of(address) + " is not an IPv" + (length == 4 ? 4 : 6) + " address");
        }
        return octets;
    }

    static InetAddress parseIp(String text) {
        return Address.parse(text)
                .inetAddress()
                .orElseThrow(() -> new IllegalArgumentException("'" + text + "' is not an IP address"));
    }

    /** A reserved octet, the length, and as many of the 16 octets as the sender cares to include. */
    static IpPrefix readPrefix(Avp avp) {
        byte[] data = avp.data();
        int length = Byte.toUnsignedInt(data[1]);
        if (data.length > 18 || length > (data.length - 2) * 8) {
            throw new IllegalArgumentException(
                    "a prefix of " + length + " bits can't have " + (data.length - 2) + " octets");
        }
        return new IpPrefix(
                Address.of(Address.IPV6, Arrays.copyOfRange(data, 2, 18))
                        .inetAddress()
                        .orElseThrow(),
                length);
    }

    static byte[] writePrefix(IpPrefix prefix) {
        int octets = (prefix.length() + 7) / 8;
        return ByteBuffer.allocate(2 + octets)
                .putShort((short) prefix.length())
                .put(writeIp(prefix.address(), 16), 0, octets)
                .array();
    }
}
