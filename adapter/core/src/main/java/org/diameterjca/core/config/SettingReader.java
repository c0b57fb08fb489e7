package org.diameterjca.core.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.diameterjca.api.Dictionary;
import org.jspecify.annotations.Nullable;

/**
 * Parses the written settings into a {@link NodeConfig}. It collects wrong values and unknown names, so that one error
 * can list them all. Each setting and section is parsed once, when it is first asked for.
 */
public final class SettingReader {

    private final List<Plugin> plugins;
    private final Map<String, SettingEntry> entries;
    private final List<String> problems;
    private final @Nullable String toolUri;
    private final Map<String, String> asked = new HashMap<>();
    private final Map<Object, Object> parsed = new HashMap<>();

    /** The entries are by lower-case name. For {@code toolUri}, see {@link #toolUri}. */
    public SettingReader(
            List<Plugin> plugins,
            Map<String, SettingEntry> entries,
            List<String> earlierProblems,
            @Nullable String toolUri) {
        this.plugins = plugins;
        this.entries = entries;
        this.problems = new ArrayList<>(earlierProblems);
        this.toolUri = toolUri;
    }

    public NodeConfig readAll() throws ConfigException {
        IdentityHashMap<Object, Object> values = new IdentityHashMap<>();
        for (Setting<?> setting : Setting.declaredBy(plugins)) {
            if (setting.isSingle()) {
                values.put(
                        setting, setting.defaultValue() == null ? find(setting).orElse(null) : get(setting));
            }
        }
        Declarations.of(plugins, Section.class).forEach(section -> values.put(section, get((Section<?>) section)));
        if (problems.isEmpty() && plugins.stream().noneMatch(plugin -> plugin.hasTransport(this))) {
            problem("listen", "it is required unless a peer has a uri or a route has discovery");
        }
        reportUnknownNames();
        if (!problems.isEmpty()) {
            throw new ConfigException(problems);
        }
        return new NodeConfig(plugins, values);
    }

    /** The plugins of one kind, in their order. */
    public <T> List<T> plugins(Class<T> kind) {
        return plugins.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** Present for a tool that talks only to the node at this URI, in place of the configured partners. */
    public Optional<String> toolUri() {
        return Optional.ofNullable(toolUri);
    }

    /** The NAMEs that are written for a kind of setting, such as all those of {@code peer.NAME.*}, in their order. */
    public List<String> names(Setting<?> ofThatKind) {
        String prefix = ofThatKind.key().substring(0, ofThatKind.key().indexOf('.'));
        return entries.keySet().stream()
                .map(key -> key.split("\\.", -1))
                .filter(parts -> parts.length == 3 && parts[0].equalsIgnoreCase(prefix))
                .map(parts -> parts[1])
                .distinct()
                .toList();
    }

    /** The written value, without regard to a default. Empty if it is absent, blank or wrong. */
    public <T> Optional<T> find(Setting<T> setting) {
        return once(setting.key(), () -> parse(setting));
    }

    /** The written value, or the default. */
    public <T> T get(Setting<T> setting) {
        return find(setting)
                .orElseGet(() -> setting.parser().apply(Objects.requireNonNull(setting.defaultValue()), this));
    }

    public <T> T get(Section<T> section) {
        return once(section, () -> section.reader().apply(this));
    }

    @SuppressWarnings("unchecked") // the same key always comes with the same reader
    private <T> T once(Object key, Supplier<T> reader) {
        if (!parsed.containsKey(key)) {
            parsed.put(key, reader.get());
        }
        return (T) Objects.requireNonNull(parsed.get(key));
    }

    private <T> Optional<T> parse(Setting<T> setting) {
        asked.put(setting.key().toLowerCase(Locale.ROOT), setting.key());
        SettingEntry entry = given(setting.key());
        if (entry == null && setting.has(Setting.Trait.REQUIRED)) {
            problem(setting, "it is required");
        }
        try {
            return entry == null || entry.value().equals(SettingEntry.UNKNOWN)
                    ? Optional.empty()
                    : Optional.of(setting.parser().apply(entry.value(), this));
        } catch (IllegalArgumentException e) {
            problem(setting, String.valueOf(e.getMessage()));
            return Optional.empty();
        }
    }

    public Dictionary dictionary() {
        return get(NodeConfig.DICTIONARIES);
    }

    public boolean isGiven(Setting<?> setting) {
        return given(setting.key()) != null;
    }

    /** Whether any setting that this class declares is given. */
    public boolean isAnyGivenOf(Class<?> settings) {
        return Declarations.in(settings, Setting.class).anyMatch(this::isGiven);
    }

    public void problem(Setting<?> setting, String problem) {
        problem(setting.key(), problem);
    }

    public void problem(String key, String problem) {
        SettingEntry entry = given(key);
        problems.add((entry == null ? "" : entry.place() + ": ") + key + ": " + problem);
    }

    private void reportUnknownNames() {
        entries.forEach((key, entry) -> {
            if (!asked.containsKey(key)) {
                String name = entry.follows() == null
                        ? entry.key()
                        : "a name after " + entry.follows() + " (if it is a part of that, put it all in quotes)";
                problems.add(entry.place() + ": " + name + " is not a known setting" + suggestion(key));
            }
        });
    }

    private @Nullable SettingEntry given(String key) {
        SettingEntry entry = entries.get(key.toLowerCase(Locale.ROOT));
        return entry == null || entry.value().isEmpty() ? null : entry;
    }

    private String suggestion(String wrong) {
        return Spelling.nearest(wrong, asked.values())
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }
}
