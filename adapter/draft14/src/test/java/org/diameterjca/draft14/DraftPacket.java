package org.diameterjca.draft14;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.diameterjca.core.testing.HexMessages.bytes;
import static org.diameterjca.core.testing.HexMessages.hex;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A draft-14 message as a test sees it. It shares no code with the stack. AVPs are in hexadecimal. */
public record DraftPacket(int identifier, List<Item> items) {
    public static final int M = 0x01;
    public static final int V = 0x04;
    public static final int T = 0x08;
    public static final int P = 0x10;

    /** One AVP. {@code whole} is without padding. */
    public record Item(int code, int flags, int vendor, int tag, String data, String whole, boolean wasHidden) {}

    /** With V or T, the data starts with the vendor or the tag. */
    public static String avp(int code, int flags, String data) {
        return "%08x%04x%04x".formatted(code, 8 + data.length() / 2, flags)
                + data
                + "00".repeat(-data.length() / 2 & 3);
    }

    public static String data(int code, String data) {
        return avp(code, M, data);
    }

    public static String text(int code, String text) {
        return data(code, hex(text.getBytes(UTF_8)));
    }

    public static String number(int code, int number) {
        return data(code, "%08x".formatted(number));
    }

    public static String tagged(int tag, int code, String data) {
        return avp(code, M | T, "%08x".formatted(tag) + data);
    }

    public static String frame(int identifier, String avps) {
        return "fe01%04x%08x".formatted(8 + avps.length() / 2, identifier) + avps;
    }

    static List<Item> parse(String avps, boolean hidden) {
        List<Item> items = new ArrayList<>();
        for (ByteBuffer rest = ByteBuffer.wrap(bytes(avps)); rest.hasRemaining(); ) {
            int start = rest.position();
            int code = rest.getInt();
            int end = start + Short.toUnsignedInt(rest.getShort());
            int flags = rest.getShort();
            int vendor = (flags & V) == 0 ? 0 : rest.getInt();
            int tag = (flags & T) == 0 ? 0 : rest.getInt();
            items.add(new Item(
                    code,
                    flags,
                    vendor,
                    tag,
                    avps.substring(2 * rest.position(), 2 * end),
                    avps.substring(2 * start, 2 * end),
                    hidden));
            rest.position(end + (-end & 3));
        }
        return items;
    }

    public List<Item> all(int code) {
        return items.stream()
                .filter(item -> item.vendor() == 0 && item.code() == code)
                .toList();
    }

    public Item only(int code) {
        assertThat(all(code)).as("AVP %d in %s", code, codes()).hasSize(1);
        return all(code).get(0);
    }

    /** Without the vendors' AVPs and the protection. */
    public List<Integer> codes() {
        return items.stream()
                .filter(item -> item.vendor() == 0)
                .map(Item::code)
                .filter(code -> code < 259 || code > 262)
                .toList();
    }

    public String text(int code) {
        return new String(bytes(only(code).data()), UTF_8);
    }

    public int number(int code) {
        return HexFormat.fromHexDigits(only(code).data(), 0, 8);
    }

    public int command() {
        assertThat(items.get(0).code()).isEqualTo(256);
        return number(256);
    }

    public int result() {
        return number(268);
    }

    /** The AVPs with these codes as they came, to be sent on. */
    public String copy(int... codes) {
        return IntStream.of(codes)
                .boxed()
                .flatMap(code -> all(code).stream())
                .map(DraftPacket::padded)
                .collect(Collectors.joining());
    }

    public static String padded(Item item) {
        return item.whole() + "00".repeat(-item.whole().length() / 2 & 3);
    }
}
