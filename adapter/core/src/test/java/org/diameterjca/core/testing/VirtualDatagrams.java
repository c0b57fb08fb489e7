package org.diameterjca.core.testing;

import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.diameterjca.core.transport.UdpSocket;

/** UDP on a virtual clock, with every socket on 127.0.0.1. */
public final class VirtualDatagrams {
    private final VirtualLoop loop;
    private final Map<Integer, Socket> sockets = new HashMap<>();
    private int nextFreePort = 40_000;

    VirtualDatagrams(VirtualLoop loop) {
        this.loop = loop;
    }

    /** Port 0 takes a free one. */
    public UdpSocket bind(int port, UdpSocket.Listener listener) throws BindException {
        Socket socket = new Socket(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port == 0 ? nextFreePort++ : port),
                listener,
                this);
        if (sockets.putIfAbsent(socket.localAddress().getPort(), socket) != null) {
            throw new BindException("Port " + port + " is in use");
        }
        return socket;
    }

    private record Socket(InetSocketAddress localAddress, UdpSocket.Listener listener, VirtualDatagrams network)
            implements UdpSocket {
        @Override
        public void send(byte[] octets, InetSocketAddress to) {
            Socket target = network.sockets.get(to.getPort());
            if (target != null) {
                network.loop.execute(() -> target.listener.onDatagram(target, octets.clone(), localAddress));
            }
        }
    }
}
