package org.diameterjca.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;

/** The textual data formats. A wrong value throws {@link IllegalArgumentException}. */
final class Text {
    private static final int MAX_IDENTITY = 255;

    private static final long EACH_OCTET = 0x0101010101010101L;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Text() {}

    static String readUtf8(Avp avp) {
        checkUtf8(avp);
        return new String(avp.bytes, avp.dataOffset(), avp.dataLength(), UTF_8);
    }

    static void checkUtf8(Avp avp) {
        if (isAscii(avp.bytes, avp.dataOffset(), avp.end())) {
            return;
        }
        for (int i = avp.dataOffset(); i < avp.end(); i++) {
            if (avp.bytes[i] == 0) {
                throw new IllegalArgumentException("text can't hold U+0000");
            }
        }
        try {
            UTF_8.newDecoder().decode(ByteBuffer.wrap(avp.bytes, avp.dataOffset(), avp.dataLength()));
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("it is not UTF-8", e);
        }
    }

    static byte[] writeUtf8(String text) {
        for (int i = 0; i < text.length(); ) {
            int codePoint = text.codePointAt(i);
            if (codePoint == 0 || (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE)) {
                throw new IllegalArgumentException("text can't hold U+%04X".formatted(codePoint));
            }
            i += Character.charCount(codePoint);
        }
        return text.getBytes(UTF_8);
    }

    static String readIdentity(Avp avp) {
        checkIdentity(avp);
        return new String(avp.bytes, avp.dataOffset(), avp.dataLength(), ISO_8859_1);
    }

    static void checkIdentity(Avp avp) {
        checkIdentity(avp.bytes, avp.dataOffset(), avp.end());
    }

    static byte[] writeIdentity(String text) {
        byte[] data = writeUtf8(text);
        checkIdentity(data, 0, data.length);
        return data;
    }

    private static void checkIdentity(byte[] bytes, int start, int end) {
        if (start == end || end - start > MAX_IDENTITY) {
            throw new IllegalArgumentException("an identity must have 1 to 255 characters, not " + (end - start));
        }
        if (!isIdentity(bytes, start, end)) {
            throw new IllegalArgumentException("an identity must be ASCII, without spaces or control characters");
        }
    }

    /** Without U+0000. */
    static boolean isAscii(byte[] bytes, int start, int end) {
        return isWithin(bytes, start, end, 1, 0x7f);
    }

    static boolean isIdentity(byte[] bytes, int start, int end) {
        return start < end && end - start <= MAX_IDENTITY && isWithin(bytes, start, end, '!', '~');
    }

    /** Whether each octet is in this range of ASCII. Eight are tested at once: one outside it sets a high bit. */
    private static boolean isWithin(byte[] bytes, int start, int end, int lowest, int highest) {
        if (end - start < Long.BYTES) {
            int outside = 0;
            for (int i = start; i < end; i++) {
                outside |= (bytes[i] - lowest) | (highest - bytes[i]);
            }
            return outside >= 0;
        }
        long outside = 0;
        for (int i = start; i < end; i += Long.BYTES) {
            long eight = (long) LONG.get(bytes, Math.min(i, end - Long.BYTES));
            outside |= eight | (eight - lowest * EACH_OCTET) | (eight + (0x7f - highest) * EACH_OCTET);
        }
        return (outside & (EACH_OCTET << 7)) == 0;
    }
}
