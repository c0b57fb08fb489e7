package org.diameterjca.stack.config;

import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads {@code draftListen}, {@code draftKey.NAME.*}, and a peer's {@code dialect} and {@code draftKeys}. */
final class DraftSettings {
    private static final String DRAFT = "draft-14";
    private static final String RFC = "rfc-6733";

    private final SettingReader settings;
    private final Map<String, DraftConfig.Key> keys = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();

    DraftSettings(SettingReader settings) {
        this.settings = settings;
        for (String name : settings.sections("draftkey")) {
            String prefix = "draftKey." + name + ".";
            long id = settings.optional(prefix + "id", text -> ValueParsers.number(text, 0, 0xffffffffL))
                    .orElse(1L);
            keys.put(
                    name,
                    new DraftConfig.Key(
                            (int) id, new SharedSecret(settings.required(prefix + "secret", text -> text))));
        }
    }

    /** With an empty prefix, the node's default. A peer with keys of its own must not get round them by RFC 6733. */
    DraftConfig.Policy policy(String prefix, DraftConfig.Policy defaults) {
        String keysKey = prefix + Setting.DRAFT_KEYS.key();
        boolean required = !prefix.isEmpty()
                && settings.optional(prefix + "dialect", DraftSettings::isDraft).orElse(false);
        if (!prefix.isEmpty() && !required && settings.isGiven(keysKey)) {
            settings.problem(keysKey, "it needs " + prefix + "dialect = " + DRAFT);
        }
        return new DraftConfig.Policy(
                required, settings.optional(keysKey, this::keys).orElse(defaults.keys()));
    }

    /** Once all policies are read. A key that nothing lists would leave a hop open that looks protected. */
    DraftConfig read() {
        keys.keySet().stream()
                .filter(name -> !used.contains(name))
                .forEach(name -> settings.problem("draftKey." + name + ".secret", "no draftKeys lists this key"));
        List<ListenAddress> listen = settings.get(Setting.DRAFT_LISTEN, ListenAddress::parseAll);
        if (listen.stream().anyMatch(ListenAddress::tls)) {
            TlsConfig.require(settings, Setting.DRAFT_LISTEN.key());
        }
        return new DraftConfig(
                listen,
                settings.get(Setting.DRAFT_MAX_AGE, text -> ValueParsers.duration(text, Duration.ofSeconds(1))));
    }

    private static boolean isDraft(String text) {
        if (!text.equalsIgnoreCase(DRAFT) && !text.equalsIgnoreCase(RFC)) {
            throw new IllegalArgumentException("'" + text + "' is neither " + RFC + " nor " + DRAFT);
        }
        return text.equalsIgnoreCase(DRAFT);
    }

    private List<DraftConfig.Key> keys(String text) {
        if (text.equalsIgnoreCase("none")) {
            return List.of();
        }
        List<DraftConfig.Key> listed = ValueParsers.list(text.toLowerCase(Locale.ROOT), this::key);
        if (listed.stream().map(DraftConfig.Key::id).distinct().count() < listed.size()) {
            throw new IllegalArgumentException("two of these keys have the same id");
        }
        return listed;
    }

    /** The name is not quoted, since it may be a secret in the wrong place. */
    private DraftConfig.Key key(String name) {
        DraftConfig.Key key = keys.get(name);
        if (key == null) {
            throw new IllegalArgumentException(
                    "it takes the NAMEs in draftKey.NAME.secret, which are " + keys.keySet());
        }
        used.add(name);
        return key;
    }
}
