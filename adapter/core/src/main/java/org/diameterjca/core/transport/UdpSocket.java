package org.diameterjca.core.transport;

import java.net.InetSocketAddress;

/** A UDP socket. Use it on its loop only; it closes with its network. */
public interface UdpSocket {
    /** The most octets of a datagram that are read. */
    int MAX_LENGTH = 4096;

    InetSocketAddress localAddress();

    /** Like any datagram, it may be lost. */
    void send(byte[] octets, InetSocketAddress to);

    /** Receives each datagram, on the socket's loop. */
    interface Listener {
        void onDatagram(UdpSocket socket, byte[] octets, InetSocketAddress from);
    }
}
