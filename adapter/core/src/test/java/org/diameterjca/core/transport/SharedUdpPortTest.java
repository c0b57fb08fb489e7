package org.diameterjca.core.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.diameterjca.core.Node;
import org.diameterjca.core.testing.SimulatedNode;
import org.diameterjca.core.testing.TestNodes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** One UDP port with a socket on each loop, by Linux's SO_REUSEPORT. Each loop replies with its number. */
@EnabledOnOs(OS.LINUX)
class SharedUdpPortTest {
    private final List<EventLoop> loops = new ArrayList<>();
    private Node node;
    private InetSocketAddress address;

    @BeforeEach
    void start() throws IOException {
        node = TestNodes.start(
                SimulatedNode.config("listen=tcp://127.0.0.1:0 ioThreads=2"), task -> new Thread(task).start());
        address = bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    }

    @AfterEach
    void stop() {
        node.close();
    }

    private InetSocketAddress bind(InetSocketAddress wanted) throws IOException {
        List<UdpSocket> sockets = node.network().bindOnEachLoop(wanted, loop -> {
            byte[] number = {(byte) loops.size()};
            loops.add(loop);
            return (socket, octets, from) -> socket.send(number, from);
        });
        return sockets.get(0).localAddress();
    }

    private byte loopThatServes(DatagramSocket client) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[1], 1, address);
        client.setSoTimeout(10_000);
        client.send(packet);
        client.receive(packet);
        return packet.getData()[0];
    }

    /** A retransmission must reach the loop that has the first reply (RFC 5080 section 2.2.2). */
    @Test
    void sendersAreSpreadOverTheLoopsAndEachStaysOnOne() throws IOException {
        Set<Byte> used = new HashSet<>();
        for (int sender = 0; sender < 64; sender++) {
            try (DatagramSocket client = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                byte first = loopThatServes(client);
                assertThat(loopThatServes(client)).isEqualTo(first);
                used.add(first);
            }
        }
        assertThat(used).hasSize(2);
    }

    @Test
    void aSecondServerCannotTakeAShareOfThePort() {
        assertThatThrownBy(() -> bind(address)).isInstanceOf(IOException.class);
    }
}
