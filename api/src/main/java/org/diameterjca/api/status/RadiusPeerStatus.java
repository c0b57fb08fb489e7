package org.diameterjca.api.status;

import java.time.Instant;
import java.util.Optional;

/**
 * A snapshot of a configured RADIUS client or home server. RADIUS over UDP has no connection, so received packets are
 * the only sign that the peer is alive.
 *
 * @param name its name in the settings
 * @param role whether it is a client or a server
 * @param address a client's networks, or a server's address and port
 * @param lastPacket when the last valid request or reply was received from it
 * @param drops the number of packets from its address that were discarded
 * @param lastDrop the reason why the last of those packets was discarded
 */
public record RadiusPeerStatus(
        String name, Role role, String address, Optional<Instant> lastPacket, long drops, Optional<String> lastDrop) {
    /** Whether the peer is a RADIUS client or a home server of this node. */
    public enum Role {
        /** A {@code radiusClient}. */
        CLIENT,
        /** A {@code radiusServer}. */
        SERVER
    }
}
