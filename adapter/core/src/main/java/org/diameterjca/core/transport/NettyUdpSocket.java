package org.diameterjca.core.transport;

import io.netty.channel.IoRegistration;
import io.netty.channel.nio.NioIoOps;
import io.netty.channel.nio.NioSelectableChannelIoHandle;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** A UDP socket right on a loop's selector. A pipeline would take a pooled buffer for each datagram. */
final class NettyUdpSocket extends NioSelectableChannelIoHandle<DatagramChannel> implements UdpSocket {
    private static final Log LOG = new Log("transport");
    private static final int RECEIVE_BUFFER = 4 << 20;
    private static final int MAX_UNSENT = 16 << 20;
    private static final int READS_IN_A_ROW = 16;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    private record Datagram(byte[] octets, InetSocketAddress partner) {}

    private final NettyEventLoop loop;
    private final DatagramChannel socket;
    private final InetSocketAddress localAddress;
    private final UdpSocket.Listener listener;
    private final ByteBuffer buffer = ByteBuffer.allocateDirect(MAX_LENGTH);
    private final Queue<Datagram> unsent = new ArrayDeque<>();
    private int unsentOctets;
    private @Nullable IoRegistration registration;

    private NettyUdpSocket(NettyEventLoop loop, DatagramChannel bound, UdpSocket.Listener listener) throws IOException {
        super(bound);
        this.loop = loop;
        this.socket = bound;
        this.localAddress = (InetSocketAddress) bound.getLocalAddress();
        this.listener = listener;
    }

    /** Linux spreads senders over the sockets of a port by their address and port, so each keeps its socket. */
    static boolean canSharePort() {
        return System.getProperty("os.name", "").equals("Linux");
    }

    /** Returns the address with its real port. A shared socket would not notice that another node has that port. */
    static InetSocketAddress checkFree(InetSocketAddress address) throws IOException {
        try (DatagramChannel probe = newSocket(address)) {
            probe.bind(address);
            return new InetSocketAddress(address.getAddress(), ((InetSocketAddress) probe.getLocalAddress()).getPort());
        }
    }

    /** A socket of both families takes IPv4 by a longer way. */
    private static DatagramChannel newSocket(InetSocketAddress address) throws IOException {
        boolean onlyIpv4 = address.getAddress() instanceof Inet4Address
                && !address.getAddress().isAnyLocalAddress();
        return onlyIpv4 ? DatagramChannel.open(StandardProtocolFamily.INET) : DatagramChannel.open();
    }

    /** Binds without the loop, so that the loop itself may call this. */
    static UdpSocket open(
            NettyEventLoop loop, InetSocketAddress address, boolean sharesPort, UdpSocket.Listener listener)
            throws IOException {
        DatagramChannel socket = newSocket(address);
        try {
            if (sharesPort) {
                socket.setOption(StandardSocketOptions.SO_REUSEPORT, true);
            }
            socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER)
                    .bind(address)
                    .configureBlocking(false);
            NettyUdpSocket datagrams = new NettyUdpSocket(loop, socket, listener);
            loop.execute(datagrams::register);
            return datagrams;
        } catch (IOException | RuntimeException e) {
            socket.close();
            throw e;
        }
    }

    private void register() {
        registration = loop.register(this);
        flush();
    }

    @Override
    public InetSocketAddress localAddress() {
        return localAddress;
    }

    @Override
    public void send(byte[] octets, InetSocketAddress to) {
        if (unsentOctets > MAX_UNSENT) {
            return;
        }
        if (unsent.isEmpty()) {
            loop.execute(this::flush); // sent back to back, datagrams wake their receiver once
        }
        unsent.add(new Datagram(octets, to));
        unsentOctets += octets.length;
    }

    private void flush() {
        while (!unsent.isEmpty() && isDoneWith(unsent.element())) {
            unsentOctets -= unsent.remove().octets().length;
        }
        if (registration != null && registration.isValid()) {
            registration.submit(unsent.isEmpty() ? NioIoOps.READ : NioIoOps.READ_AND_WRITE);
        }
    }

    /** False while the kernel has no room. */
    private boolean isDoneWith(Datagram datagram) {
        try {
            socket.send(buffer.clear().put(datagram.octets()).flip(), datagram.partner());
            return !buffer.hasRemaining();
        } catch (IOException | RuntimeException e) {
            warn(e);
            return true;
        }
    }

    @Override
    protected void handle(DatagramChannel channel, SelectionKey key) {
        if (key.isWritable()) {
            flush();
        }
        for (Datagram arrival : read()) {
            try {
                listener.onDatagram(this, arrival.octets(), arrival.partner());
            } catch (RuntimeException e) {
                warn(e);
            }
        }
    }

    /** Several before any is served, so that the kernel's code and ours don't push each other out of the cache. */
    private List<Datagram> read() {
        List<Datagram> arrivals = new ArrayList<>(READS_IN_A_ROW);
        try {
            while (arrivals.size() < READS_IN_A_ROW
                    && socket.receive(buffer.clear()) instanceof InetSocketAddress from) {
                byte[] octets = new byte[buffer.flip().remaining()];
                buffer.get(octets);
                arrivals.add(new Datagram(octets, from));
            }
        } catch (IOException e) {
            warn(e);
        }
        return arrivals;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    /** The socket is shared, so one datagram's failure must not close it. */
    private void warn(Exception failure) {
        if (socket.isOpen()) {
            LOG.warning("A datagram on " + localAddress + " failed", failure);
        }
    }
}
