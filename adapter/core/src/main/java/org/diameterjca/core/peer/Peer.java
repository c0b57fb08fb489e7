package org.diameterjca.core.peer;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.api.value.DisconnectCause;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.peer.CerHandler.Initiator;
import org.diameterjca.core.peer.PeerStateMachine.Action;
import org.diameterjca.core.peer.PeerStateMachine.Event;
import org.diameterjca.core.peer.PeerStateMachine.State;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.peer.pending.PendingConnectQueue;
import org.diameterjca.core.peer.pending.PendingRequest;
import org.diameterjca.core.peer.pending.SendWindow;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** One peer: feeds events to {@link PeerStateMachine} and carries out its actions. All its state lives on one loop. */
public final class Peer {
    private static final Log LOG = new Log("peer");

    /** How long a DPA waits for answers in flight, which the peer would otherwise cut off (RFC 6733 section 5.4). */
    private static final Duration DPA_PATIENCE = Duration.ofSeconds(2);

    /** How long a DPR or DPA waits for the other side. */
    static final Duration CLOSING_TIMEOUT = Duration.ofSeconds(5);

    /** Whether a peer can take a request. */
    public enum Readiness {
        READY,
        /** It is connecting, proving itself after a failure, or will be dialled if there is a request. */
        SOON,
        UNAVAILABLE
    }

    private final PeerConfig config;
    private final String host;
    private final EventLoop loop;
    private final PeerContext context;
    private final PeerTable table;
    private final Events events = new Events();
    private final PeerLinks links;
    private final SecondConnection second;
    private final PeerConnector connector;
    private final DynamicPeerLease lease;
    private final SendWindow window;
    private final PeerStatistics record;
    private final PendingConnectQueue waiting;
    private final CompletableFuture<Boolean> retired = new CompletableFuture<>();

    private volatile Readiness readiness = Readiness.UNAVAILABLE;
    private volatile boolean dialIsComing;
    private volatile @Nullable Capabilities capabilities;
    private volatile @Nullable Connection connection;

    private State state = State.CLOSED;
    private EventLoop.Timer timeout = EventLoop.Timer.NONE;
    private boolean lastConnectionFailed;
    private boolean securing;
    private boolean restarting;
    private @Nullable DisconnectCause stopping;

    // What came with the event in hand
    private @Nullable Initiator newCaller;
    private @Nullable Request disconnectRequest;
    private String reason = "";

    Peer(PeerConfig config, EventLoop loop, PeerContext context, PeerTable table) {
        this.config = config;
        this.host = config.host();
        this.loop = loop;
        this.context = context;
        this.table = table;
        this.links = new PeerLinks(config, context, events);
        this.second = new SecondConnection(loop, links, this::onInitiator);
        this.connector = new PeerConnector(config, loop, context, () -> fire(Event.START), links);
        this.lease = new DynamicPeerLease(loop, this::onLeaseEnd);
        this.window = new SendWindow(config.window(), table.shareOfWindows());
        this.record = new PeerStatistics(host, context.local().monitor(), window);
        this.waiting = new PendingConnectQueue(host, loop, table.occupiedQueues());
    }

    public String host() {
        return host;
    }

    /** Where it is configured to be. */
    public List<DiameterUri> uris() {
        return config.uris();
    }

    public PeerPolicy policy() {
        return config.policy();
    }

    public Readiness readiness() {
        return dialIsComing && readiness == Readiness.UNAVAILABLE ? Readiness.SOON : readiness;
    }

    /** Those of the current or last connection; null before the first. */
    public @Nullable Capabilities capabilities() {
        return capabilities;
    }

    /** False while its window is full, or it doesn't read what we send. */
    public boolean hasRoom() {
        Connection open = connection;
        return window.hasRoom() && (open == null || !open.link().isCongested());
    }

