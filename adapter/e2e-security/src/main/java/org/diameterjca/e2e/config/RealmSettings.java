package org.diameterjca.e2e.config;

import static org.diameterjca.core.config.Setting.Trait.REQUIRED;
import static org.diameterjca.core.config.value.ValueParsers.constantOf;
import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.AvpId;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.config.value.ValueParsers;

/** The {@code secureRealm.NAME.*} settings. */
public final class RealmSettings {
    private static final int MAX_HOSTS = 8;

    /** Passwords and keys, the groups that hold them, and Microsoft's responses and keys (RFC 2548). */
    private static final String SECRETS = "User-Password CHAP-Auth ARAP-Password ARAP-Security-Data "
            + "ARAP-Challenge-Response EAP-Payload EAP-Reissued-Payload EAP-Master-Session-Key Tunneling "
            + "Tunnel-Password 311:1 311:12 311:16 311:17 311:25";

    private static final String ROUTING = "User-Name Session-Id Origin-Host Origin-Realm Destination-Host "
            + "Destination-Realm Auth-Application-Id Acct-Application-Id Vendor-Specific-Application-Id Result-Code "
            + "Experimental-Result";

    private static final String OF_AGENTS = "Route-Record Proxy-Info Proxy-State DRMP OC-Supported-Features OC-OLR";

    public static final Setting<List<HostPattern>> REALM = Setting.of(
            "secureRealm.NAME.realm",
            "",
            listOf(HostPattern::parse),
            "The realms that this policy applies to: names, *.domain or *.",
            REQUIRED);
    public static final Setting<RealmPolicy.Use> POLICY = Setting.of(
            "secureRealm.NAME.policy",
            "always",
            constantOf(RealmPolicy.Use.class),
            "Which requests must be signed: always, sensitive or never.");
    public static final Setting<List<String>> SERVERS = hosts("servers", "The hosts that answer for these realms.");
    public static final Setting<List<String>> FIRST_HOPS =
            hosts("firstHops", "The hosts that may sign for the other hosts of these realms.");
    public static final Setting<List<String>> NEXT_HOPS =
            hosts("nextHops", "The proxies that countersign next on the way to these realms.");
    public static final Setting<Boolean> COUNTERSIGN = Setting.of(
            "secureRealm.NAME.countersign",
            "false",
            ValueParsers::bool,
            "Whether this node countersigns the requests that it proxies to these realms.");
    public static final Setting<Boolean> RSA_MD5 =
            Setting.of("secureRealm.NAME.rsaMd5", "false", ValueParsers::bool, "Whether to allow RSA with MD5.");
    public static final Setting<Set<AvpId>> SIGNED = avps(
            "signedAvps",
            "all",
            "all",
            OF_AGENTS,
            "agents change '%s', so it can't be signed",
            "The AVPs that must be signed, or all.");
    public static final Setting<Set<AvpId>> ENCRYPTED = avps(
            "encryptedAvps",
            SECRETS,
            "none",
            ROUTING + " " + OF_AGENTS,
            "agents need '%s' in the clear",
            "The AVPs that are encrypted, or none.");
    public static final Setting<Set<AvpId>> SENSITIVE = avps(
            "sensitiveAvps",
            "Accounting-Record-Type",
            "none",
            "",
            "",
            "The AVPs that make a request need a signature under the policy sensitive, or none.");

    private RealmSettings() {}

    static List<RealmPolicy> policies(SettingReader settings) {
        Map<HostPattern, String> policyByRealm = new HashMap<>();
        List<RealmPolicy> policies = settings.names(REALM).stream()
                .map(name -> policy(name, settings))
                .toList();
        for (RealmPolicy policy : policies) {
            for (HostPattern realm : policy.realms()) {
                String other = policyByRealm.put(realm, policy.name());
                if (other != null) {
                    settings.problem(
                            REALM.named(policy.name()), "secureRealm." + other + " already has " + realm.text());
                }
            }
            if (policy.countersign() && policy.use() == RealmPolicy.Use.NEVER) {
                settings.problem(COUNTERSIGN.named(policy.name()), "the policy is never");
            }
        }
        return policies;
    }

    private static RealmPolicy policy(String name, SettingReader settings) {
        return new RealmPolicy(
                name,
                settings.get(REALM.named(name)),
                settings.get(POLICY.named(name)),
                settings.get(SERVERS.named(name)),
                settings.get(FIRST_HOPS.named(name)),
                settings.get(NEXT_HOPS.named(name)),
                settings.get(COUNTERSIGN.named(name)),
                settings.get(SIGNED.named(name)),
                settings.get(ENCRYPTED.named(name)),
                settings.get(SENSITIVE.named(name)),
                settings.get(RSA_MD5.named(name)));
    }

    private static Setting<List<String>> hosts(String name, String help) {
        return Setting.of("secureRealm.NAME." + name, "", RealmSettings::hostList, help);
    }

    private static List<String> hostList(String text) {
        List<String> hosts = ValueParsers.list(text, ValueParsers::name);
        if (hosts.size() > MAX_HOSTS) {
            throw new IllegalArgumentException("it may name at most " + MAX_HOSTS + " hosts");
        }
        return hosts;
    }

    /** The word {@code emptySet} stands for no list. Naming one of the {@code excluded} AVPs is a problem. */
    private static Setting<Set<AvpId>> avps(
            String name, String defaultValue, String emptySet, String excluded, String problem, String help) {
        BiFunction<String, SettingReader, Set<AvpId>> parser = (text, settings) -> {
            List<AvpId> refused = ValueParsers.list(excluded, word -> AvpId.parse(word, settings.dictionary()));
            return Set.copyOf(ValueParsers.list(text.equalsIgnoreCase(emptySet) ? "" : text, word -> {
                AvpId id = AvpId.parse(word, settings.dictionary());
                if (refused.contains(id)) {
                    throw new IllegalArgumentException(problem.replace("%s", word));
                }
                return id;
            }));
        };
        return Setting.dependent("secureRealm.NAME." + name, defaultValue, parser, help);
    }
}
