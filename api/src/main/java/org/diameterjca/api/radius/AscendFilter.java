package org.diameterjca.api.radius;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The text of an IP filter in Ascend-Data-Filter, such as {@code ip in forward dstip 192.0.2.0/24 tcp dstport = 80},
 * as its 32 octets. Filters of other kinds must be given in hexadecimal.
 */
final class AscendFilter {
    private static final int LENGTH = 32;
    private static final byte IP = 1;

    // The offsets of the fields. Each of the last four is followed by its twin for the destination.
    private static final int FORWARD = 1;
    private static final int INBOUND = 2;
    private static final int PROTOCOL = 14;
    private static final int ESTABLISHED = 15;
    private static final int SOURCE_ADDRESS = 4;
    private static final int SOURCE_BITS = 12;
    private static final int SOURCE_PORT = 16;
    private static final int SOURCE_COMPARISON = 20;

    private static final List<String> COMPARISONS = List.of("<", "=", ">", "!=");
    private static final Map<String, String> PROTOCOLS = Map.of("icmp", "1", "tcp", "6", "udp", "17", "ospf", "89");

    private final Deque<String> words;
    private final ByteBuffer filter = ByteBuffer.allocate(LENGTH).put(0, IP);

    private AscendFilter(String text) {
        this.words =
                new ArrayDeque<>(List.of(text.strip().toLowerCase(Locale.ROOT).split("\\s+", -1)));
    }

    static byte[] parse(String text) {
        return new AscendFilter(text).read();
    }

    private byte[] read() {
        oneOf(List.of("ip"));
        filter.put(INBOUND, (byte) oneOf(List.of("out", "in")));
        filter.put(FORWARD, (byte) oneOf(List.of("drop", "forward")));
        while (!words.isEmpty()) {
            String word = next();
            int side = word.startsWith("dst") ? 1 : 0;
            switch (word) {
                case "srcip", "dstip" -> {
                    byte[] prefix = RadiusValues.parse(RadiusType.IPV4PREFIX, next());
                    filter.put(SOURCE_ADDRESS + side * Integer.BYTES, prefix, 2, Integer.BYTES);
                    filter.put(SOURCE_BITS + side, prefix[1]);
                }
                case "srcport", "dstport" -> {
                    filter.put(SOURCE_COMPARISON + side, (byte) (oneOf(COMPARISONS) + 1));
                    filter.put(SOURCE_PORT + side * Short.BYTES, RadiusValues.parse(RadiusType.SHORT, next()));
                }
                case "est" -> filter.put(ESTABLISHED, (byte) 1);
                default ->
                    filter.put(PROTOCOL, RadiusValues.parse(RadiusType.BYTE, PROTOCOLS.getOrDefault(word, word)));
            }
        }
        return filter.array();
    }

    private String next() {
        return words.isEmpty() ? "" : words.remove();
    }

    private int oneOf(List<String> choices) {
        int index = choices.indexOf(next());
        if (index < 0) {
            throw new IllegalArgumentException(
                    "the filter must have the form 'ip in forward tcp dstport = 80': it needs one of " + choices
                            + ", or else 0x and its octets");
        }
        return index;
    }
}
