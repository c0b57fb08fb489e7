package org.diameterjca.sample.users;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a users file, read one at a time. It is UTF-8, or UTF-16 with or without a byte-order mark. Other octets
 * become U+FFFD, which only a comment may hold.
 */
final class UsersText {
    private static final int MAX_LINE = 65_536;

    private final Reader reader;
    private final char[] buffer = new char[8192];
    private int at;
    private int end;
    private boolean afterCarriageReturn;

    UsersText(InputStream stream) throws IOException {
        InputStream in = new BufferedInputStream(stream);
        in.mark(2);
        byte[] first = in.readNBytes(2);
        in.reset();
        int start = first.length < 2 ? 0x2020 : ByteBuffer.wrap(first).getChar();
        boolean little = start == 0xfffe || (start & 0xff) == 0;
        boolean big = start == 0xfeff || start >> Byte.SIZE == 0;
        reader = new InputStreamReader(in, little ? UTF_16LE : big ? UTF_16BE : UTF_8);
    }

    /**
     * Returns null at the end. Unlike a {@code BufferedReader}, it needs little memory for a file without line ends.
     */
    @Nullable
    String nextLine() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = read(); next >= 0; next = read()) {
            boolean secondHalf = afterCarriageReturn && next == '\n';
            afterCarriageReturn = next == '\r';
            if (next == '\r' || (next == '\n' && !secondHalf)) {
                return line.toString();
            }
            if (!secondHalf && next != '\uFEFF' && line.append((char) next).length() > MAX_LINE) {
                throw new IOException("a line has over " + MAX_LINE + " characters");
            }
        }
        return line.isEmpty() ? null : line.toString();
    }

    private int read() throws IOException {
        if (at == end) {
            at = 0;
            end = Math.max(0, reader.read(buffer));
        }
        return at < end ? buffer[at++] : -1;
    }
}
