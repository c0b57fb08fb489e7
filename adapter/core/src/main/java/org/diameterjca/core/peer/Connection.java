package org.diameterjca.core.peer;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidAnswerException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.status.NodeStatus.Direction;
import org.diameterjca.api.value.DisconnectCause;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.application.BaseCommands;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.config.value.AvpFilter;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.metrics.AnswerCounters;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.peer.pending.PendingRequest;
import org.diameterjca.core.peer.pending.PendingRequestTable;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.TokenBucket;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/** A link after its capabilities exchange: watchdogs, disconnection, and the traffic in both directions. */
final class Connection implements Watchdog.Actions, RequestSource {
    private static final Log LOG = new Log("peer");
    private static final Log FAULTS = new Log("fault");

    /** The events that the peer's state machine needs. */
    interface Owner {
        void onReadinessChange();

        void fire(PeerStateMachine.Event event, String why);

        void onDisconnectRequest(Request dpr);

        /** The peer has told other applications, in a CUR or a second CER. */
        void onCapabilities(Capabilities updated);

        PeerStatistics record();
    }

    private final Link link;
    private final Capabilities peer;
    private final PeerPolicy policy;
    private final AvpFilter untrustedAvps;
    private final LocalNode local;
    private final PeerListener traffic;
    private final Owner owner;
    private final AnswerCounters meter;
    private final Watchdog watchdog;
    private final PendingRequestTable pending;
    private final CapabilitiesExchange exchange;
    private final CapabilitiesUpdate update;
    private final AtomicInteger unanswered = new AtomicInteger();
    private final List<Runnable> onQuiet = new ArrayList<>(0);
    private final @Nullable TokenBucket rate;
    private volatile boolean ended;
    private volatile boolean awaitingQuiet;
    private boolean peerIsKnownOpen;
    private boolean sentDisconnect;
    private @Nullable Runnable onHeard;

    Connection(PeerLinks.Opened open, PeerPolicy policy, PeerContext context, Owner owner) {
        this.policy = policy;
        // RFC 7683 section 10.4, RFC 7944 section 12.3
        boolean excluded =
                context.local().config().get(PeerSettings.DEFAULT_POLICY).overloadControl()
                        && !policy.overloadControl();
        this.untrustedAvps = excluded ? AvpFilter.OVERLOAD_CONTROL : AvpFilter.NONE;
        this.link = open.link();
        this.peer = open.capabilities();
        this.local = context.local();
        this.traffic = context.traffic();
        this.owner = owner;
        int maxRate = policy.limits().requestRate();
        this.rate = maxRate == 0 ? null : new TokenBucket(maxRate, link.loop().nanoTime());
        this.meter = local.monitor().meterOf(link.loop());
        this.watchdog = new Watchdog(link.loop(), local.config().get(Timers.WATCHDOG_INTERVAL), context.random(), this);
        this.pending = new PendingRequestTable(
                link.loop(), peer.host(), context.random().nextInt(), this::onTimeout);
        this.exchange = context.exchange(policy);
        this.update = new CapabilitiesUpdate(
                exchange,
                link,
                open.advertised(),
                avps -> write(local.peerRequest(CapabilitiesUpdate.COMMAND, pending.nextHopByHopId(), avps)));
    }

    void start(boolean initiator, boolean afterFailure) {
        if (initiator) {
            knowPeerIsOpen();
        }
        traffic.onOriginState(peer.host(), peer.originStateId());
        if (link.isTranslated()) {
            watchdog.startIdle();
        } else {
            watchdog.start(afterFailure);
        }
        advertise();
    }

    /** Tells the peer of any change to our applications, if it supports that. */
    void advertise() {
        if (peer.takesUpdates() && watchdog.state() != Watchdog.State.DOWN) {
            update.sendIfChanged();
        }
    }

    Link link() {
        return link;
    }

    String realm() {
        return peer.realm();
    }

    Watchdog watchdog() {
        return watchdog;
    }

    /**
     * Sends a DWR, and runs the task after the next message. The kernel of a peer that has restarted resets the
     * connection as soon as we write to it, so a DWR goes even if one is unanswered.
     */
    void probe(Runnable whenHeard) {
        onHeard = whenHeard;
        if (!watchdog.probe()) {
            sendWatchdog();
        }
    }

    /** Ends the connection, for a new one of the same peer. */
    void giveWay() {
        owner.fire(PeerStateMachine.Event.TIMEOUT, "it has connected again, and doesn't answer on its old connection");
    }

