package org.diameterjca.core.config;

import static org.diameterjca.core.config.Setting.Trait.REQUIRED;

import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.diameterjca.api.Dictionary;
import org.diameterjca.core.config.value.DictionaryFiles;
import org.diameterjca.core.config.value.ValueParsers;
import org.jspecify.annotations.Nullable;

/** A node's checked configuration: the value of each declared {@link Setting} and {@link Section}. It is immutable. */
public final class NodeConfig {
    public static final Setting<String> ORIGIN_HOST = Setting.of(
            "originHost",
            null,
            ValueParsers::name,
            "This node's Diameter identity (Origin-Host), like aaa.example.com.",
            REQUIRED);
    public static final Setting<String> ORIGIN_REALM = Setting.of(
            "originRealm", null, ValueParsers::name, "This node's realm (Origin-Realm), like example.com.", REQUIRED);
    public static final Setting<Dictionary> DICTIONARIES = Setting.of(
            "dictionaries",
            "",
            DictionaryFiles::parse,
            "Comma-separated dictionary files that define more AVPs and commands.");

    private final List<Plugin> plugins;
    private final IdentityHashMap<Object, Object> values;
    private final String originHost;
    private final String originRealm;

    NodeConfig(List<Plugin> plugins, IdentityHashMap<Object, Object> values) {
        this.plugins = plugins;
        this.values = values;
        this.originHost = get(ORIGIN_HOST);
        this.originRealm = get(ORIGIN_REALM);
    }

    /** For a setting that is required or has a default. */
    public <T> T get(Setting<T> setting) {
        return Objects.requireNonNull(valueOf(setting), setting.key());
    }

    public <T> Optional<T> find(Setting<T> setting) {
        return Optional.ofNullable(valueOf(setting));
    }

    public <T> T get(Section<T> section) {
        return Objects.requireNonNull(valueOf(section), "No plugin of this node declares the section");
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // a declaration's own parser has made its value
    private <T> @Nullable T valueOf(Object declaration) {
        return (T) values.get(declaration);
    }

    /** The node's plugins of one kind, in their order. */
    public <T> List<T> plugins(Class<T> kind) {
        return plugins.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** In lower case. */
    public String originHost() {
        return originHost;
    }

    /** In lower case. */
    public String originRealm() {
        return originRealm;
    }

    public Dictionary dictionary() {
        return get(DICTIONARIES);
    }
}
