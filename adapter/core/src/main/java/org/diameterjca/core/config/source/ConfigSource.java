package org.diameterjca.core.config.source;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.diameterjca.core.config.ConfigException;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.config.Plugin;
import org.diameterjca.core.config.SettingEntry;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.support.FileStamps;
import org.diameterjca.core.support.TextFile;

/**
 * Settings as text, each with the place it came from. A later layer overrides an earlier one; names ignore letter case.
 * Problems are collected, so that {@link #parse} can name them all at once.
 */
public final class ConfigSource {
    private final List<Plugin> plugins;
    private final Map<String, SettingEntry> entries = new LinkedHashMap<>();
    private final List<String> problems = new ArrayList<>();
    private final Set<String> unexpanded = new LinkedHashSet<>();
    private final Map<Path, String> stamps = new HashMap<>();

    /** The plugins declare which settings there are. */
    public ConfigSource(List<Plugin> plugins) {
        this.plugins = List.copyOf(plugins);
    }

    public ConfigSource set(String key, String value, String place) {
        put(new SettingEntry(key, value.strip(), place, null));
        return this;
    }

    private void put(SettingEntry entry) {
        String key = entry.key().toLowerCase(Locale.ROOT);
        entries.put(key, entry);
        unexpanded.add(key);
    }

    /** Adds {@code name=value} pairs separated by white space or commas, as fits into one descriptor property. */
    public ConfigSource addInline(String text, String place) {
        new PropertySyntax(this::put, problems).readInline(text, place);
        return this;
    }

    /** Adds a properties file. */
    public ConfigSource addFile(Path file) {
        noteFile(file);
        try {
            List<String> lines = TextFile.read(file).lines().toList();
            new PropertySyntax(this::put, problems).readLines(lines, String.valueOf(file.getFileName()));
        } catch (IOException e) {
            problems.add(TextFile.whyUnreadable(file, e));
        }
        return this;
    }

    public NodeConfig parse() throws ConfigException {
        return new SettingReader(plugins, expanded(), problems, null).readAll();
    }

    /** The configuration of a tool that talks only to whichever node is at the URI: it neither listens nor routes. */
    public NodeConfig parseForTool(String uri) throws ConfigException {
        entries.keySet().removeIf(key -> key.equals("listen") || key.startsWith("route."));
        return new SettingReader(plugins, expanded(), problems, uri).readAll();
    }

    List<Plugin> plugins() {
        return plugins;
    }

    /** By lower-case name. The references are followed once, and only those that no later layer has overridden. */
    Map<String, SettingEntry> expanded() {
        Placeholders references = new Placeholders(this::noteFile);
        for (String key : unexpanded) {
            entries.computeIfPresent(key, (same, entry) -> expand(entry, references));
        }
        unexpanded.clear();
        return entries;
    }

    private SettingEntry expand(SettingEntry entry, Placeholders references) {
        try {
            return entry.with(references.expand(entry.value()));
        } catch (IllegalArgumentException e) {
            problems.add(entry.place() + ": " + entry.key() + ": " + e.getMessage());
            return entry.with(SettingEntry.UNKNOWN);
        }
    }

    private void noteFile(Path file) {
        stamps.putIfAbsent(file, FileStamps.stampOf(file));
    }

    /** The files that were read, each as it was just before. */
    FileStamps stamps() {
        return new FileStamps(Map.copyOf(stamps));
    }
}