    /** From any thread: sends the request, keeps it until a peer is ready, or returns it. False if there is no room. */
    public boolean submit(PendingRequest pendingRequest, Request request) {
        if (!hasRoom() || !pendingRequest.enter(window, request.length())) {
            return false;
        }
        loop.execute(() -> {
            if (readiness == Readiness.READY) {
                connection().send(pendingRequest, request);
            } else if (readiness == Readiness.SOON) {
                waiting.add(pendingRequest);
                dialIfClosed();
            } else {
                pendingRequest.release().onReturned();
            }
        });
        return true;
    }

    PeerStatus status() {
        return record.status();
    }

    EventLoop loop() {
        return loop;
    }

    /** From any thread. A request that follows at once waits for the peer, though the loop has not seen this yet. */
    void dialAfter(Duration delay) {
        dialIsComing = !config.uris().isEmpty();
        loop.execute(() -> {
            if (state == State.CLOSED && stopping == null) {
                connector.planDial(delay);
                publish();
            }
            dialIsComing = false;
        });
    }

    /** From any thread: keeps this unconfigured peer, and dials it. */
    void lease(List<DiameterUri> uris, Duration time, boolean isNew) {
        loop.execute(() -> {
            if (stopping == null && !retired.isDone()) {
                connector.use(uris);
                lease.extend(time);
                if (isNew || connector.mayDialNow()) {
                    dialIfClosed();
                }
            }
        });
    }

    /** From any thread: tells an open peer of a change to our applications. */
    void advertiseAfter(Duration delay) {
        loop.execute(
                () -> loop.schedule(delay, () -> Optional.ofNullable(connection).ifPresent(Connection::advertise)));
    }

    /** Before another thread can see it. */
    Peer aboutToBeDialled() {
        readiness = Readiness.SOON;
        return this;
    }

    private void dialIfClosed() {
        if (state == State.CLOSED) {
            fire(Event.START);
        }
    }

    private void onLeaseEnd() {
        if (state != State.R_OPEN) {
            beginToStop(DisconnectCause.DO_NOT_WANT_TO_TALK_TO_YOU, "the redirect or DNS record for it has expired");
        }
    }

    /** Finishes what is in flight, for at most {@code shutdownTimeout}, and disconnects. */
    CompletableFuture<Boolean> stop() {
        loop.execute(() -> beginToStop(DisconnectCause.REBOOTING, "this node is stopping"));
        return retired;
    }

    /** Likewise, if it is no longer wanted as it is. An unconfigured peer must not outlast its connection. */
    void dismissUnless(@Nullable PeerConfig wanted, boolean losesItsEntry) {
        if (wanted != null && !losesItsEntry && wanted.keepsConnectionOf(config)) {
            return;
        }
        DisconnectCause cause = wanted == null ? DisconnectCause.DO_NOT_WANT_TO_TALK_TO_YOU : DisconnectCause.REBOOTING;
        loop.execute(() -> {
            if (stopping == null && !retired.isDone()) {
                beginToStop(cause, wanted == null ? "it is no longer admitted" : "its settings have changed");
            }
        });
    }

    private void beginToStop(DisconnectCause cause, String why) {
        stopping = cause;
        reason = why;
        disconnect();
    }

    /** From any thread: disconnects in order, then dials at once unless the peer is disabled. */
    void restart(String why) {
        loop.execute(() -> {
            if (stopping != null || retired.isDone()) {
                return;
            }
            if (state == State.CLOSED) {
                connector.planDial(Duration.ZERO);
                publish();
            } else {
                restarting = true;
                reason = why;
                disconnect();
            }
        });
    }

    private void disconnect() {
        connector.cancel();
        publish();
        if (state.isOpen()) {
            connection()
                    .whenQuiet(
                            context.local().config().get(Timers.SHUTDOWN_TIMEOUT),
                            () -> fire(securing ? Event.TIMEOUT : Event.STOP));
        } else if (state == State.CLOSED) {
            retire();
        } else {
            fire(Event.STOP);
        }
    }

