package org.diameterjca.core.config;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The declaration of one setting. The connector's properties and {@code ra.xml} are generated from it, and a test
 * checks the manual against it.
 *
 * @param key its name, which has {@code .NAME.} in it if there can be several, as in {@code peer.NAME.host}
 * @param defaultValue null if it has none
 * @param parser throws an {@link IllegalArgumentException} that says what is wrong with a value
 */
public record Setting<T>(
        String key,
        @Nullable String defaultValue,
        BiFunction<String, SettingReader, T> parser,
        String help,
        Set<Trait> traits) {
    private static final String NAME = ".NAME.";
    private static final String PEER = "peer" + NAME;

    /** What else there is to know of a setting. */
    public enum Trait {
        REQUIRED,
        /** A running node takes on a change. */
        RELOADS,
        /** A server's console should not show its value. */
        SECRET,
        /** It is the default for {@code peer.NAME.} and its key, which always reloads. */
        PER_PEER
    }

    public static <T> Setting<T> of(
            String key, @Nullable String defaultValue, Function<String, T> parser, String help, Trait... traits) {
        return dependent(key, defaultValue, (text, others) -> parser.apply(text), help, traits);
    }

    /** For a setting whose parser needs other settings. */
    public static <T> Setting<T> dependent(
            String key,
            @Nullable String defaultValue,
            BiFunction<String, SettingReader, T> parser,
            String help,
            Trait... traits) {
        return new Setting<>(key, defaultValue, parser, help, Set.of(traits));
    }

    /** The settings that these plugins declare, by key. */
    public static List<Setting<?>> declaredBy(List<Plugin> plugins) {
        return Declarations.of(plugins, Setting.class)
                .<Setting<?>>map(setting -> setting)
                .sorted(Comparator.comparing(Setting::key))
                .toList();
    }

    /** The same setting for one peer, route or other NAME. */
    public Setting<T> named(String name) {
        String pattern = has(Trait.PER_PEER) ? PEER + key : key;
        return new Setting<>(pattern.replace(NAME, "." + name + "."), defaultValue, parser, help, traits);
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }

    /** Whether a node has it once. Only such a name can be a JavaBean property. */
    public boolean isSingle() {
        return !key.contains(".");
    }

    /** Whether the written key is this setting, and a running node takes on a change to it. */
    public boolean reloads(String written) {
        String pattern = written.replaceFirst("\\.[^.]*\\.", NAME);
        return (has(Trait.RELOADS) && pattern.equalsIgnoreCase(key))
                || (has(Trait.PER_PEER) && pattern.equalsIgnoreCase(PEER + key));
    }
}
