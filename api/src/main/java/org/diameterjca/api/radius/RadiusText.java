package org.diameterjca.api.radius;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Converts between RADIUS text, which may contain any octets, and the valid UTF-8 that a Diameter UTF8String requires.
 */
public final class RadiusText {
    private static final char ESCAPE = 0xfffd;
    private static final Pattern ESCAPED = Pattern.compile(ESCAPE + "([0-9A-F]{2})");
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private RadiusText() {}

    /**
     * Converts any octets to valid text. A NUL, or an octet that is not valid UTF-8, is escaped as U+FFFD followed by
     * two hexadecimal digits. Different octets always give different text, so two user names can never collide.
     */
    public static String of(byte[] octets) {
        StringBuilder text = new StringBuilder();
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer rest = ByteBuffer.wrap(octets);
        CharBuffer valid = CharBuffer.allocate(octets.length);
        while (rest.hasRemaining()) {
            boolean malformed = decoder.decode(rest, valid.clear(), true).isError();
            // Text that looks like an escape has its U+FFFD escaped, so that it stays different from one.
            text.append(ESCAPED.matcher(valid.flip())
                    .replaceAll(escaped(0xef) + escaped(0xbf) + escaped(0xbd) + "$1")
                    .replace("\0", escaped(0)));
            if (malformed) {
                text.append(escaped(rest.get()));
            }
        }
        return text.toString();
    }

    /** Reverses {@link #of}. Text that {@code of} could not have produced is simply encoded as UTF-8. */
    public static byte[] octets(String text) {
        ByteArrayOutputStream octets = new ByteArrayOutputStream();
        Matcher escape = ESCAPED.matcher(text);
        int from = 0;
        while (escape.find()) {
            octets.writeBytes(text.substring(from, escape.start()).getBytes(UTF_8));
            octets.write(HexFormat.fromHexDigits(escape.group(1)));
            from = escape.end();
        }
        octets.writeBytes(text.substring(from).getBytes(UTF_8));
        return from == 0 || of(octets.toByteArray()).equals(text) ? octets.toByteArray() : text.getBytes(UTF_8);
    }

    /** Returns the original RADIUS octets for the data of a UTF8String AVP. */
    public static byte[] unescaped(byte[] data) {
        String text = new String(data, UTF_8);
        return text.indexOf(ESCAPE) >= 0 && Arrays.equals(text.getBytes(UTF_8), data) ? octets(text) : data;
    }

    private static String escaped(int octet) {
        return ESCAPE + HEX.toHexDigits((byte) octet);
    }
}