    void onInitiator(Initiator caller) {
        if (!caller.policy().equals(policy())) {
            LOG.info("Closed the connection from " + caller.link()
                    + ": the configuration was reloaded while its CER was being handled");
            caller.link().close();
            return;
        }
        if (state == State.CLOSING) {
            // The peer is back before we saw its old connection end.
            fire(Event.R_PEER_DISC);
        } else if (state.isOpen()
                && caller.link().isTranslated()
                && connection().link().isTranslated()) {
            events.fire(
                    state == State.I_OPEN ? Event.I_PEER_DISC : Event.R_PEER_DISC,
                    "it sent a DRI on a new connection, so it has rebooted");
        }
        if ((stopping != null && !retired.isDone()) || record.isDisabled()) {
            caller.link().close();
        } else if (retired.isDone()) {
            table.onInitiator(caller);
        } else {
            newCaller = caller;
            fire(Event.R_CONN_CER);
            newCaller = null;
        }
    }

    private void fire(Event event) {
        if (event == Event.START && record.isDisabled()) {
            publish();
            return;
        }
        State before = state;
        PeerStateMachine.Row row = PeerStateMachine.row(before, event);
        state = row.next();
        row.actions().forEach(this::perform);
        if (state != before) {
            entered(before);
        }
        if (row.actions().contains(Action.ELECT) && context.local().winsElectionAgainst(host)) {
            fire(Event.WIN_ELECTION);
        }
    }

    private void perform(Action action) {
        switch (action) {
            case I_SND_CONN_REQ -> connector.dial();
            case I_SND_CER -> links.sendCer(context.random().nextInt());
            case R_ACCEPT -> links.accept(Objects.requireNonNull(newCaller));
            case R_REJECT -> reject(Objects.requireNonNull(newCaller));
            case R_SND_CEA -> links.sendCea();
            case ELECT -> {} // its outcome is an event, which fire() raises once this row is done
            case SND_DPR ->
                connection().sendDisconnectRequest(Objects.requireNonNullElse(stopping, DisconnectCause.REBOOTING));
            case SND_DPA -> connection().answerWhenQuiet(Objects.requireNonNull(disconnectRequest), DPA_PATIENCE);
            case I_DISC -> {
                connector.cancel();
                links.dropInitiated(Link::close);
            }
            case R_DISC -> links.dropResponded(Link::close);
            case ERROR -> {
                connector.cancel();
                links.dropInitiated(Link::abort);
                links.dropResponded(Link::abort);
            }
        }
    }

    /** Only a DWR can tell that the old connection is dead. A dialect may have none, and a congested link delays it. */
    private void reject(Initiator caller) {
        if (state.isOpen()
                && !securing
                && !connection().link().isTranslated()
                && !connection().link().isCongested()) {
            second.hold(caller, connection());
        } else {
            second.reject(caller);
        }
    }

    private void entered(State before) {
        if (!(before.isOpening() && state.isOpening())) {
            timeout.cancel();
        }
        if (before.isOpen()) {
            second.onOldConnectionEnd();
        }
        if (state.isOpen()) {
            opened(links.opened());
        } else if (state == State.CLOSED) {
            closed(before);
        } else if (state == State.CLOSING) {
            connection().watchdog().stop();
            timeout = loop.schedule(CLOSING_TIMEOUT, () -> fire(Event.TIMEOUT));
        } else if (before == State.CLOSED) {
            limit("the capabilities exchange");
        }
        publish();
    }

    private void limit(String step) {
        Duration patience = context.local().config().get(Timers.CAPABILITIES_TIMEOUT);
        timeout = loop.schedule(
                patience,
                () -> events.fire(Event.TIMEOUT, step + " took longer than " + ValueParsers.format(patience)));
    }

    /** With in-band TLS (RFC 3588 section 5.6), nothing that the peer said counts before the handshake. */
    private void opened(PeerLinks.Opened open) {
        connector.onOpened();
        connection = new Connection(open, policy(), context, events);
        if (open.startsTls()) {
            securing = true;
            limit("the TLS handshake");
            open.link().startTls(open.initiator(), host, () -> {
                securing = false;
                timeout.cancel();
                serve(open);
                publish();
            });
        } else {
            serve(open);
        }
    }

