package org.diameterjca.jcache;

import java.time.Duration;
import java.util.Optional;
import org.diameterjca.core.cluster.ClusterSettings;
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
            "clusterCacheManager", null, ClusterSettings::localName, "The JNDI name of a JCache CacheManager.");
    public static final Setting<String> CACHE = Setting.of(
            "clusterCache",
            "diameter-sessions",
            text -> text,
            "The name of the cache that holds this cluster's sessions.");

    /** Empty if sessions stay in this process. */
    public static final Section<Optional<ClusterConfig>> CLUSTER = new Section<>(ClusterConfig::read);

    private static Optional<ClusterConfig> read(SettingReader settings) {
        if (!settings.isGiven(CACHE_MANAGER) && settings.isGiven(CACHE)) {
            settings.problem(CACHE_MANAGER, "it is required with the other settings of a cluster");
        }
        return settings.find(CACHE_MANAGER)
                .map(name -> new ClusterConfig(name, settings.get(CACHE), settings.get(ClusterSettings.TIMEOUT)));
    }
}
