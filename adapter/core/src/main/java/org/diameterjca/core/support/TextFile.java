package org.diameterjca.core.support;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a text file however an editor saved it. */
public final class TextFile {
    private static final int MAX_SIZE = 16 << 20;

    private TextFile() {}

    /** Octets that aren't UTF-8 become U+FFFD: harmless in a comment, and refused by the reader anywhere else. */
    public static String read(Path file) throws IOException {
        return decode(octets(file));
    }

    public static byte[] octets(Path file) throws IOException {
        byte[] bytes;
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_SIZE + 1);
        }
        if (bytes.length > MAX_SIZE) {
            throw new IOException("it is larger than 16 MiB");
        }
        return bytes;
    }

    public static String decode(byte[] bytes) {
        return new String(bytes, charset(bytes)).replace("\uFEFF", "").replace('\u00a0', ' ');
    }

    private static Charset charset(byte[] bytes) {
        if (bytes.length < 2) {
            return UTF_8;
        }
        if (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe)) {
            return UTF_16LE;
        }
        return bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff) ? UTF_16BE : UTF_8;
    }

    public static String whyUnreadable(Path file, IOException failure) {
        return file.toAbsolutePath() + " can't be read: "
                + (failure instanceof NoSuchFileException ? "there is no such file" : failure.toString());
    }
}
