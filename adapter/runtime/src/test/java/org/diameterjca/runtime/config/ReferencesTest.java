package org.diameterjca.runtime.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.radius.config.RadiusSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReferencesTest {
    private static final String CLIENT = "radiusListen=auth://127.0.0.1 radiusClient.c.address=127.0.0.1 ";

    private @TempDir Path folder;

    private static String secretOf(String value) throws ConfigException {
        return new String(
                SimulatedNode.source(CLIENT + "radiusClient.c.secret=" + value)
                        .parse()
                        .get(RadiusSettings.RADIUS)
                        .clients()
                        .get(0)
                        .secret()
                        .octets(),
                UTF_8);
    }

    @Test
    void valuesComeFromTheEnvironmentAndFromProperties() throws ConfigException {
        assertThat(secretOf("$env{PATH}")).isEqualTo(System.getenv("PATH"));
        assertThat(secretOf("a$Property{java.version}b$env{NO_SUCH_VARIABLE:-c}"))
                .isEqualTo("a" + System.getProperty("java.version") + "bc");
    }

    @Test
    void otherDollarsAreText() throws ConfigException {
        assertThat(secretOf("$$env{PATH}${x}$1$$")).isEqualTo("$env{PATH}${x}$1$$");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false"})
    void aFileHoldsTheValueAsItIsHoweverItWasSaved(Charset charset, boolean mark) throws Exception {
        String secret = "a #\\ \"$env{PATH}' \u00e9";
        Path file =
                Files.writeString(folder.resolve("my secret"), (mark ? "\uFEFF" : "") + secret + " \r\n\r\n", charset);
        assertThat(secretOf("'$file{" + file + "}'")).isEqualTo(secret);
    }

    @Test
    void eachFailureIsNamedOnceAndShowsNoSecret() throws IOException {
        Path two = Files.writeString(folder.resolve("two"), "hunter2\nhunter3");
        Path latin = Files.writeString(folder.resolve("latin"), "hunter\u00e9", StandardCharsets.ISO_8859_1);
        ConfigSource source = SimulatedNode.source(
                "originRealm=$env{NO_SUCH_VARIABLE} maxSessions=$property{no.such} ioThreads=$file{" + two
                        + "} maxConnections=$file{" + latin + "} sctpStreams=$file{" + folder.resolve("none")
                        + "} listen=$env{X");
        assertThatThrownBy(source::parse)
                .message()
                .doesNotContain("hunter")
                .hasLineCount(7)
                .contains(
                        "test: originRealm: the environment variable 'NO_SUCH_VARIABLE' is not set",
                        "maxSessions: the system property 'no.such' is not set",
                        "two must hold one line, and has 2",
                        "latin is neither UTF-8 nor UTF-16",
                        "none can't be read: there is no such file",
                        "listen: $env{ has no closing brace");
    }

    @Test
    void anOverriddenReferenceIsNotFollowed() throws ConfigException {
        assertThat(SimulatedNode.source("originRealm=$env{NO_SUCH_VARIABLE}")
                        .set("originRealm", "x", "later")
                        .parse()
                        .originRealm())
                .isEqualTo("x");
    }
}
