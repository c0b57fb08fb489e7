package org.diameterjca.core.peer;

import java.time.Duration;
import java.util.function.Consumer;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.core.peer.CerHandler.Initiator;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.jspecify.annotations.Nullable;

/**
 * A CER from a peer that is connected already. RFC 6733 section 5.6 rejects it, which locks a rebooted peer out until
 * the watchdog gives its old connection up. So the CER waits while a DWR probes the old connection: any message there
 * rejects it, and silence or a reset lets it in. It runs on the peer's loop.
 */
final class SecondConnection {
    /** Enough for a live peer to answer after a few retransmissions, and less than peers wait for a CEA. */
    static final Duration PROBE_TIMEOUT = Duration.ofSeconds(5);

    private static final Log LOG = new Log("peer");

    private final EventLoop loop;
    private final PeerLinks links;
    private final Consumer<Initiator> admit;
    private @Nullable Initiator held;
    private EventLoop.@Nullable Timer probe;

    /** {@code admit} gets the caller once the old connection has ended. */
    SecondConnection(EventLoop loop, PeerLinks links, Consumer<Initiator> admit) {
        this.loop = loop;
        this.links = links;
        this.admit = admit;
    }

    /** A later caller takes an earlier one's place, because the peer has probably given that one up. */
    void hold(Initiator caller, Connection old) {
        rejectHeld();
        held = caller;
        caller.link().setListener(new Waiting(caller));
        // The probe goes on if the caller gives up, so that its next attempt succeeds.
        if (probe == null) {
            probe = loop.schedule(PROBE_TIMEOUT, old::giveWay);
            old.probe(() -> {
                if (probe != null) {
                    stopProbe();
                    rejectHeld();
                }
            });
        }
    }

    void reject(Initiator caller) {
        LOG.warning("Refused a second connection of " + caller.capabilities().host() + ", from " + caller.link());
        links.reject(caller);
    }

    /** The old connection is closing or closed. */
    void onOldConnectionEnd() {
        stopProbe();
        if (held != null) {
            // Later, because the state machine is in the middle of a row.
            loop.execute(() -> {
                Initiator caller = held;
                held = null;
                if (caller != null) {
                    admit.accept(caller);
                }
            });
        }
    }

    private void stopProbe() {
        if (probe != null) {
            probe.cancel();
            probe = null;
        }
    }

    private void rejectHeld() {
        if (held != null) {
            reject(held);
            held = null;
        }
    }

    /** Nothing may come on the new connection before its CEA. */
    private final class Waiting implements Link.Listener {
        private final Initiator caller;

        Waiting(Initiator caller) {
            this.caller = caller;
        }

        @Override
        public void onMessage(Message message) {
            caller.link().close();
            onClosed("it sent a message before the capabilities exchange was complete");
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            onMessage(fault.faultyMessage().orElseThrow());
        }

        @Override
        public void onClosed(String reason) {
            LOG.info("The second connection from " + caller.link() + " ended: " + reason);
            if (caller.equals(held)) {
                held = null;
            }
        }
    }
}
