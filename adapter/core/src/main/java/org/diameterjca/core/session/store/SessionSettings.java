package org.diameterjca.core.session.store;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;
import static org.diameterjca.core.config.value.ValueParsers.integerIn;

import java.time.Duration;
import org.diameterjca.core.config.Setting;
import org.diameterjca.core.config.value.ValueParsers;

/** The bounds of the session store, and the supervision of sessions. */
public final class SessionSettings {
    public static final Setting<Integer> MAX_SESSIONS =
            Setting.of("maxSessions", "1000000", integerIn(1, 1_000_000_000), "The maximum number of open sessions.");
    public static final Setting<Integer> MAX_UNFINISHED_LOGINS = Setting.of(
            "maxUnfinishedLogins",
            "100000",
            integerIn(1, 1_000_000_000),
            "The maximum number of logins that are waiting for the response to a challenge.");
    public static final Setting<Duration> MULTI_ROUND_TIMEOUT =
            Setting.of("multiRoundTimeout", "60s", durationFrom("1s"), "How long a user has to answer a challenge.");

    public static final Setting<Integer> MISSED_INTERIM_RECORDS = Setting.of(
            "missedInterimRecords",
            "0",
            integerIn(0, 1000),
            "How many interim accounting records in a row a session may miss before it is ended;"
                    + " 0 turns this off.");
    public static final Setting<Duration> INTERIM_INTERVAL = Setting.of(
            "interimInterval",
            null,
            durationFrom("1s"),
            "The expected interval of interim records when the login's answer has no" + " Acct-Interim-Interval.");
    public static final Setting<Boolean> RECOVER_SESSIONS = Setting.of(
            "recoverSessions",
            "true",
            ValueParsers::bool,
            "Whether accounting records restore the sessions that were lost in a restart.");

    private SessionSettings() {}
}
