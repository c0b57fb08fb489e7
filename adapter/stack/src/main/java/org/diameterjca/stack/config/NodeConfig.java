package org.diameterjca.stack.config;

import java.time.Duration;
import java.util.List;
import org.diameterjca.api.Dictionary;
import org.jspecify.annotations.Nullable;

/**
 * A node's checked configuration. Host and realm names are in lower case.
 *
 * @param policy for the peers that aren't configured
 */
public record NodeConfig(
        String originHost,
        String originRealm,
        List<ListenAddress> listen,
        List<HostPattern> acceptPeers,
        List<PeerConfig> peers,
        List<Application> applications,
        Dictionary dictionary,
        Timers timers,
        Limits limits,
        boolean strictAvpFlags,
        int sctpStreams,
        int ioThreads,
        SessionConfig sessions,
        PeerPolicy policy,
        RoutingConfig routing,
        @Nullable TlsConfig tls,
        @Nullable E2eConfig secure,
        DraftConfig draft,
        RadiusConfig radius) {

    /** {@code watchdog} is Tw of RFC 3539, {@code reconnect} is Tc of RFC 6733. */
    public record Timers(
            Duration request, Duration capabilities, Duration watchdog, Duration reconnect, Duration shutdown) {}

    public record Limits(int messageSize, int groupDepth, int connections, int pendingRequests) {}
}
