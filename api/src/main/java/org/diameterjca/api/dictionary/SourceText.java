package org.diameterjca.api.dictionary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Internal: reads the text of dictionary files. It detects their character encoding, and limits their total size. */
public final class SourceText {
    static final int MAX_OCTETS = 32 << 20;
    static final Pattern DECLARATION = Pattern.compile("(?i)\\s*+<\\?xml\\s[^>]*+>");
    private static final Pattern ENCODING = Pattern.compile("(?i)encoding\\s*=\\s*[\"']([\\w.-]+)");

    private int octetsLeft = MAX_OCTETS;

    SourceText() {}

    String read(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            throw new IOException(path + ": there is no such file");
        }
        byte[] octets;
        try (InputStream in = Files.newInputStream(path)) {
            octets = in.readNBytes(octetsLeft + 1);
        } catch (IOException e) {
            throw new IOException(path + " can't be read: " + e, e);
        }
        octetsLeft -= octets.length;
        if (octetsLeft < 0) {
            throw new IOException(path + ": a dictionary and its included files may have at most 32 MiB");
        }
        return new String(octets, charset(path, octets)).replace("\uFEFF", "").replace('\u00a0', ' ');
    }

    private static Charset charset(Path path, byte[] octets) throws IOException {
        String start = new String(octets, 0, Math.min(octets.length, 200), ISO_8859_1);
        if (start.startsWith("\u00ff\u00fe") || start.indexOf(0) == 1) {
            return UTF_16LE;
        }
        if (start.startsWith("\u00fe\u00ff") || start.indexOf(0) == 0) {
            return UTF_16BE;
        }
        Matcher declaration = DECLARATION.matcher(start);
        Matcher declared = ENCODING.matcher(declaration.lookingAt() ? declaration.group() : "");
        if (!declared.find() || declared.group(1).regionMatches(true, 0, "UTF", 0, 3)) {
            return UTF_8;
        }
        try {
            return Charset.forName(declared.group(1));
        } catch (IllegalArgumentException e) {
            throw new IOException(path + ": the encoding " + declared.group(1) + " is unknown; save it as UTF-8", e);
        }
    }

    /** Escapes control characters, so that the text cannot break a log line or control a terminal. */
    public static String escape(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        text.codePoints().forEach(codePoint -> {
            switch (Character.getType(codePoint)) {
                case Character.CONTROL, Character.FORMAT, Character.LINE_SEPARATOR, Character.PARAGRAPH_SEPARATOR ->
                    Character.toString(codePoint).chars().forEach(unit -> escaped.append("\\u%04x".formatted(unit)));
                default -> escaped.appendCodePoint(codePoint);
            }
        });
        return escaped.toString();
    }

    /** Returns the exception for an error in a dictionary. The place is a file name and a line number. */
    public static IOException fault(String place, String problem) {
        return new IOException(place + ": " + escape(problem));
    }
}
