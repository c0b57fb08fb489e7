package org.diameterjca.core.peer;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.status.PeerStatus.State;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.metrics.PeerSnapshot;
import org.diameterjca.core.peer.pending.SendWindow;
import org.jspecify.annotations.Nullable;

/** One peer's state and counters, as operators see them. Its loop writes them, and any thread may read them. */
final class PeerStatistics {

    private final String host;
    private final NodeMonitor monitor;
    private final SendWindow window;
    private final AtomicLong received = new AtomicLong();
    private final AtomicLong sent = new AtomicLong();
    private volatile PeerSnapshot last;

    PeerStatistics(String host, NodeMonitor monitor, SendWindow window) {
        this.host = host;
        this.monitor = monitor;
        this.window = window;
        this.last = PeerSnapshot.unconnected(host, isDisabled() ? State.DISABLED : State.CLOSED, monitor.now());
    }

    boolean isDisabled() {
        return monitor.disabled().containsKey(host);
    }

    void onRequestReceived() {
        received.setOpaque(received.getPlain() + 1);
    }

    void onRequestSent() {
        sent.setOpaque(sent.getPlain() + 1);
    }

    PeerStatus status() {
        return last.withRequests(received.get(), sent.get(), window.count());
    }

    /** An unconfigured peer leaves the peer table with its connection, and an operator still needs to see why. */
    void onDeparture(boolean dismissed, String reason) {
        if (dismissed) {
            monitor.forgetDeparture(host);
        } else if (last.realm().isPresent()) {
            monitor.noteDeparture(new PeerSnapshot(
                    host,
                    State.CLOSED,
                    monitor.now(),
                    Optional.of(reason),
                    last.realm(),
                    last.address(),
                    received.get(),
                    sent.get(),
                    0));
        }
    }

    /** Tells the listeners if the state is new. The connection is null unless it serves. */
    void update(PeerStateMachine.State machine, @Nullable Connection connection, boolean leaving, String reason) {
        State state = stateOf(machine, connection, leaving);
        if (state == last.state()) {
            return;
        }
        boolean connected = connection != null && state != State.CLOSING;
        last = new PeerSnapshot(
                host,
                state,
                monitor.now(),
                Optional.of(reason)
                        .filter(text -> !connected && !text.isEmpty())
                        .or(() -> connected ? Optional.empty() : last.reason()),
                connection == null ? last.realm() : Optional.of(connection.realm()),
                Optional.ofNullable(connection).map(open -> open.link().toString()),
                0,
                0,
                0);
        PeerStatus status = status();
        monitor.peerListeners().forEach(listener -> listener.accept(status));
    }

    private State stateOf(PeerStateMachine.State machine, @Nullable Connection connection, boolean leaving) {
        if (machine == PeerStateMachine.State.CLOSED) {
            return isDisabled() ? State.DISABLED : State.CLOSED;
        }
        if (leaving || machine == PeerStateMachine.State.CLOSING) {
            return State.CLOSING;
        }
        if (connection == null) {
            return State.CONNECTING;
        }
        return switch (connection.watchdog().state()) {
            case OKAY -> State.OPEN;
            case REOPEN -> State.REOPENING;
            case SUSPECT, DOWN -> State.SUSPECT;
        };
    }
}