    private void serve(PeerLinks.Opened open) {
        capabilities = open.capabilities();
        connection().start(open.initiator(), lastConnectionFailed);
        if (!open.initiator()) {
            table.onAccepted(this, open.capabilities());
        }
        LOG.info("Peer " + host + " is connected, " + (open.initiator() ? "at " : "from ") + open.link()
                + ", with applications "
                + open.capabilities().applicationIds().stream().limit(20).toList());
    }

    private void closed(State before) {
        boolean wasInUse = before.isOpen() && !securing;
        securing = false;
        Request dpr = disconnectRequest;
        disconnectRequest = null;
        boolean kept = stopping == null && (table.isConfigured(this) || lease.isRunning());
        boolean ordered = restarting;
        restarting = false;
        if (kept && ordered) {
            connector.planDial(Duration.ZERO);
        } else if (kept && dpr != null && !DisconnectCause.REBOOTING.equals(dpr.get(Avps.DISCONNECT_CAUSE))) {
            connector.dialOnDemand(); // RFC 6733 section 5.4.3
        } else if (kept) {
            connector.planRedial();
        }
        readiness = currentReadiness();
        if (before == State.CLOSING || stopping != null || ordered) {
            LOG.info("Peer " + host + " is disconnected: " + reason);
        } else {
            LOG.warning("Peer " + host + (wasInUse ? " is lost: " : " can't be reached: ") + reason);
        }
        if (wasInUse) {
            context.local().monitor().drop(DropCause.CONNECTION_LOST);
        }
        Connection ended = connection;
        connection = null;
        if (ended != null) {
            lastConnectionFailed = wasInUse;
            ended.end(reason);
        }
        if (!kept) {
            record.onDeparture(stopping != null, reason);
            retire(); // RFC 6733 section 5.3: an unconfigured peer lasts as long as its connection
        }
    }

    private void retire() {
        lease.cancel();
        table.onRetired(this);
        retired.complete(true);
    }

    private void publish() {
        Readiness before = readiness;
        readiness = currentReadiness();
        record.update(state, securing ? null : connection, stopping != null || restarting, reason);
        if (readiness != Readiness.SOON) {
            waiting.release();
        }
        if (readiness == Readiness.READY && before != Readiness.READY) {
            table.occupiedQueues().forEach(PendingConnectQueue::releaseLater);
        }
    }

    private Readiness currentReadiness() {
        if (stopping != null || restarting || record.isDisabled()) {
            return Readiness.UNAVAILABLE;
        }
        if (securing || !state.isOpen()) {
            boolean soon = securing || state.isOpening() || (state == State.CLOSED && connector.mayDialNow());
            return soon ? Readiness.SOON : Readiness.UNAVAILABLE;
        }
        return switch (connection().watchdog().state()) {
            case OKAY -> Readiness.READY;
            case REOPEN -> Readiness.SOON;
            case SUSPECT, DOWN -> Readiness.UNAVAILABLE;
        };
    }

    private Connection connection() {
        return Objects.requireNonNull(connection);
    }

    private final class Events implements Connection.Owner, PeerLinks.Owner {
        @Override
        public void fire(Event event, String why) {
            if (state != State.CLOSING) {
                reason = why;
            }
            Peer.this.fire(event);
        }

        @Override
        public @Nullable Connection connection() {
            return connection;
        }

        @Override
        public PeerStatistics record() {
            return record;
        }

        @Override
        public void onReadinessChange() {
            publish();
        }

        @Override
        public void onCapabilities(Capabilities updated) {
            capabilities = updated;
        }

        @Override
        public void onDisconnectRequest(Request dpr) {
            disconnectRequest = dpr;
            fire(Event.RCV_DPR, "it sent a DPR with " + dpr.get(Avps.DISCONNECT_CAUSE));
        }
    }
}
