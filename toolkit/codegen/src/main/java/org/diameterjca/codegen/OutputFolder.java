package org.diameterjca.codegen;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The folder of the generated classes. A file that would not change is not touched, so nothing is compiled again. */
final class OutputFolder {
    private OutputFolder() {}

    /** Returns how many files were written or deleted. It deletes only files that were generated. */
    static int update(Path folder, List<SourceFile> sources) throws IOException {
        Files.createDirectories(folder);
        Map<Path, SourceFile> wanted = new HashMap<>();
        for (SourceFile source : sources) {
            if (wanted.put(folder.resolve(source.relativePath()), source) != null) {
                throw new IOException("Two folders of dictionaries both give the class " + source.qualifiedName());
            }
        }
        List<Path> stale;
        try (Stream<Path> all = Files.walk(folder)) {
            stale = all.filter(file -> file.toString().endsWith(".java") && !wanted.containsKey(file))
                    .toList();
        }
        int changed = 0;
        for (Path file : stale) {
            if (Files.readString(file, ISO_8859_1).startsWith(SourceFile.HEAD)) {
                Files.delete(file);
                changed++;
            }
        }
        for (Map.Entry<Path, SourceFile> each : wanted.entrySet()) {
            Path file = each.getKey();
            String text = each.getValue().text();
            if (!Files.exists(file) || !Files.readString(file, ISO_8859_1).equals(text)) {
                Files.createDirectories(Objects.requireNonNull(file.getParent()));
                Files.writeString(file, text);
                changed++;
            }
        }
        return changed;
    }
}
