package org.diameterjca.core.peer.config;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import org.diameterjca.core.config.Setting;

/** The timers of connections and requests. */
public final class Timers {
    public static final Setting<Duration> REQUEST_TIMEOUT =
            Setting.of("requestTimeout", "10s", durationFrom("1ms"), "For an answer, and for a handler's stage.");
    public static final Setting<Duration> CAPABILITIES_TIMEOUT =
            Setting.of("capabilitiesTimeout", "10s", durationFrom("1ms"), "To connect and exchange CER and CEA.");
    public static final Setting<Duration> WATCHDOG_INTERVAL =
            Setting.of("watchdogInterval", "30s", durationFrom("6s"), "Tw of RFC 3539 section 3.4.1.");
    public static final Setting<Duration> RECONNECT_INTERVAL =
            Setting.of("reconnectInterval", "30s", durationFrom("100ms"), "Tc of RFC 6733 section 2.1.");
    public static final Setting<Duration> SHUTDOWN_TIMEOUT =
            Setting.of("shutdownTimeout", "10s", durationFrom("1ms"), "For what is in flight at a stop.");

    private Timers() {}
}
