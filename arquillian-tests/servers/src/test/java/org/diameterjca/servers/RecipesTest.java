package org.diameterjca.servers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The recipes in docs/how-to show what the examples' tests run. {@link RecipesIT} runs the others. */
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
    @ValueSource(strings = {"own-application", "from-jdiameter"})
    void theCodeIsThatOfTheExample(String name) throws IOException {
        assertThat(new Recipe(name).blocks("java|dictionary"))
                .containsExactlyInAnyOrderElementsOf(contentsOf(EXAMPLES.resolve(Recipe.EXAMPLES.get(name) + "/src")));
    }

    @Test
    void thePluginAndTheRequestsAreThoseOfTheExamples() throws IOException {
        assertThat(EXAMPLES.resolve("gx/pom.xml"))
                .content()
                .containsIgnoringWhitespaces(
                        new Recipe("own-application").blocks("xml").get(0));
        assertThat(EXAMPLES.resolve("prepaid/ccr.txt"))
                .hasContent(new Recipe("prepaid").blocks("request").get(0));
    }

    /** The sample gives the Wi-Fi recipe its name and realm. */
    @ParameterizedTest
    @ValueSource(strings = {"wifi-peap", "sctp-multi-homing", "from-jdiameter"})
    void theSettingsAreValid(String name, @TempDir Path folder) throws Exception {
        for (String block : new Recipe(name).blocks("properties")) {
            ConfigSource settings = StandardPlugins.settings()
                    .addInline("originHost=aaa.example.com originRealm=example.com", "the sample")
                    .addFile(Files.writeString(folder.resolve("node.properties"), block));
            assertThatCode(settings::parse).doesNotThrowAnyException();
        }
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
