package org.diameterjca.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Where the tests find the project's files, and put their own. */
final class Folders {
    static final Path PROJECT = Path.of(System.getProperty("project", "../..")).toAbsolutePath();
    static final Path MICRO_DESCRIPTORS = PROJECT.resolve("descriptors/payara-micro");

    private Folders() {}

    /** A new one, below target. */
    static Path create(String prefix) {
        try {
            return Files.createTempDirectory(Path.of("target").toAbsolutePath(), prefix);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
