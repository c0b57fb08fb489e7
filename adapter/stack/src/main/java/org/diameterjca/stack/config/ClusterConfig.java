package org.diameterjca.stack.config;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a cluster's sessions are.
 *
 * @param cacheManager the JNDI name of a JCache CacheManager
 * @param timeout for one call to the grid
 */
public record ClusterConfig(String cacheManager, String cache, Duration timeout) {
    /** Null if sessions stay in this process. */
    static @Nullable ClusterConfig read(SettingReader settings) {
        String managerKey = Setting.CLUSTER_CACHE_MANAGER.key();
        Optional<String> manager = settings.optional(managerKey, ClusterConfig::localName);
        String cache = settings.get(Setting.CLUSTER_CACHE, text -> text);
        Duration timeout =
                settings.get(Setting.CLUSTER_TIMEOUT, text -> ValueParsers.duration(text, Duration.ofMillis(10)));
        if (!settings.isGiven(managerKey)
                && (settings.isGiven(Setting.CLUSTER_CACHE.key()) || settings.isGiven(Setting.CLUSTER_TIMEOUT.key()))) {
            settings.problem(managerKey, "it is required with the other settings of a cluster");
        }
        return manager.map(name -> new ClusterConfig(name, cache, timeout)).orElse(null);
    }

    /** JNDI would fetch an object from wherever a URL says. */
    private static String localName(String text) {
        if (text.contains(":") && !text.startsWith("java:")) {
            throw new IllegalArgumentException("'" + text + "' is not a name in the server's own JNDI");
        }
        return text;
    }
}
