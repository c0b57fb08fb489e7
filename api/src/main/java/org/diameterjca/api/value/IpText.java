package org.diameterjca.api.value;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.regex.Pattern;

/** IP addresses as text, with no DNS look-up. */
final class IpText {
    private static final Pattern IPV4 = Pattern.compile("(?:(?:0|[1-9]\\d{0,2})\\.){3}(?:0|[1-9]\\d{0,2})");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-fA-F]{0,4}:[0-9a-fA-F:.]{1,43}");

    private IpText() {}

    static byte[] parse(String text) {
        if (IPV4.matcher(text).matches()) {
            String[] parts = text.split("\\.", -1);
            byte[] octets = new byte[4];
            for (int i = 0; i < 4; i++) {
                octets[i] = (byte) Decimal.parse(parts[i], 255, "part of an IPv4 address");
            }
            return octets;
        }
        if (!IPV6.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not an IP address");
        }
        try {
            // The brackets rule out a name. The JDK shortens an IPv4-mapped address to four octets.
            byte[] octets = InetAddress.getByName("[" + text + "]").getAddress();
            return octets.length == 16
                    ? octets
                    : ByteBuffer.allocate(16)
                            .putLong(0)
                            .putInt(0xffff)
                            .put(octets)
                            .array();
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("'" + text + "' is not an IP address", e);
        }
    }

    static InetAddress toInetAddress(byte[] octets) {
        try {
            return octets.length == 16 ? Inet6Address.getByAddress(null, octets, -1) : InetAddress.getByAddress(octets);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("an IP address has 4 or 16 octets, not " + octets.length, e);
        }
    }

    /** IPv6 in the short form of RFC 5952 section 4. */
    static String format(byte[] octets) {
        if (octets.length == 4) {
            return toInetAddress(octets).getHostAddress();
        }
        String padded = ":" + toInetAddress(octets).getHostAddress() + ":";
        for (int zeros = 8; zeros >= 2; zeros--) {
            String run = ":0".repeat(zeros) + ":";
            int at = padded.indexOf(run);
            if (at >= 0) {
                String before = at == 0 ? "" : padded.substring(1, at);
                int end = at + run.length();
                return before + "::" + (end == padded.length() ? "" : padded.substring(end, padded.length() - 1));
            }
        }
        return padded.substring(1, padded.length() - 1);
    }
}
