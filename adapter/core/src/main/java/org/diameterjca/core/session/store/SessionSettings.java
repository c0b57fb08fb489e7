package org.diameterjca.core.session.store;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;
import static org.diameterjca.core.config.value.ValueParsers.integerIn;

import java.time.Duration;
import org.diameterjca.core.config.Setting;

/** The bounds of the session store. */
public final class SessionSettings {
    public static final Setting<Integer> MAX_SESSIONS =
            Setting.of("maxSessions", "1000000", integerIn(1, 1_000_000_000), "The most open sessions.");
    public static final Setting<Integer> MAX_UNFINISHED_LOGINS =
            Setting.of("maxUnfinishedLogins", "100000", integerIn(1, 1_000_000_000), "The most open challenges.");
    public static final Setting<Duration> MULTI_ROUND_TIMEOUT =
            Setting.of("multiRoundTimeout", "60s", durationFrom("1s"), "For a user to answer a challenge.");

    private SessionSettings() {}
}
