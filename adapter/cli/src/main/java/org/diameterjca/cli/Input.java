package org.diameterjca.cli;

import java.io.BufferedInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import org.diameterjca.core.support.TextFile;

/** A file that the user names, or standard input for {@code -}. */
record Input(String argument) {
    static final Input STANDARD = new Input("-");

    private static final int MAX_TEXT = 16 << 20;

    String name() {
        return equals(STANDARD) ? "standard input" : argument;
    }

    BufferedInputStream open() throws IOException {
        try {
            // Files.newInputStream would seek, which a pipe can't.
            return new BufferedInputStream(equals(STANDARD) ? System.in : new FileInputStream(argument));
        } catch (FileNotFoundException e) {
            throw new IOException(
                    argument + (new File(argument).exists() ? " is not a readable file" : ": there is no such file"),
                    e);
        }
    }

    String text() throws IOException {
        try (InputStream in = open()) {
            return TextFile.decode(rest(in));
        }
    }

    byte[] rest(InputStream in) throws IOException {
        byte[] octets = in.readNBytes(MAX_TEXT + 1);
        if (octets.length > MAX_TEXT) {
            throw new IOException(name() + " is larger than 16 MiB, which only a pcap or pcapng file may be");
        }
        return octets;
    }
}
