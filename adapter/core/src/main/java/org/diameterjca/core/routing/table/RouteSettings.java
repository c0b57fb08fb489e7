package org.diameterjca.core.routing.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.diameterjca.core.config.Setting.Trait.RELOADS;
import static org.diameterjca.core.config.value.ValueParsers.constantOf;
import static org.diameterjca.core.config.value.ValueParsers.durationFrom;
import static org.diameterjca.core.config.value.ValueParsers.listOf;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.RedirectHostUsage;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.config.value.HostPattern;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.routing.table.RouteConfig.Action;
import org.diameterjca.core.routing.table.RouteConfig.Share;
import org.diameterjca.core.transport.TlsPorts;
import org.jspecify.annotations.Nullable;

/** The {@code route.NAME.*} settings. */
public final class RouteSettings {
    public static final Setting<List<HostPattern>> REALM = Setting.of(
            "route.NAME.realm",
            "",
            listOf(HostPattern::parse),
            "The destination realms of the route: names, *.domain, or * for the default route.",
            RELOADS);
    public static final Setting<Set<Long>> APPLICATIONS = Setting.of(
            "route.NAME.applications",
            "",
            ValueParsers::applicationIds,
            "The application ids of the route. The default is all.",
            RELOADS);
    public static final Setting<Action> ACTION = Setting.of(
            "route.NAME.action",
            "send",
            constantOf(Action.class),
            "What to do with a peer's request: send, relay, proxy, redirect or local.",
            RELOADS);
    public static final Setting<List<List<Share>>> PEERS = Setting.dependent(
            "route.NAME.peers",
            "",
            RouteSettings::priorities,
            "The NAMEs of the route's peers, in order of priority; a+b share a priority.",
            RELOADS);
    public static final Setting<Boolean> DISCOVERY = Setting.of(
            "route.NAME.discovery",
            "false",
            ValueParsers::bool,
            "Whether to discover the realm's peers through DNS.",
            RELOADS);
    public static final Setting<AvpFilter> OMIT_AVPS = Setting.dependent(
            "route.NAME.omitAvps",
            "",
            PeerSettings.OMIT_AVPS.parser(),
            "AVPs to remove from the requests on this route.",
            RELOADS);
    public static final Setting<List<Avp>> REDIRECT_TO = Setting.of(
            "route.NAME.redirectTo", null, RouteSettings::targets, "The URIs or realms to redirect to.", RELOADS);
    public static final Setting<RedirectHostUsage> REDIRECT_USAGE = Setting.of(
            "route.NAME.redirectUsage",
            "DONT_CACHE",
            text -> ValueParsers.oneOf(text, RedirectHostUsage.values(), RedirectHostUsage::name),
            "The Redirect-Host-Usage of the route's redirects.",
            RELOADS);
    public static final Setting<Duration> REDIRECT_CACHE_TIME = Setting.of(
            "route.NAME.redirectCacheTime",
            "5m",
            durationFrom("1s"),
            "The Redirect-Max-Cache-Time of the route's redirects.",
            RELOADS);

    public static final Section<List<RouteConfig>> ROUTES = new Section<>(
            all -> all.names(REALM).stream().map(new RouteSettings(all)::route).toList());

    private final SettingReader settings;
    private final Map<String, String> routeByDestination = new HashMap<>();

    private RouteSettings(SettingReader settings) {
        this.settings = settings;
    }

    private RouteConfig route(String name) {
        if (!settings.isGiven(REALM.named(name))) {
            settings.problem(REALM.named(name), "it is required; * makes the default route");
        }
        Action action = settings.get(ACTION.named(name));
        RouteConfig route = new RouteConfig(
                name,
                settings.get(REALM.named(name)),
                settings.get(APPLICATIONS.named(name)),
                action,
                settings.get(PEERS.named(name)),
                settings.get(DISCOVERY.named(name)),
                settings.get(OMIT_AVPS.named(name)),
                redirection(name),
                target(name, action));
        refuseUnlessItLeadsOn(name, action, PEERS, DISCOVERY, OMIT_AVPS);
        if (action != Action.REDIRECT) {
            refuse(name, "only the action redirect uses it", REDIRECT_TO, REDIRECT_USAGE, REDIRECT_CACHE_TIME);
        } else if (!settings.isGiven(REDIRECT_TO.named(name))) {
            settings.problem(REDIRECT_TO.named(name), "it is required for the action redirect");
        }
        checkIsUnambiguous(route);
        return route;
    }

