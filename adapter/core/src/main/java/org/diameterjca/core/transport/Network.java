package org.diameterjca.core.transport;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.support.TaskExecutor;

/** Loops, listeners and outgoing connections. Tests put one with a virtual clock in Netty's place. */
public interface Network {
    /** Receives the outcome of a connection attempt, on the loop that made it. */
    interface ConnectListener {
        void onConnected(Link link);

        void onFailed(String reason);

        /** Called on any thread, for each address that the name has. */
        default boolean mayConnectTo(InetAddress address) {
            return true;
        }
    }

    /** The loops in turn. */
    EventLoop nextLoop();

    /** For occasional work that blocks, such as a name lookup. An event loop may call it. */
    Executor threads();

    /** A pool for one kind of work, which its owner stops. */
    TaskExecutor newExecutor(int maxWorkers, int capacity);

    default FileWatcher files() {
        return new FileWatcher(nextLoop(), threads());
    }

    /** Why SCTP can't be used and what to do about it, if so. */
    Optional<String> sctpProblem();

    /** Returns the address with its real port. Each new link goes to {@code acceptor}, on the link's loop. */
    ListenAddress listen(ListenAddress address, Consumer<Link> acceptor) throws IOException;

    /** Running the result gives the attempt up. The listener is never called from within this method. */
    Runnable dial(EventLoop loop, DiameterUri uri, List<String> localAddresses, ConnectListener listener);

    /** Opens a UDP socket on the loop. It doesn't wait, so the loop may call it. */
    UdpSocket bind(EventLoop loop, InetSocketAddress address, UdpSocket.Listener listener) throws IOException;

    /** Opens a socket at this address on each loop, if the system can spread its senders over them. */
    default List<UdpSocket> bindOnEachLoop(InetSocketAddress address, Function<EventLoop, UdpSocket.Listener> listeners)
            throws IOException {
        EventLoop loop = nextLoop();
        return List.of(bind(loop, address, listeners.apply(loop)));
    }

    void stopListening();

    /** Closes every link, and waits for the loops to end. */
    void close();
}
