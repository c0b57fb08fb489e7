package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recipes in docs/how-to show what the examples' tests run. */
class RecipesTest {
    private static final Path EXAMPLES = Folders.PROJECT.resolve("examples");

    private static List<String> contentsOf(Path folder) throws IOException {
        List<String> contents = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.add(Files.readString(file));
            }
        }
        return contents;
    }

    @ParameterizedTest
    @ValueSource(strings = {"broadband", "prepaid"})
    void thePageHasEveryFileOfItsExample(String name) throws IOException {
        Recipe page = new Recipe(name);
        List<String> shown = new ArrayList<>(page.blocks("java|sql|properties"));
        shown.add(page.blocks("xml").get(1));

        assertThat(shown).containsExactlyInAnyOrderElementsOf(contentsOf(EXAMPLES.resolve(name + "/src")));
        assertThat(EXAMPLES.resolve(name + "/pom.xml"))
                .content()
                .containsIgnoringWhitespaces(page.blocks("xml").get(0));
    }
}
