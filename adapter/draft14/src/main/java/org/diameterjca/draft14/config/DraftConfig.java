package org.diameterjca.draft14.config;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.diameterjca.core.config.value.SharedSecret;
import org.diameterjca.core.peer.config.DialectPolicy;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.transport.ListenAddress;

/**
 * The dialect of draft-calhoun-diameter-14.
 *
 * @param maxAge how far a Timestamp may be from our clock
 */
public record DraftConfig(List<ListenAddress> listen, Duration maxAge) {
    /** A secret for Integrity-Check-Value and Encrypted-Payload, with its number on the wire. */
    public record Key(int id, SharedSecret secret) {}

    /**
     * How one peer speaks it.
     *
     * @param only whether it is dialled in the dialect, and admitted in no other
     * @param keys any is accepted; empty for no hop-by-hop security
     */
    public record Policy(boolean only, List<Key> keys) implements DialectPolicy {
        public static Policy of(PeerPolicy peer) {
            return (Policy) peer.dialect();
        }

        @Override
        public Optional<String> required() {
            return only ? Optional.of(DraftSettings.DRAFT_14) : Optional.empty();
        }
    }
}
