package org.diameterjca.core.peer;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.Application;
import org.diameterjca.core.metrics.Traces;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/** The two links that a peer can have at once (RFC 6733 section 5.6), and the events that they raise. */
final class PeerLinks implements Network.ConnectListener {
    /** The peer's state machine. */
    interface Owner {
        void fire(PeerStateMachine.Event event, String why);

        /** Null until one of the links is open. */
        @Nullable
        Connection connection();
    }

    /** The link that has come through its capabilities exchange. */
    record Opened(
            Link link, Capabilities capabilities, boolean initiator, boolean startsTls, List<Application> advertised) {}

    private final PeerConfig config;
    private final CapabilitiesExchange exchange;
    private final Owner owner;
    private final Traces traces;
    private @Nullable Link initiated;
    private CerHandler.@Nullable Initiator responded;
    private @Nullable Opened opened;
    private List<Application> inOurCer = List.of();

    PeerLinks(PeerConfig config, PeerContext context, Owner owner) {
        this.config = config;
        this.exchange = context.exchange(config.policy());
        this.owner = owner;
        this.traces = context.local().monitor().traces();
    }

    Opened opened() {
        return Objects.requireNonNull(opened);
    }

    void sendCer(int hopByHopId) {
        Link link = Objects.requireNonNull(initiated);
        inOurCer = exchange.applications();
        Request cer = exchange.request(link, hopByHopId);
        traces.note(config.host(), link, cer, true);
        link.send(cer);
    }

    void accept(CerHandler.Initiator caller) {
        responded = caller;
        caller.link().setListener(new LinkEvents(caller.link()));
    }

    void reject(CerHandler.Initiator caller) {
        exchange.refuse(
                caller.link(),
                caller.cer(),
                new InvalidMessageException(ResultCode.UNABLE_TO_COMPLY, config.host() + " is connected already"));
    }

    void sendCea() {
        CerHandler.Initiator caller = Objects.requireNonNull(responded);
        boolean startsTls = CapabilitiesExchange.offersUsableTls(caller.cer(), caller.link());
        List<Application> inOurCea = exchange.applications();
        exchange.accept(caller.link(), caller.cer(), startsTls);
        opened = new Opened(caller.link(), caller.capabilities(), false, startsTls, inOurCea);
    }

    void dropInitiated(Consumer<Link> how) {
        if (initiated != null) {
            how.accept(initiated);
            initiated = null;
        }
    }

    void dropResponded(Consumer<Link> how) {
        if (responded != null) {
            how.accept(responded.link());
            responded = null;
        }
    }

    @Override
    public void onConnected(Link link) {
        initiated = link;
        link.setListener(new LinkEvents(link));
        owner.fire(PeerStateMachine.Event.I_RCV_CONN_ACK, "");
    }

    @Override
    public void onFailed(String why) {
        owner.fire(PeerStateMachine.Event.I_RCV_CONN_NACK, why);
    }

    private final class LinkEvents implements Link.Listener {
        private final Link link;

        LinkEvents(Link link) {
            this.link = link;
        }

        @Override
        public void onMessage(Message received) {
            traces.note(config.host(), link, received, false);
            Message message = exchange.local().asReadFrom(config.policy(), received);
            Connection connection = owner.connection();
            if (connection != null) {
                connection.onMessage(message);
            } else if (link.equals(initiated)) {
                onFirstMessage(message);
            }
        }

        private void onFirstMessage(Message message) {
            if (!(message instanceof Answer cea) || !CapabilitiesExchange.isPartOf(cea)) {
                owner.fire(
                        PeerStateMachine.Event.I_RCV_NON_CEA,
                        "its first message is command " + message.commandCode() + ", not a CEA");
                return;
            }
            try {
                opened = new Opened(
                        link, exchange.readAnswer(cea, link, config.host()), true, exchange.asksForTls(link), inOurCer);
            } catch (DiameterException refusal) {
                owner.fire(
                        PeerStateMachine.Event.I_PEER_DISC,
                        "the capabilities exchange failed. " + refusal.getMessage());
                return;
            }
            owner.fire(PeerStateMachine.Event.I_RCV_CEA, "");
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            traces.note(config.host(), link, fault.faultyMessage().orElseThrow(), false);
            Connection connection = owner.connection();
            if (connection != null) {
                connection.onMalformed(fault);
            } else if (link.equals(initiated)) {
                owner.fire(
                        PeerStateMachine.Event.I_RCV_NON_CEA, "its first message is malformed. " + fault.getMessage());
            }
        }

        @Override
        public void onClosed(String why) {
            if (link.equals(initiated)) {
                owner.fire(PeerStateMachine.Event.I_PEER_DISC, why);
            } else if (responded != null && link.equals(responded.link())) {
                owner.fire(PeerStateMachine.Event.R_PEER_DISC, why);
            }
        }
    }
}