    private @Nullable RouteTarget target(String name, Action action) {
        RouteTarget target = null;
        for (RouteTarget.Kind kind : settings.plugins(RouteTarget.Kind.class)) {
            Setting<? extends RouteTarget> setting = kind.routeSetting();
            refuseUnlessItLeadsOn(name, action, setting);
            if (settings.find(setting.named(name)).isPresent()) {
                target = settings.find(setting.named(name)).orElseThrow();
                String others = setting.key().substring(setting.key().lastIndexOf('.') + 1);
                refuse(name, "a route leads either to Diameter peers or to " + others, PEERS, DISCOVERY);
            }
        }
        return target;
    }

    /** Reads {@code a+b c}: a and b share the load, and c stands by. */
    private static List<List<Share>> priorities(String text, SettingReader settings) {
        Set<String> seen = new HashSet<>();
        return ValueParsers.list(
                text.toLowerCase(Locale.ROOT).replaceAll("\\s*\\+\\s*", "+"),
                equals -> Stream.of(equals.split("\\+", -1))
                        .map(name -> share(name, seen, settings))
                        .toList());
    }

    private static Share share(String name, Set<String> seen, SettingReader settings) {
        PeerConfig peer = settings.get(PeerSettings.PEERS).get(name);
        if (peer == null) {
            throw new IllegalArgumentException("there is no peer." + name + ".host");
        }
        if (!seen.add(name)) {
            throw new IllegalArgumentException("'" + name + "' is listed twice");
        }
        return new Share(peer.host(), peer.weight());
    }

    private List<Avp> redirection(String name) {
        List<Avp> avps = new ArrayList<>(settings.find(REDIRECT_TO.named(name)).orElse(List.of()));
        RedirectHostUsage usage = settings.get(REDIRECT_USAGE.named(name));
        Setting<Duration> time = REDIRECT_CACHE_TIME.named(name);
        if (!usage.equals(RedirectHostUsage.DONT_CACHE)) {
            avps.add(Avps.REDIRECT_HOST_USAGE.of(usage));
            avps.add(Avps.REDIRECT_MAX_CACHE_TIME.of(
                    Duration.ofSeconds(settings.get(time).toSeconds())));
        } else if (settings.find(time).isPresent()) {
            settings.problem(time, "nothing is cached without a redirectUsage");
        }
        return List.copyOf(avps);
    }

    private static List<Avp> targets(String text) {
        List<Avp> targets = ValueParsers.list(
                text,
                word -> word.contains("://") ? redirectHost(word) : Avps.REDIRECT_REALM.of(ValueParsers.name(word)));
        if (targets.stream().map(Avp::code).distinct().count() != 1) {
            throw new IllegalArgumentException("give either URIs or realms");
        }
        return targets;
    }

    private static Avp redirectHost(String uri) {
        String text = TlsPorts.asOneUri(PeerSettings.uris(uri));
        return Avp.of(Avps.REDIRECT_HOST.code(), 0, true, text.getBytes(US_ASCII));
    }

    private void refuseUnlessItLeadsOn(String name, Action action, Setting<?>... unused) {
        if (!action.leadsToPeers()) {
            refuse(name, "only the actions send, relay and proxy use it", unused);
        }
    }

    private void refuse(String name, String reason, Setting<?>... unused) {
        Stream.of(unused)
                .map(setting -> setting.named(name))
                .filter(settings::isGiven)
                .forEach(setting -> settings.problem(setting, reason));
    }

    private void checkIsUnambiguous(RouteConfig route) {
        List<String> applications = route.applications().isEmpty()
                ? List.of("")
                : route.applications().stream()
                        .map(id -> " and application " + id)
                        .toList();
        for (HostPattern realm : route.realms()) {
            for (String application : applications) {
                String other = routeByDestination.put(realm.text() + application, route.name());
                if (other != null) {
                    settings.problem(
                            REALM.named(route.name()),
                            "route." + other + " is already for " + realm.text() + application);
                }
            }
        }
    }
}
