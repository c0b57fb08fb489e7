package org.diameterjca.stack.config;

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
import org.jspecify.annotations.Nullable;

/**
 * Settings as text, each with the place it came from. A later layer overrides an earlier one; names ignore letter case.
 * Problems are collected, so that {@link #parse} can name them all at once.
 */
public final class ConfigSource {
    /** {@code follows} is the name of a secret without quotes, of which this entry may be the rest. */
    record Entry(
            String key,
            String value,
            String place,
            @Nullable String follows) {
        /** The value of a reference that failed, and has been reported. */
        static final String UNKNOWN = "\0";

        Entry with(String other) {
            return new Entry(key, other, place, follows);
        }
    }

    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final List<String> problems = new ArrayList<>();
    private final Set<String> unexpanded = new LinkedHashSet<>();
    private final Map<Path, String> stamps = new HashMap<>();

    public ConfigSource set(String key, String value, String place) {
        put(new Entry(key, value.strip(), place, null));
        return this;
    }

    private void put(Entry entry) {
        String key = entry.key().toLowerCase(Locale.ROOT);
        entries.put(key, entry);
        unexpanded.add(key);
    }

    /** Adds {@code name=value} pairs parted by white space or commas, as fits into one descriptor property. */
    public ConfigSource addInline(String text, String place) {
        new PropertySyntax(this::put, problems).readInline(text, place);
        return this;
    }

    /** Adds a properties file. */
    public ConfigSource addFile(Path file) {
        monitor(file);
        try {
            List<String> lines = TextFile.read(file).lines().toList();
            new PropertySyntax(this::put, problems).readLines(lines, String.valueOf(file.getFileName()));
        } catch (IOException e) {
            problems.add(TextFile.whyUnreadable(file, e));
        }
        return this;
    }

    public NodeConfig parse() throws ConfigException {
        return parser().parse(null);
    }

    /** The configuration of a tool that talks only to whichever node is at the URI: it neither listens nor routes. */
    public NodeConfig parseForTool(String uri) throws ConfigException {
        entries.keySet().removeIf(key -> key.equals(Setting.LISTEN.key()) || key.startsWith("route."));
        return parser().parse(PeerSettings.uris(uri));
    }

    private ConfigParser parser() {
        return new ConfigParser(new SettingReader(expanded(), problems));
    }

    /** By lower-case name. The references are followed once, and only those that no later layer has overridden. */
    Map<String, Entry> expanded() {
        Placeholders references = new Placeholders(this::monitor);
        for (String key : unexpanded) {
            entries.computeIfPresent(key, (same, entry) -> expand(entry, references));
        }
        unexpanded.clear();
        return entries;
    }

    private Entry expand(Entry entry, Placeholders references) {
        try {
            return entry.with(references.expand(entry.value()));
        } catch (IllegalArgumentException e) {
            problems.add(entry.place() + ": " + entry.key() + ": " + e.getMessage());
            return entry.with(Entry.UNKNOWN);
        }
    }

    private void monitor(Path file) {
        stamps.putIfAbsent(file, TextFile.stampOf(file));
    }

    /** The files that were read, each as it was just before. */
    Map<Path, String> stamps() {
        return stamps;
    }
}
