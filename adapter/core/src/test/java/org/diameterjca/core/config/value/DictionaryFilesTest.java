package org.diameterjca.core.config.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.testing.TestPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DictionaryFilesTest {
    @TempDir
    Path folder;

    private static NodeConfig parse(String dictionaries) throws ConfigException {
        return TestPlugins.settings()
                .addInline("originHost=a.example originRealm=example listen=tcp://127.0.0.1:0 omitAvps=Plan", "test")
                .addInline("dictionaries=" + dictionaries, "descriptor")
                .parse();
    }

    @Test
    void otherSettingsKnowTheAvpsOfAllFiles() throws Exception {
        Path set = Files.createDirectory(folder.resolve("Program Files"));
        Files.writeString(set.resolve("dictionary.xml"), "<vendor vendor-id='Acme' code='32473'/>");
        Path own = Files.writeString(
                folder.resolve("own.xml"), "<avp name='Plan' code='1' vendor-id='Acme'><type type-name='Time'/></avp>");
        assertThat(parse("\"" + set + "\" , " + own)
                        .get(PeerSettings.DEFAULT_POLICY)
                        .omitted()
                        .omitted())
                .containsExactly(new AvpId(32473, 1));
        assertThatThrownBy(() -> parse(own.toString()))
                .hasMessageContaining("descriptor: dictionaries: " + own + " line 1: no <vendor>");
        assertThatThrownBy(() -> parse(set + " " + own))
                .hasMessageContaining("no such file; separate several files with commas");
    }
}
