package org.diameterjca.core.testing;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.support.TaskExecutor;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.ListenAddress;
import org.diameterjca.core.transport.Network;
import org.diameterjca.core.transport.UdpSocket;
import org.jspecify.annotations.Nullable;

/** One node's share of a {@link Simulation}. */
final class VirtualNetwork implements Network {
    private final Simulation simulation;
    private final List<? extends EventLoop> loops;
    private final int maxMessageSize;
    private final @Nullable String sctpProblem;
    private final List<Integer> ports = new ArrayList<>();
    private final List<VirtualLink> links = new ArrayList<>();
    private int turn;

    VirtualNetwork(Simulation simulation, int maxMessageSize, @Nullable String sctpProblem) {
        this.simulation = simulation;
        this.loops = simulation.loopsOfNode();
        this.maxMessageSize = maxMessageSize;
        this.sctpProblem = sctpProblem;
    }

    @Override
    public EventLoop nextLoop() {
        return loops.get(turn++ % loops.size());
    }

    @Override
    public Executor threads() {
        return simulation.loop();
    }

    @Override
    public TaskExecutor newExecutor(int maxWorkers, int capacity) {
        return TaskExecutor.on(threads());
    }

    @Override
    public Optional<String> sctpProblem() {
        return Optional.ofNullable(sctpProblem);
    }

    @Override
    public ListenAddress listen(ListenAddress address, Consumer<Link> acceptor) throws IOException {
        simulation.listen(address.port(), attempt -> {
            VirtualLink link = keep(attempt.accept(nextLoop(), maxMessageSize));
            if (link.loop().isCurrent()) {
                acceptor.accept(link);
            } else {
                link.loop().execute(() -> acceptor.accept(link));
            }
        });
        ports.add(address.port());
        return address;
    }

    @Override
    public Runnable dial(EventLoop loop, DiameterUri uri, List<String> localAddresses, ConnectListener listener) {
        return simulation.dial(uri.port(), keep(new VirtualLink(loop, maxMessageSize)), listener)::cancel;
    }

    @Override
    public UdpSocket bind(EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener) throws IOException {
        return simulation.datagrams().bind(address.getPort(), listener);
    }

    @Override
    public void stopListening() {
        ports.forEach(simulation::free);
        ports.clear();
    }

    @Override
    public void close() {
        stopListening();
        links.forEach(Link::close);
    }

    private VirtualLink keep(VirtualLink link) {
        links.add(link);
        return link;
    }
}
