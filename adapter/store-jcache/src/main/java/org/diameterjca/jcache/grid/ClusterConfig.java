package org.diameterjca.jcache.grid;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import java.util.Optional;
import org.diameterjca.core.config.Section;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.SettingReader;

/**
 * Where a cluster's sessions are.
 *
 * @param cacheManager the JNDI name of a JCache CacheManager
 * @param timeout for one call to the grid
 */
public record ClusterConfig(String cacheManager, String cache, Duration timeout) {
    public static final Setting<String> CACHE_MANAGER = Setting.of(
            "clusterCacheManager", null, ClusterConfig::localName, "The JNDI name of a JCache CacheManager.");
    public static final Setting<String> CACHE =
            Setting.of("clusterCache", "diameter-sessions", text -> text, "The cache of this cluster.");
    public static final Setting<Duration> TIMEOUT =
            Setting.of("clusterTimeout", "2s", durationFrom("10ms"), "For one call to the grid.");

    /** Empty if sessions stay in this process. */
    public static final Section<Optional<ClusterConfig>> CLUSTER = new Section<>(ClusterConfig::read);

    private static Optional<ClusterConfig> read(SettingReader settings) {
        if (!settings.isGiven(CACHE_MANAGER) && (settings.isGiven(CACHE) || settings.isGiven(TIMEOUT))) {
            settings.problem(CACHE_MANAGER, "it is required with the other settings of a cluster");
        }
        return settings.find(CACHE_MANAGER)
                .map(name -> new ClusterConfig(name, settings.get(CACHE), settings.get(TIMEOUT)));
    }

    /** JNDI would fetch an object from wherever a URL says. */
    private static String localName(String text) {
        if (text.contains(":") && !text.startsWith("java:")) {
            throw new IllegalArgumentException("'" + text + "' is not a name in the server's own JNDI");
        }
        return text;
    }
}