    void onMessage(Message message) {
        knowPeerIsOpen();
        boolean base = message.applicationId() == Application.BASE;
        watchdog.onReceive(base && message instanceof Answer && message.commandCode() == BaseCommands.DEVICE_WATCHDOG);
        if (message instanceof Request request) {
            onRequest(request, (base && isPeerCommand(request.commandCode())) || CapabilitiesUpdate.isPartOf(request));
        } else if (base && message.commandCode() == BaseCommands.DISCONNECT_PEER && sentDisconnect) {
            owner.fire(PeerStateMachine.Event.RCV_DPA, "");
        } else if (CapabilitiesUpdate.isPartOf(message)) {
            update.onAnswer((Answer) message, peer.host());
        } else {
            onAnswer((Answer) message);
        }
        if (onHeard != null) {
            Runnable task = onHeard;
            onHeard = null;
            task.run();
        }
    }

    void onMalformed(InvalidMessageException fault) {
        watchdog.onReceive(false);
        Message message = fault.faultyMessage().orElseThrow();
        if (message instanceof Request request) {
            Answer refusal = local.errorAnswer(request, this, fault);
            owner.record().onRequestReceived();
            meter.count(Direction.INBOUND, refusal, watchdog.lastHeard(), loop().nanoTime());
            write(refusal);
            return;
        }
        local.monitor().drop(DropCause.ANSWER_MALFORMED);
        FAULTS.warning("A malformed answer came from " + peer.host() + ". " + fault.getMessage());
        PendingRequest pendingRequest = pending.remove(message.hopByHopId());
        if (pendingRequest != null) {
            pendingRequest.release().onFailure(new InvalidAnswerException(fault));
            checkQuiet();
        }
    }

    /** Until then an unordered message could overtake our CEA (RFC 6733 section 2.1.1). */
    private void knowPeerIsOpen() {
        if (!peerIsKnownOpen) {
            peerIsKnownOpen = true;
            link.allowUnordered();
        }
    }

    private static boolean isPeerCommand(int code) {
        return code == BaseCommands.DEVICE_WATCHDOG
                || code == BaseCommands.DISCONNECT_PEER
                || code == CapabilitiesExchange.COMMAND;
    }

    private void onRequest(Request request, boolean peerCommand) {
        if (!peerCommand) {
            unanswered.incrementAndGet();
            owner.record().onRequestReceived();
            traffic.onRequest(this, untrustedAvps.apply(request), watchdog.lastHeard());
            return;
        }
        try {
            local.validatePeerRequest(request);
        } catch (InvalidMessageException fault) {
            write(local.errorAnswer(request, this, fault));
            return;
        }
        switch (request.commandCode()) {
            case BaseCommands.DEVICE_WATCHDOG -> write(local.success(request, List.of(local.originStateId())));
            case BaseCommands.DISCONNECT_PEER -> owner.onDisconnectRequest(request);
            default -> onCapabilities(request);
        }
    }

    /** A CUR (RFC 6737 section 4), or the second CER that RFC 3588 allows. Neither can change who the peer is. */
    private void onCapabilities(Request request) {
        boolean cer = CapabilitiesExchange.isPartOf(request);
        try {
            Capabilities told = Capabilities.of(request);
            if (!told.host().equals(peer.host())) {
                throw new InvalidMessageException(ResultCode.UNKNOWN_PEER, "This connection is " + peer.host() + "'s");
            }
            exchange.checkApplications(told);
            owner.onCapabilities(new Capabilities(
                    peer.host(), peer.realm(), told.applicationIds(), told.originStateId(), peer.takesUpdates()));
            traffic.onOriginState(peer.host(), told.originStateId());
        } catch (InvalidMessageException fault) {
            write(local.errorAnswer(request, this, fault));
            if (fault.resultCode().equals(ResultCode.NO_COMMON_APPLICATION)) {
                owner.fire(PeerStateMachine.Event.STOP, "it no longer has an application in common with us");
            }
            return;
        }
        write(local.success(request, cer ? exchange.capabilities(link, false) : List.of()));
    }

