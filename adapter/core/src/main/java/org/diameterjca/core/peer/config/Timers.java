package org.diameterjca.core.peer.config;

import static org.diameterjca.core.config.value.ValueParsers.durationFrom;

import java.time.Duration;
import org.diameterjca.core.config.Setting;

/** The timers of connections and requests. */
public final class Timers {
    public static final Setting<Duration> REQUEST_TIMEOUT = Setting.of(
            "requestTimeout",
            "10s",
            durationFrom("1ms"),
            "How long to wait for the answer to a request, and for a handler's CompletionStage.");
    public static final Setting<Duration> CAPABILITIES_TIMEOUT = Setting.of(
            "capabilitiesTimeout", "10s", durationFrom("1ms"), "The time allowed to connect and exchange CER and CEA.");
    public static final Setting<Duration> WATCHDOG_INTERVAL = Setting.of(
            "watchdogInterval",
            "30s",
            durationFrom("6s"),
            "How long a connection may be idle before a DWR is sent (Tw of RFC 3539 section 3.4.1).");
    public static final Setting<Duration> RECONNECT_INTERVAL = Setting.of(
            "reconnectInterval",
            "30s",
            durationFrom("100ms"),
            "The time between attempts to connect to a peer (Tc of RFC 6733 section 2.1).");
    public static final Setting<Duration> SHUTDOWN_TIMEOUT = Setting.of(
            "shutdownTimeout",
            "10s",
            durationFrom("1ms"),
            "How long to wait for requests in progress when a bean or the adapter stops.");

    private Timers() {}
}
