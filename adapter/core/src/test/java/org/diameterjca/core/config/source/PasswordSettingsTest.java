package org.diameterjca.core.config.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.diameterjca.core.testing.TestPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A password is read as a shared secret is: whole, and with no part of it taken for a name. */
class PasswordSettingsTest {
    @TempDir
    Path folder;

    private ConfigSource file(String text) throws IOException {
        return TestPlugins.settings().addFile(Files.writeString(folder.resolve("node.properties"), text));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tlsPassword", "securePassword"})
    void quotesKeepItWhole(String name) throws IOException {
        String line = name + " = \"a  #b, hush=c\"";
        String key = name.toLowerCase(Locale.ROOT);
        assertThat(TestPlugins.settings().addInline(line, "settings").expanded())
                .containsOnlyKeys(key);
        assertThat(file(line).expanded().get(key).value()).isEqualTo("a  #b, hush=c");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tlsPassword = #hush", "tlsPassword = hush #1", "securePassword = hush\\"})
    void anAmbiguousOneIsRefusedWithoutShowingIt(String line) {
        assertThatThrownBy(() -> file(line).parse())
                .hasMessageContainingAll("line 1", "put it in quotes")
                .hasMessageNotContaining("hush");
    }

    @ParameterizedTest
    @ValueSource(strings = {"tlsPassword=a,hush=b", "tlsPassword=a hush=b", "draftKey.k.secret=a,b=c,Hush =d"})
    void whatMayBeTheRestOfABareOneIsNotShown(String settings) {
        assertThatThrownBy(() -> TestPlugins.settings()
                        .addInline("wrong=1 " + settings, "settings")
                        .parse())
                .hasMessageContainingAll(
                        "wrong is not a known setting", "a name after " + settings.split("=", 2)[0], "quotes")
                .message()
                .doesNotContainIgnoringCase("hush");
    }

    @Test
    void aStrayBackslashDoesNotMakeItAPartOfAnotherValue() {
        assertThatThrownBy(
                        () -> file("maxSessions = many \\\ntlsPassword = hush").parse())
                .hasMessageContainingAll("maxSessions", "many")
                .hasMessageNotContaining("hush");
    }
}
