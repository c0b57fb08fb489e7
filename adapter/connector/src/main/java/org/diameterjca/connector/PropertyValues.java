package org.diameterjca.connector;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.source.ConfigSource;
import org.diameterjca.core.config.source.LiveConfig;
import org.diameterjca.runtime.StandardPlugins;
import org.jspecify.annotations.Nullable;

/** Makes a configuration of what a server has set. Its generated subclass has a JavaBean property for each setting. */
public abstract class PropertyValues {
    private static final String PLACE = "connector property";

    private final Map<String, String> values = new TreeMap<>();
    private String configFile = "";
    private String settings = "";

    /** The single properties, then {@code settings}, then {@code configFile}: the later overrides the earlier. */
    LiveConfig parse() throws ConfigException {
        try {
            return new LiveConfig(this::source);
        } catch (InvalidPathException e) {
            throw new ConfigException(List.of(PLACE + " configFile: " + e.getMessage()));
        }
    }

    private ConfigSource source() {
        ConfigSource source = StandardPlugins.settings();
        values.forEach((key, value) -> source.set(key, value, PLACE));
        source.addInline(settings, PLACE + " settings");
        return configFile.isBlank() ? source : source.addFile(Path.of(configFile.strip()));
    }

    final String get(String key, String defaultValue) {
        return values.getOrDefault(key, defaultValue);
    }

    final void set(String key, String defaultValue, @Nullable String value) {
        // A console may write back the default that it has read, which must not switch a feature on.
        if (value == null || value.equals(defaultValue)) {
            values.remove(key);
        } else {
            values.put(key, value);
        }
    }

    public String getConfigFile() {
        return configFile;
    }

    public void setConfigFile(@Nullable String value) {
        configFile = Objects.requireNonNullElse(value, "");
    }

    public String getSettings() {
        return settings;
    }

    /** For the names with dots, which no JavaBean property can have. */
    public void setSettings(@Nullable String value) {
        settings = Objects.requireNonNullElse(value, "");
    }
}
