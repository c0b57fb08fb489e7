package org.diameterjca.core.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;

/** Some files, each with a stamp that differs once the file has been written, replaced or removed. */
public record FileStamps(Map<Path, String> byFile) {
    /** Take them before the files are read, so that no change goes unnoticed. */
    public static FileStamps of(Collection<Path> files) {
        return new FileStamps(files.stream().distinct().collect(Collectors.toMap(file -> file, FileStamps::stampOf)));
    }

    /** The same files as they are now. */
    public FileStamps current() {
        return of(byFile.keySet());
    }

    public static String stampOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.lastModifiedTime() + " " + attributes.size() + " " + attributes.fileKey() + " "
                    + Files.isReadable(file);
        } catch (IOException e) {
            return "unreadable";
        }
    }
}
