package org.diameterjca.stack.config;

import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The bounds of the session store and of the accounting spool.
 *
 * @param cluster null if sessions stay in this process
 * @param spoolFolder null if records aren't spooled
 */
public record SessionConfig(
        int maxSessions,
        int maxUnfinishedLogins,
        Duration multiRoundTimeout,
        @Nullable Path spoolFolder,
        long maxSpoolSize,
        @Nullable ClusterConfig cluster) {
    static SessionConfig read(SettingReader settings) {
        return new SessionConfig(
                settings.get(Setting.MAX_SESSIONS, text -> ValueParsers.integer(text, 1, 1_000_000_000)),
                settings.get(Setting.MAX_UNFINISHED_LOGINS, text -> ValueParsers.integer(text, 1, 1_000_000_000)),
                settings.get(Setting.MULTI_ROUND_TIMEOUT, text -> ValueParsers.duration(text, Duration.ofSeconds(1))),
                settings.optional(Setting.SPOOL_FOLDER.key(), Path::of).orElse(null),
                settings.get(Setting.MAX_SPOOL_SIZE, text -> ValueParsers.size(text, 64 << 10, 1L << 40)),
                ClusterConfig.read(settings));
    }
}
