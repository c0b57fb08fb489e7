package org.diameterjca.core.config.value;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.diameterjca.api.Dictionary;

/** Loads the dictionaries that the setting {@code dictionaries} names. */
public final class DictionaryFiles {
    private DictionaryFiles() {}

    /** Only commas part the paths: on Windows, Wireshark's has a space. */
    public static Dictionary parse(String text) {
        Dictionary dictionary = Dictionary.standard();
        for (String name : text.split(",", -1)) {
            String path = name.replace("\"", "").strip();
            try {
                dictionary = path.isEmpty() ? dictionary : dictionary.withFile(Path.of(path));
            } catch (IOException e) {
                boolean list = path.contains(" ") && !Files.exists(Path.of(path));
                throw new IllegalArgumentException(
                        e.getMessage() + (list ? "; separate several files with commas" : ""), e);
            }
        }
        return dictionary;
    }
}
