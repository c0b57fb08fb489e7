package org.diameterjca.core.peer;

import java.net.InetAddress;
import java.time.Duration;
import org.diameterjca.api.Avps;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.Address;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.local.LocalNode;
import org.diameterjca.core.metrics.DropCause;
import org.diameterjca.core.peer.config.PeerPolicy;
import org.diameterjca.core.peer.config.PeerSettings;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.LenientAvps;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;

/**
 * Handles the CER on an accepted connection, and decides whether to admit the peer (RFC 6733 section 5.6.1). No other
 * message is served before that.
 */
final class CerHandler implements Link.Listener {
    private static final Log LOG = new Log("admission");

    /** How long a CER waits for a deployment in progress. Peers wait only a few seconds for a CEA. */
    private static final Duration MAX_DELAY = Duration.ofSeconds(3);

    /** A connection with a CER that this policy has no objection to. */
    record Initiator(Link link, Request cer, Capabilities capabilities, PeerPolicy policy) {}

    private final Link link;
    private final PeerContext context;
    private final LocalNode local;
    private final PeerTable peers;
    private final PeerListener traffic;
    private EventLoop.Timer timeout;
    private PeerPolicy policy;
    private boolean hasCer;

    CerHandler(Link link, PeerContext context, PeerTable peers) {
        this.link = link;
        this.context = context;
        this.local = context.local();
        this.traffic = context.traffic();
        this.peers = peers;
        this.policy = local.config().get(PeerSettings.DEFAULT_POLICY);
        Duration patience = local.config().get(Timers.CAPABILITIES_TIMEOUT);
        this.timeout =
                link.loop().schedule(patience, () -> drop("no CER came within " + ValueParsers.format(patience)));
    }

    @Override
    public void onMessage(Message message) {
        if (hasCer) {
            drop("it sent command " + message.commandCode() + " before the capabilities exchange was complete");
            return;
        }
        if (!(message instanceof Request cer) || !CapabilitiesExchange.isPartOf(cer)) {
            drop("its first message is command " + message.commandCode() + ", not a CER");
            return;
        }
        timeout.cancel();
        local.monitor().traces().note(LenientAvps.name(cer, Avps.ORIGIN_HOST), link, cer, false);
        hasCer = true;
        admitWhenDeployed(cer, link.isTranslated() ? Duration.ZERO : MAX_DELAY);
    }

    /** Most peers learn our applications only from the CEA, so it should have all those of a deployment. */
    private void admitWhenDeployed(Request cer, Duration patience) {
        Duration left = traffic.untilDeployed();
        Duration delay = left.compareTo(patience) < 0 ? left : patience;
        if (delay.isZero()) {
            admit(cer);
        } else {
            timeout = link.loop().schedule(delay, () -> admitWhenDeployed(cer, patience.minus(delay)));
        }
    }

    private void admit(Request received) {
        // Whether the peer is a lenient one depends on its name, which may need the repair itself.
        String claimed = LenientAvps.name(local.validator().repair(received), Avps.ORIGIN_HOST);
        Request cer = (Request) local.asReadFrom(peers.policyOf(claimed), received);
        Capabilities theirs;
        try {
            local.validatePeerRequest(cer);
            theirs = Capabilities.of(cer);
            if (!peers.admits(theirs.host())) {
                throw new InvalidMessageException(
                        ResultCode.UNKNOWN_PEER, theirs.host() + " is not a configured peer, and not in acceptPeers");
            }
            policy = peers.policyOf(theirs.host());
            checkAddresses(theirs.host());
            if (policy.dialect().required().isPresent() && !link.isTranslated()) {
                throw new InvalidMessageException(
                        ResultCode.NO_COMMON_SECURITY,
                        theirs.host() + " must speak "
                                + policy.dialect().required().get());
            }
            context.exchange(policy).checkCommonGround(cer, link, theirs);
            if (local.monitor().disabled().containsKey(theirs.host())) {
                throw new InvalidMessageException(
                        ResultCode.UNABLE_TO_COMPLY, theirs.host() + " has been disabled by an operator");
            }
        } catch (InvalidMessageException fault) {
            boolean early = fault.resultCode().equals(ResultCode.NO_COMMON_APPLICATION) && traffic.awaitsHandlers();
            refuse(cer, early ? notDeployed() : fault);
            return;
        }
        peers.onInitiator(new Initiator(link, cer, theirs, policy));
    }

    /** An SCTP peer can list any address as its own, so one allowed address among them proves nothing. */
    private void checkAddresses(String host) {
        for (InetAddress address : link.remoteAddresses()) {
            if (!policy.allowsAddress(address)) {
                throw new InvalidMessageException(
                        ResultCode.UNKNOWN_PEER,
                        host + " may not connect from " + Address.of(address) + ", which is not in allowedAddresses");
            }
        }
    }

    /** 5010 is a permanent failure, after which a peer need not come back (RFC 6733 section 7.1.5). */
    private InvalidMessageException notDeployed() {
        return new InvalidMessageException(
                ResultCode.TOO_BUSY, local.config().originHost() + " has no application deployed yet");
    }

    @Override
    public void onMalformed(InvalidMessageException fault) {
        if (fault.faultyMessage().orElseThrow() instanceof Request cer && CapabilitiesExchange.isPartOf(cer)) {
            timeout.cancel();
            refuse(cer, fault);
        } else {
            drop("its first message is malformed. " + fault.getMessage());
        }
    }

    @Override
    public void onClosed(String reason) {
        timeout.cancel();
        LOG.info("The connection from " + link + " ended before " + (hasCer ? "its CEA: " : "a CER: ") + reason);
    }

    private void refuse(Request cer, InvalidMessageException fault) {
        LOG.warning("Refused the CER from " + link + " with " + fault.resultCode() + ". " + fault.getMessage());
        local.monitor()
                .noteRefusal(
                        LenientAvps.name(cer, Avps.ORIGIN_HOST),
                        "CER",
                        fault.resultCode().code(),
                        fault.getMessage() + " (from " + link + ")");
        context.exchange(policy).refuse(link, cer, fault);
    }

    private void drop(String reason) {
        timeout.cancel();
        local.monitor().drop(DropCause.CONNECTION_WITHOUT_CER);
        LOG.warning("Closed the connection from " + link + ": " + reason);
        link.close();
    }
}
