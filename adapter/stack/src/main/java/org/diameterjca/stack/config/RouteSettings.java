package org.diameterjca.stack.config;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.diameterjca.api.Avp;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.RedirectHostUsage;

/** Reads the {@code route.NAME.*} settings. */
final class RouteSettings {
    private final SettingReader settings;
    private final Map<String, PeerConfig> peers;
    private final List<RadiusConfig.Server> radiusServers;
    private final Map<String, String> routeByDestination = new HashMap<>();

    RouteSettings(SettingReader settings, Map<String, PeerConfig> peers, List<RadiusConfig.Server> radiusServers) {
        this.radiusServers = radiusServers;
        this.settings = settings;
        this.peers = peers;
    }

    List<RouteConfig> routes() {
        return settings.sections("route").stream().map(this::route).toList();
    }

    private RouteConfig route(String name) {
        String prefix = "route." + name + ".";
        if (!settings.isGiven(prefix + "realm")) {
            settings.problem(prefix + "realm", "it is required; * makes the default route");
        }
        RouteConfig.Action action =
                settings.optional(prefix + "action", RouteSettings::action).orElse(RouteConfig.Action.SEND);
        RouteConfig route = new RouteConfig(
                name,
                settings.optional(prefix + "realm", text -> ValueParsers.list(text, HostPattern::parse))
                        .orElse(List.of()),
                settings.optional(prefix + "applications", ValueParsers::applicationIds)
                        .orElse(Set.of()),
                action,
                settings.optional(prefix + "peers", this::priorities).orElse(List.of()),
                settings.optional(prefix + "discovery", ValueParsers::bool).orElse(false),
                settings.optional(prefix + "omitAvps", text -> AvpFilter.parse(text, settings.dictionary()))
                        .orElse(AvpFilter.NONE),
                redirection(prefix),
                settings.optional(prefix + "radiusServers", text -> ValueParsers.list(text, this::radiusServer))
                        .orElse(List.of()));
        if (route.leadsToRadius()) {
            refuse(prefix, "a route leads either to Diameter peers or to radiusServers", "peers", "discovery");
        }
        if (!action.leadsToPeers()) {
            refuse(
                    prefix,
                    "only the actions send, relay and proxy use it",
                    "peers",
                    "discovery",
                    "omitAvps",
                    "radiusServers");
        }
        if (action != RouteConfig.Action.REDIRECT) {
            refuse(prefix, "only the action redirect uses it", "redirectTo", "redirectUsage", "redirectCacheTime");
        } else if (!settings.isGiven(prefix + "redirectTo")) {
            settings.problem(prefix + "redirectTo", "it is required for the action redirect");
        }
        checkIsUnambiguous(route, prefix);
        return route;
    }

    private static RouteConfig.Action action(String text) {
        return ValueParsers.oneOf(
                text,
                List.of(RouteConfig.Action.values()),
                action -> action.name().toLowerCase(Locale.ROOT));
    }

    /** Reads {@code a+b c}: a and b share the load, and c stands by. */
    private List<List<RouteConfig.Share>> priorities(String text) {
        Set<String> seen = new HashSet<>();
        return ValueParsers.list(
                text.toLowerCase(Locale.ROOT).replaceAll("\\s*\\+\\s*", "+"),
                equals -> Stream.of(equals.split("\\+", -1))
                        .map(name -> share(name, seen))
                        .toList());
    }

    private RouteConfig.Share share(String name, Set<String> seen) {
        PeerConfig peer = peers.get(name);
        if (peer == null) {
            throw new IllegalArgumentException("there is no peer." + name + ".host");
        }
        if (!seen.add(name)) {
            throw new IllegalArgumentException("'" + name + "' is there twice");
        }
        return new RouteConfig.Share(peer.host(), peer.weight());
    }

    private RadiusConfig.Server radiusServer(String name) {
        return radiusServers.stream()
                .filter(server -> server.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no radiusServer." + name + ".address"));
    }

    private List<Avp> redirection(String prefix) {
        List<Avp> avps = new ArrayList<>(
                settings.optional(prefix + "redirectTo", RouteSettings::targets).orElse(List.of()));
        RedirectHostUsage usage = settings.optional(
                        prefix + "redirectUsage",
                        text -> ValueParsers.oneOf(text, RedirectHostUsage.values(), RedirectHostUsage::name))
                .orElse(RedirectHostUsage.DONT_CACHE);
        Optional<Duration> time = settings.optional(
                prefix + "redirectCacheTime", text -> ValueParsers.duration(text, Duration.ofSeconds(1)));
        if (!usage.equals(RedirectHostUsage.DONT_CACHE)) {
            avps.add(Avps.REDIRECT_HOST_USAGE.of(usage));
            avps.add(Avps.REDIRECT_MAX_CACHE_TIME.of(
                    Duration.ofSeconds(time.orElse(Duration.ofMinutes(5)).toSeconds())));
        } else if (time.isPresent()) {
            settings.problem(prefix + "redirectCacheTime", "nothing is cached without a redirectUsage");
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

    private void refuse(String prefix, String reason, String... names) {
        Stream.of(names)
                .map(name -> prefix + name)
                .filter(settings::isGiven)
                .forEach(key -> settings.problem(key, reason));
    }

    private void checkIsUnambiguous(RouteConfig route, String prefix) {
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
                            prefix + "realm", "route." + other + " is already for " + realm.text() + application);
                }
            }
        }
    }
}
