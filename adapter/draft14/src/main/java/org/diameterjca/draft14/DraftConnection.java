package org.diameterjca.draft14;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import org.diameterjca.core.transport.Link;
import org.diameterjca.draft14.config.DraftConfig;
import org.diameterjca.draft14.translation.DeviceRebootInd;
import org.diameterjca.draft14.translation.MessageWriter;
import org.diameterjca.draft14.wire.DraftCommand;
import org.diameterjca.draft14.wire.DraftMessage;
import org.diameterjca.draft14.wire.HopSecurity;
import org.diameterjca.draft14.wire.MessageRejectException;
import org.jspecify.annotations.Nullable;

/** The transport side of one draft connection, which sends and receives its octets. It runs on the link's loop. */
final class DraftConnection {
    final Link link;
    final DraftContext shared;

    final boolean sctp;
    final HopSecurity protection;
    private volatile @Nullable DeviceRebootInd peer;
    private volatile boolean ended;

    DraftConnection(Link link, DraftContext shared, boolean accepted, boolean sctp, List<DraftConfig.Key> keys) {
        this.link = link;
        this.shared = shared;
        this.sctp = sctp;
        this.protection = new HopSecurity(shared.protection, keys, accepted);
    }

    boolean hasPeerDri() {
        return peer != null;
    }

    DeviceRebootInd peer() {
        return Objects.requireNonNull(peer);
    }

    void greetedBy(DeviceRebootInd peerDri) {
        peer = peerDri;
    }

    boolean hasEnded() {
        return ended;
    }

    void end() {
        ended = true;
    }

    /** With new protection. False if it is too long for the draft's length field, or for the transport. */
    boolean send(DraftMessage message) {
        byte[] frame = protection.seal(message);
        // Half the limit, which leaves room for the protection.
        boolean fits = message.avps().size() <= DraftMessage.MAX_AVPS / 2
                && frame.length <= Math.min(DraftMessage.MAX_LENGTH, link.maxSendLength());
        if (fits && !ended) {
            link.sendOctets(frame, DraftCommand.isAnswer(message.commandCode()));
        }
        return fits;
    }

    void reject(DraftMessage message, MessageRejectException fault) {
        DraftContext.LOG.info("Rejected command " + message.commandCode() + " from " + this + " with result "
                + fault.result + ". " + fault.getMessage());
        send(MessageWriter.reject(shared.names, message, fault));
    }

    /** From any thread. A loop that has stopped has no connections left. */
    void later(Runnable task) {
        try {
            link.loop().execute(task);
        } catch (RejectedExecutionException stopped) {
            DraftContext.LOG.debug("A message for " + this + " came after the node had stopped");
        }
    }

    @Override
    public String toString() {
        DeviceRebootInd peerDri = peer;
        return peerDri == null ? link.toString() : peerDri.name().host();
    }
}
