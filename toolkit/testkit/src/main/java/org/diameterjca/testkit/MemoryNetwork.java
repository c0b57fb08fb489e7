package org.diameterjca.testkit;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.NodeConfig;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.TransportSettings;
import org.diameterjca.core.transport.UdpSocket;
import org.jspecify.annotations.Nullable;

/** One node's share of a network in memory. It opens no socket, and reaches only the nodes of the same test. */
final class MemoryNetwork implements Network {
    /** The one address that can be dialled. A name in .invalid is never a configured peer's (RFC 6761). */
    static final String NODE_URI = "aaa://test-node.invalid;transport=tcp";

    /** What the nodes of one test share. */
    static final class Medium {
        final TestLoop loop = new TestLoop();
        private final Map<InetSocketAddress, Socket> sockets = new ConcurrentHashMap<>();
        private final AtomicInteger freePorts = new AtomicInteger(40_000);
        private volatile @Nullable Consumer<MemoryLink> acceptor;

        Network join(NodeConfig config) {
            return new MemoryNetwork(this, config.get(TransportSettings.MAX_MESSAGE_SIZE));
        }
    }

    private final Medium medium;
    private final int maxMessageSize;
    private final List<MemoryLink> links = new CopyOnWriteArrayList<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private volatile boolean listens;
    private volatile boolean closed;

    private MemoryNetwork(Medium medium, int maxMessageSize) {
        this.medium = medium;
        this.maxMessageSize = maxMessageSize;
    }

    @Override
    public EventLoop nextLoop() {
        return medium.loop;
    }

    /** The loop itself, so that the clock moves on only after the node's background work. */
    @Override
    public Executor threads() {
        return medium.loop;
    }

    @Override
    public TaskExecutor newExecutor(int maxWorkers, int capacity) {
        return TaskExecutor.on(medium.loop);
    }

    @Override
    public Optional<String> sctpProblem() {
        return Optional.empty();
    }

    /** The first address is the one for RFC 6733. */
    @Override
    public ListenAddress listen(ListenAddress address, Consumer<Link> acceptor) {
        if (!listens) {
            listens = true;
            medium.acceptor = far -> {
                MemoryLink near = newLink();
                near.join(far);
                acceptor.accept(near);
            };
        }
        return address;
    }

    @Override
    public Runnable dial(EventLoop loop, DiameterUri uri, List<String> localAddresses, ConnectListener listener) {
        AtomicBoolean cancelled = new AtomicBoolean();
        loop.execute(() -> {
            Consumer<MemoryLink> acceptor = medium.acceptor;
            if (cancelled.get() || closed) {
                return;
            }
            if (acceptor == null
                    || !uri.host().equals(DiameterUri.parse(NODE_URI).host())) {
                listener.onFailed("a TestNode has no real network; a ScriptedServer can connect in this peer's name");
                return;
            }
            MemoryLink link = newLink();
            acceptor.accept(link);
            listener.onConnected(link);
        });
        return () -> cancelled.set(true);
    }

    private MemoryLink newLink() {
        MemoryLink link = new MemoryLink(medium.loop, maxMessageSize);
        links.add(link);
        return link;
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener) throws IOException {
        InetSocketAddress local = new InetSocketAddress(
                address.getAddress().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : address.getAddress(),
                address.getPort() == 0 ? medium.freePorts.incrementAndGet() : address.getPort());
        Socket socket = new Socket(local, listener, medium);
        if (medium.sockets.putIfAbsent(local, socket) != null) {
            throw new BindException(local + " is in use");
        }
        sockets.add(socket);
        return socket;
    }

    @Override
    public void stopListening() {
        if (listens) {
            medium.acceptor = null;
        }
    }

    @Override
    public void close() {
        closed = true;
        stopListening();
        sockets.forEach(socket -> medium.sockets.remove(socket.localAddress()));
        medium.loop.execute(() -> links.forEach(Link::close));
    }

    private record Socket(InetSocketAddress localAddress, UdpSocket.Listener listener, Medium medium)
            implements UdpSocket {
        @Override
        public void send(byte[] octets, InetSocketAddress to) {
            Socket target = medium.sockets.get(to);
            if (target != null) {
                medium.loop.execute(() -> target.listener.onDatagram(target, octets.clone(), localAddress));
            }
        }
    }
}
