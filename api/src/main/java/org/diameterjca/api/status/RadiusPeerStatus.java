package org.diameterjca.api.status;

import java.time.Instant;
import java.util.Optional;

/**
 * A configured RADIUS client or home server at one moment. RADIUS over UDP has no connection, so its packets are the
 * only sign that it is there.
 *
 * @param name its name in the settings
 * @param role whether it is a client or a server
 * @param address a client's networks, or a server's address and port
 * @param lastPacket when its last valid request or reply came
 * @param drops how many packets from its address were discarded
 * @param lastDrop why the last of them was
 */
public record RadiusPeerStatus(
        String name, Role role, String address, Optional<Instant> lastPacket, long drops, Optional<String> lastDrop) {
    /** What it is to this node. */
    public enum Role {
        /** A {@code radiusClient}. */
        CLIENT,
        /** A {@code radiusServer}. */
        SERVER
    }
}
