package org.diameterjca.applications.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.util.Random;
import org.diameterjca.api.nasreq.AaRequest;
import org.diameterjca.api.value.AuthSessionState;
import org.diameterjca.core.Node;
import org.diameterjca.core.session.SessionLayer;
import org.diameterjca.core.testing.CountingLink;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.Simulation;
import org.junit.jupiter.api.Test;

/** From the octets that a connection has read to those that it is to write, with a handler that only says yes. */
class AllocationTest {
    private static final int LOGINS = 20_000;

    private final Simulation simulation = new Simulation();

    @Test
    void aStatelessLoginAllocatesAtMostAThousandOctets() throws IOException {
        Node node = simulation.startAt(
                Simulation.START,
                SimulatedNode.config("duplicateCacheSize=1MiB"),
                new Random(1),
                SessionLayer::inMemory);
        node.handlers().bind(SimulatedNode.logins(SimulatedNode::succeed));
        CountingLink link = new CountingLink(simulation.loop());
        node.router().peers().acceptLink(link);
        link.read(ByteBuffer.wrap(HexMessages.bytes(HexMessages.cer("nas1.example"))));
        simulation.loop().settle();
        ByteBuffer login = ByteBuffer.wrap(AaRequest.builder()
                .sessionId("nas1.example;4006833712;1000000001")
                .originHost("nas1.example")
                .originRealm("example")
                .destinationRealm("example")
                .authSessionState(AuthSessionState.NO_STATE_MAINTAINED)
                .userName("alice@example.com")
                .userPassword("wonderland")
                .build()
                .encode());
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        long each = 0;
        // The first round fills the cache of answers.
        for (int round = 0; round < 2; round++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < LOGINS; i++) {
                link.read(login.clear().putInt(16, round * LOGINS + i));
            }
            each = (threads.getCurrentThreadAllocatedBytes() - before) / LOGINS;
        }
        System.out.println("A stateless login allocates " + each + " octets");
        assertThat(link.successes()).isEqualTo(1 + 2 * LOGINS);
        assertThat(each).isLessThanOrEqualTo(1000);
    }
}
