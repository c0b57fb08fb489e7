package org.diameterjca.core.config.source;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingEntry;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.support.FileStamps;
import org.diameterjca.core.support.Log;

/** A configuration whose files may change while the node runs. */
public final class LiveConfig {
    private static final Log LOG = new Log("config");

    private final Supplier<ConfigSource> reader;
    private final Map<String, SettingEntry> atStart;
    private final NodeConfig initial;
    private final FileStamps files;

    /** The reader makes the source anew each time. */
    public LiveConfig(Supplier<ConfigSource> reader) throws ConfigException {
        ConfigSource source = reader.get();
        this.reader = reader;
        this.initial = source.parse();
        this.atStart = source.expanded();
        this.files = source.stamps();
    }

    public NodeConfig initial() {
        return initial;
    }

    /** The files of the initial configuration. */
    public FileStamps files() {
        return files;
    }

    /**
     * Reads the settings again, and returns the files that they came from. It blocks. The node may refuse the new
     * configuration with an {@link IllegalArgumentException}.
     */
    public FileStamps reload(Consumer<NodeConfig> node) {
        ConfigSource source = reader.get();
        try {
            source.parse(); // as the next start would
            Map<String, SettingEntry> next = new LinkedHashMap<>(source.expanded());
            List<String> postponed = keepWhatNeedsRestart(next, Setting.declaredBy(source.plugins()));
            node.accept(new SettingReader(source.plugins(), next, List.of(), null).readAll());
            LOG.info("Reloaded the configuration");
            if (!postponed.isEmpty()) {
                LOG.warning("These settings change only with a restart: " + String.join(", ", postponed));
            }
        } catch (ConfigException | IllegalArgumentException e) {
            LOG.warning("The running configuration stays in force. "
                    + String.valueOf(e.getMessage()).replaceFirst("\n +", " ").replaceAll("\n +", "; "));
        }
        return source.stamps();
    }

    /** Puts back the values of the start, and names those that differed. */
    private List<String> keepWhatNeedsRestart(Map<String, SettingEntry> next, List<Setting<?>> declared) {
        List<String> postponed = new ArrayList<>();
        Set<String> keys = new TreeSet<>(atStart.keySet());
        keys.addAll(next.keySet());
        keys.removeIf(key -> declared.stream().anyMatch(setting -> setting.reloads(key)));
        for (String key : keys) {
            SettingEntry running = atStart.get(key);
            SettingEntry wanted = running == null ? next.remove(key) : next.put(key, running);
            if (running == null || wanted == null || !running.value().equals(wanted.value())) {
                postponed.add(Objects.requireNonNullElse(running, wanted).key());
            }
        }
        return postponed;
    }
}
