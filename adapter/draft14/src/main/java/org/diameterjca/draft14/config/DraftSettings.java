package org.diameterjca.draft14.config;

import static org.diameterjca.core.config.Setting.Trait.PER_PEER;
import static org.diameterjca.core.config.Setting.Trait.RELOADS;
import static org.diameterjca.core.config.Setting.Trait.REQUIRED;
import static org.diameterjca.core.config.Setting.Trait.SECRET;
import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.transport.ListenAddress;
import org.jspecify.annotations.Nullable;

/** The settings {@code draftListen} and {@code draftKey.NAME.*}, and a peer's {@code dialect} and {@code draftKeys}. */
public final class DraftSettings {
    public static final Setting<List<ListenAddress>> LISTEN = Setting.dependent(
            "draftListen", "", ListenAddress.parser("draftListen"), "The addresses to listen on for draft-14 peers.");
    public static final Setting<Duration> MAX_AGE = Setting.of(
            "draftMaxAge",
            "4s",
            durationFrom("1s"),
            "How far a draft-14 message's Timestamp may differ from this node's clock.");
    public static final Setting<List<String>> KEYS = Setting.dependent(
            "draftKeys",
            "",
            DraftSettings::keyNames,
            "The NAMEs of the draftKey entries that draft-14 peers may use.",
            PER_PEER,
            RELOADS);
    public static final Setting<SharedSecret> KEY_SECRET = Setting.of(
            "draftKey.NAME.secret",
            "",
            SharedSecret::new,
            "The shared secret for draft-14's hop-by-hop security.",
            REQUIRED,
            SECRET,
            RELOADS);
    public static final Setting<Long> KEY_ID = Setting.of(
            "draftKey.NAME.id",
            "1",
            text -> ValueParsers.number(text, 0, 0xffffffffL),
            "The Key ID that identifies this key in messages.",
            RELOADS);
    public static final Setting<Boolean> DIALECT = Setting.of(
            "peer.NAME.dialect",
            "rfc-6733",
            DraftSettings::isTranslated,
            "The peer's wire format: rfc-6733 or draft-14.",
            RELOADS);

    public static final Section<DraftConfig> DRAFT = new Section<>(DraftSettings::read);

    static final String DRAFT_14 = "draft-14";

    private DraftSettings() {}

    /** With no NAME, the node's default. A peer with keys of its own must not get round them by RFC 6733. */
    public static DraftConfig.Policy policy(SettingReader settings, @Nullable String peer) {
        boolean only = peer != null && settings.get(DIALECT.named(peer));
        if (peer != null && !only && settings.isGiven(KEYS.named(peer))) {
            settings.problem(KEYS.named(peer), "it needs " + DIALECT.named(peer).key() + " = " + DRAFT_14);
        }
        List<String> names =
                settings.find(peer == null ? KEYS : KEYS.named(peer)).orElse(settings.get(KEYS));
        return new DraftConfig.Policy(
                only, names.stream().map(name -> key(name, settings)).toList());
    }

    /** A key that nothing lists would leave a hop open that looks protected. */
    private static DraftConfig read(SettingReader settings) {
        Set<String> listed = new HashSet<>(settings.get(KEYS));
        settings.names(DIALECT).forEach(peer -> listed.addAll(settings.get(KEYS.named(peer))));
        for (String name : settings.names(KEY_SECRET)) {
            key(name, settings);
            if (!listed.contains(name)) {
                settings.problem(KEY_SECRET.named(name), "no draftKeys lists this key");
            }
        }
        return new DraftConfig(settings.get(LISTEN), settings.get(MAX_AGE));
    }

    private static DraftConfig.Key key(String name, SettingReader settings) {
        return new DraftConfig.Key(settings.get(KEY_ID.named(name)).intValue(), settings.get(KEY_SECRET.named(name)));
    }

    private static boolean isTranslated(String text) {
        if (!text.equalsIgnoreCase(DRAFT_14) && !text.equalsIgnoreCase("rfc-6733")) {
            throw new IllegalArgumentException("'" + text + "' is neither rfc-6733 nor " + DRAFT_14);
        }
        return text.equalsIgnoreCase(DRAFT_14);
    }

    /** A wrong name is not quoted, since it may be a secret in the wrong place. */
    private static List<String> keyNames(String text, SettingReader settings) {
        List<String> names = text.equalsIgnoreCase("none")
                ? List.of()
                : ValueParsers.list(text.toLowerCase(Locale.ROOT), name -> name);
        if (!settings.names(KEY_SECRET).containsAll(names)) {
            throw new IllegalArgumentException(
                    "it takes the NAMEs in draftKey.NAME.secret, which are " + settings.names(KEY_SECRET));
        }
        if (names.stream().map(name -> key(name, settings).id()).distinct().count() < names.size()) {
            throw new IllegalArgumentException("two of these keys have the same id");
        }
        return names;
    }
}