    /** An answer to nothing is discarded (RFC 6733 section 3). */
    private void onAnswer(Answer answer) {
        PendingRequest pendingRequest = pending.remove(answer.hopByHopId());
        if (pendingRequest != null) {
            meter.count(Direction.OUTBOUND, answer, pendingRequest.startTime(), watchdog.lastHeard());
            pendingRequest.release().onAnswer(untrustedAvps.apply(answer));
            checkQuiet();
        } else if (answer.applicationId() != Application.BASE || !isPeerCommand(answer.commandCode())) {
            local.monitor().drop(DropCause.ANSWER_UNEXPECTED);
            FAULTS.info("Discarded an answer to command " + answer.commandCode() + " from " + peer.host()
                    + ": no request is waiting for it");
        }
    }

    private void onTimeout(int hopByHopId) {
        link.forget(hopByHopId);
        local.monitor().drop(DropCause.REQUEST_TIMED_OUT);
        FAULTS.info("A request to " + peer.host() + " had no answer in time");
        checkQuiet();
    }

    private void write(Message message) {
        local.monitor().traces().note(peer.host(), link, message, true);
        link.send(message);
    }

    void send(PendingRequest pendingRequest, Request request) {
        if (request.length() > link.maxSendLength()) {
            pendingRequest
                    .release()
                    .onFailure(new InvalidMessageException(
                            ResultCode.INVALID_MESSAGE_LENGTH, local.tooLong(request, link.maxSendLength())));
        } else {
            owner.record().onRequestSent();
            write(request.withIds(pending.add(pendingRequest), request.endToEndId()));
        }
    }

    @Override
    public String name() {
        return peer.host();
    }

    @Override
    public boolean isPeer() {
        return true;
    }

    @Override
    public boolean isGone() {
        return ended;
    }

    @Override
    public boolean takeRateToken(long now) {
        return rate == null || rate.tryTake(now);
    }

    @Override
    public PeerPolicy policy() {
        return policy;
    }

    @Override
    public EventLoop loop() {
        return link.loop();
    }

    @Override
    public int maxAnswerLength() {
        return link.maxSendLength();
    }

    @Override
    public void finish(Answer answer) {
        write(policy.omitted().apply(untrustedAvps.apply(answer)));
        if (unanswered.decrementAndGet() == 0 && awaitingQuiet) {
            try {
                link.loop().execute(this::checkQuiet);
            } catch (RejectedExecutionException stopped) {
                LOG.debug("An answer to " + peer.host() + " came after the node had stopped");
            }
        }
    }

    /** Runs the task once no request is unanswered in either direction, or after {@code patience}. */
    void whenQuiet(Duration patience, Runnable task) {
        onQuiet.add(task);
        awaitingQuiet = true;
        checkQuiet();
        if (awaitingQuiet) {
            link.loop().schedule(patience, this::runQuietTasks);
        }
    }

    private void checkQuiet() {
        if (awaitingQuiet && unanswered.get() == 0 && pending.isEmpty()) {
            runQuietTasks();
        }
    }

    private void runQuietTasks() {
        awaitingQuiet = false;
        List<Runnable> tasks = List.copyOf(onQuiet);
        onQuiet.clear();
        tasks.forEach(Runnable::run);
    }

    void sendDisconnectRequest(DisconnectCause cause) {
        sentDisconnect = true;
        write(local.peerRequest(
                BaseCommands.DISCONNECT_PEER, pending.nextHopByHopId(), List.of(Avps.DISCONNECT_CAUSE.of(cause))));
    }

    void answerWhenQuiet(Request dpr, Duration patience) {
        whenQuiet(patience, () -> write(local.success(dpr, List.of())));
    }

    /** The link is gone. */
    void end(String reason) {
        ended = true;
        watchdog.stop();
        update.stop();
        onQuiet.clear();
        pending.giveUp(
                pendingRequest -> true, "The connection to " + peer.host() + " ended before the answer: " + reason);
    }

    @Override
    public void sendWatchdog() {
        write(local.peerRequest(
                BaseCommands.DEVICE_WATCHDOG, pending.nextHopByHopId(), List.of(local.originStateId())));
    }

    @Override
    public void failover() {
        LOG.warning("Peer " + peer.host() + " is suspect: it doesn't answer the watchdog");
        owner.onReadinessChange();
        pending.giveUp(PendingRequest::hasAlternative, "Peer " + peer.host() + " stopped answering");
        checkQuiet();
    }

    @Override
    public void failback() {
        LOG.info("Peer " + peer.host() + " answers the watchdog, and is in use again");
        owner.onReadinessChange();
    }

    @Override
    public void closeConnection() {
        owner.fire(PeerStateMachine.Event.TIMEOUT, "it doesn't answer the watchdog");
    }
}
