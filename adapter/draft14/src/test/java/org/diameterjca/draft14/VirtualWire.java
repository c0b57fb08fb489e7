package org.diameterjca.draft14;

import java.util.ArrayDeque;
import java.util.Deque;
import org.diameterjca.core.testing.DialAttempt;
import org.diameterjca.core.testing.HexMessages;
import org.diameterjca.core.testing.ScriptedPeer;
import org.diameterjca.core.testing.Simulation;
import org.diameterjca.core.testing.VirtualLink;
import org.diameterjca.core.testing.VirtualLoop;

/** A {@link DraftPeer}'s end of a virtual link. Each step lets the node react. */
public final class VirtualWire implements DraftPeer.Wire {
    private final ScriptedPeer end;
    private final VirtualLoop loop;
    private final Deque<byte[]> inbox = new ArrayDeque<>();

    private VirtualWire(VirtualLoop loop, VirtualLink link) {
        this.loop = loop;
        this.end = new ScriptedPeer(loop, link);
        link.divert(input -> {
            byte[] message = new byte[input.remaining()];
            input.get(message);
            inbox.add(message);
        });
    }

    public static VirtualWire connect(Simulation simulation, int port) {
        VirtualWire wire =
                new VirtualWire(simulation.loop(), new VirtualLink(simulation.loop(), ScriptedPeer.ANY_SIZE));
        simulation.connect(port, wire.end);
        return wire;
    }

    public static VirtualWire accept(Simulation simulation, DialAttempt dial) {
        return new VirtualWire(simulation.loop(), dial.accept(ScriptedPeer.ANY_SIZE));
    }

    /** The step runs between the node's check of our DRI and its answer. */
    public void duringAdmission(Runnable step) {
        end.link().duringOthersMove(step);
    }

    public boolean isClosed() {
        return end.isClosed();
    }

    @Override
    public void write(byte[] octets) {
        end.send(HexMessages.hex(octets));
    }

    @Override
    public byte[] read() {
        loop.settle();
        return inbox.isEmpty() ? new byte[0] : inbox.remove();
    }

    @Override
    public void close() {
        end.close();
    }
}
