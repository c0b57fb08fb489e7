package org.diameterjca.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.config.source.ConfigSource;
import picocli.CommandLine.Option;

/** The dictionary files of one command. */
final class DictionaryOption {
    @Option(
            names = {"-d", "--dictionary"},
            paramLabel = "FILE",
            description =
                    "A dictionary in our own format or in that of Wireshark, jDiameter, go-diameter or FreeRADIUS,"
                            + " or its folder, like src/main/diameter or /usr/share/wireshark/diameter. Repeatable.")
    private List<Path> files = new ArrayList<>();

    Dictionary load() throws IOException {
        Dictionary dictionary = Dictionary.standard();
        for (Path file : files) {
            dictionary = dictionary.withFile(file);
        }
        return dictionary;
    }

    void addTo(ConfigSource source) {
        if (!files.isEmpty()) {
            source.set(
                    "dictionaries",
                    files.stream().map(Path::toString).collect(Collectors.joining(",")),
                    "--dictionary");
        }
    }
}
