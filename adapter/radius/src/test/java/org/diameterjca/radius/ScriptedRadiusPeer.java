package org.diameterjca.radius;

import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.transport.UdpSocket;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.codec.Packet;
import org.diameterjca.radius.codec.PacketCode;
import org.diameterjca.radius.codec.PacketCodec;
import org.diameterjca.radius.codec.PacketDroppedException;

/** A RADIUS client or server that a test plays. */
final class ScriptedRadiusPeer {
    /** A datagram that came. */
    record Arrival(ByteBuffer datagram, InetSocketAddress from) {
        byte[] octets() {
            return datagram.array();
        }
    }

    final List<Arrival> arrivals = new ArrayList<>();

    private final Simulation simulation;
    private final PacketCodec codec;
    private final UdpSocket socket;
    private byte[] lastRequest = new byte[0];
    private int nextIdentifier;

    ScriptedRadiusPeer(Simulation simulation, int port, String secret) {
        this.simulation = simulation;
        this.codec = Packets.codec(secret);
        try {
            this.socket = simulation
                    .datagrams()
                    .bind(port, (own, octets, from) -> arrivals.add(new Arrival(ByteBuffer.wrap(octets), from)));
        } catch (BindException e) {
            throw new UncheckedIOException(e);
        }
    }

    void send(int port, PacketCode code, Attribute... attributes) {
        lastRequest = codec.writeRequest(Packets.packet(code, attributes), nextIdentifier++);
        sendAgain(port);
    }

    void sendAgain(int port) {
        socket.send(lastRequest, new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        simulation.loop().settle();
    }

    Packet ask(int port, PacketCode code, Attribute... attributes) throws PacketDroppedException {
        send(port, code, attributes);
        return codec.readReply(last().octets(), lastRequest);
    }

    Arrival last() {
        return arrivals.get(arrivals.size() - 1);
    }

    Packet read(Arrival request) throws PacketDroppedException {
        return codec.readRequest(request.octets());
    }

    void reply(Arrival request, PacketCode code, Attribute... attributes) {
        socket.send(codec.writeReply(Packets.packet(code, attributes), request.octets()), request.from());
        simulation.loop().settle();
    }
}
