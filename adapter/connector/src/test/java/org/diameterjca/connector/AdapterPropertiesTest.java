package org.diameterjca.connector;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.resource.spi.ResourceAdapterInternalException;
import java.beans.PropertyDescriptor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.e2e.config.E2eSettings;
import org.diameterjca.jcache.ClusterConfig;
import org.diameterjca.runtime.StandardPlugins;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class AdapterPropertiesTest {
    @Test
    void settingsOverrideAPropertyAndTheFileOverridesBoth(@TempDir Path folder) throws Exception {
        DiameterResourceAdapter adapter = new DiameterResourceAdapter();
        adapter.setOriginHost("property.example");
        adapter.setOriginRealm("property");
        adapter.setListen("tcp://127.0.0.1:1");
        adapter.setSettings("originHost=settings.example originRealm=settings");
        adapter.setConfigFile(Files.writeString(folder.resolve("node.properties"), "originRealm = file")
                .toString());
        assertThat(adapter.parse().initial())
                .extracting(
                        config -> config.get(TransportSettings.LISTEN).get(0).port(),
                        NodeConfig::originHost,
                        NodeConfig::originRealm)
                .containsExactly(1, "settings.example", "file");
    }

    static List<Setting<?>> settings() {
        return Setting.declaredBy(StandardPlugins.ALL).stream()
                .filter(Setting::isSingle)
                .toList();
    }

    @ParameterizedTest
    @MethodSource("settings")
    void eachSettingIsAPropertyOfTheBean(Setting<?> setting) throws Exception {
        DiameterResourceAdapter adapter = new DiameterResourceAdapter();
        PropertyDescriptor property = new PropertyDescriptor(setting.key(), DiameterResourceAdapter.class);
        assertThat(property.getReadMethod().invoke(adapter))
                .isEqualTo(Objects.requireNonNullElse(setting.defaultValue(), ""));
        property.getWriteMethod().invoke(adapter, "changed");
        assertThat(property.getReadMethod().invoke(adapter)).isEqualTo("changed");
    }

    @Test
    void defaultsThatAreWrittenBackSwitchNothingOn() throws Exception {
        DiameterResourceAdapter adapter = new DiameterResourceAdapter();
        for (Setting<?> setting : settings()) {
            PropertyDescriptor property = new PropertyDescriptor(setting.key(), DiameterResourceAdapter.class);
            property.getWriteMethod().invoke(adapter, property.getReadMethod().invoke(adapter));
        }
        adapter.setSettings("originHost=aaa.example originRealm=example listen=tcp://127.0.0.1:1");
        NodeConfig config = adapter.parse().initial();
        assertThat(config.get(E2eSettings.E2E).orElse(null)).isNull();
        assertThat(config.get(ClusterConfig.CLUSTER).orElse(null)).isNull();
    }

    @Test
    void aWrongConfigurationFailsTheStartWithItsCause() {
        assertThatThrownBy(() -> new DiameterResourceAdapter().start(null))
                .isInstanceOf(ResourceAdapterInternalException.class)
                .hasMessageContainingAll("originHost: it is required", "originRealm: it is required");
    }
}
