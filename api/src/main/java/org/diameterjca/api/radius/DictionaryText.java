package org.diameterjca.api.radius;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Reads the lines of one FreeRADIUS dictionary and of the files it includes, within one limit on their size. */
final class DictionaryText {
    private static final int MAX_OCTETS = 32 << 20;
    private static final int SNIFFED_OCTETS = 4096;
    private static final Pattern START = Pattern.compile("(?i)\\s*+(#|\\$INCLUDE|ATTRIBUTE|VALUE|VENDOR|BEGIN-)");

    private int octetsLeft = MAX_OCTETS;

    static Path mainFile(Path fileOrFolder) {
        return Files.isDirectory(fileOrFolder) ? fileOrFolder.resolve("dictionary") : fileOrFolder;
    }

    /** Wireshark's reader names the cause if a file can't be read, so that gives false. */
    static boolean isFreeRadiusFormat(Path fileOrFolder) {
        Path file = mainFile(fileOrFolder);
        if (!Files.isRegularFile(file) || Files.exists(fileOrFolder.resolve("dictionary.xml"))) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return START.matcher(decode(in.readNBytes(SNIFFED_OCTETS))).lookingAt();
        } catch (IOException unreadable) {
            return false;
        }
    }

    List<String> linesOf(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException(file + ": there is no such file");
        }
        byte[] octets;
        try (InputStream in = Files.newInputStream(file)) {
            octets = in.readNBytes(octetsLeft + 1);
        } catch (IOException e) {
            throw new IOException(file + " can't be read: " + e, e);
        }
        // An empty file counts too, so that files which include each other many times reach the limit.
        octetsLeft -= Math.max(octets.length, SNIFFED_OCTETS);
        if (octetsLeft < 0) {
            throw new IOException(
                    file + ": a dictionary and its included files may have at most 32 MiB and 8,192 files");
        }
        return decode(octets).lines().toList();
    }

    /** Names are ASCII, so another 8-bit encoding can only garble comments. */
    private static String decode(byte[] octets) {
        int start = octets.length < 2 ? 0x2020 : ByteBuffer.wrap(octets).getChar();
        boolean little = start == 0xfffe || (start & 0xff) == 0;
        boolean big = start == 0xfeff || start >> Byte.SIZE == 0;
        return new String(octets, little ? UTF_16LE : big ? UTF_16BE : UTF_8)
                .replace("\uFEFF", "")
                .replace('\u00a0', ' ');
    }
}
