package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A page of docs/how-to, by its name without ".md". */
record Recipe(String name) {
    /** The pages whose Java is the files of a project in examples/, and that project. */
    static final Map<String, String> EXAMPLES =
            Map.of("broadband", "broadband", "prepaid", "prepaid", "own-application", "gx", "from-jdiameter", "main");

    static boolean showsAnExample(Path page) {
        return EXAMPLES.keySet().stream().anyMatch(name -> page.endsWith("how-to/" + name + ".md"));
    }

    /** The page's code blocks in this language, which is a regular expression. There must be one at least. */
    List<String> blocks(String language) throws IOException {
        List<String> blocks = Pattern.compile("```(?:" + language + ")\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Folders.PROJECT.resolve("docs/how-to/" + name + ".md")))
                .results()
                .map(block -> block.group(1))
                .toList();
        assertThat(blocks).as("The blocks of %s in %s", language, name).isNotEmpty();
        return blocks;
    }
}
