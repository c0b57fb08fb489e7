package org.diameterjca.core.peer;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import org.diameterjca.api.InvalidMessageException;
import org.diameterjca.api.Message;
import org.diameterjca.api.value.DiameterUri;
import org.diameterjca.core.config.value.ValueParsers;
import org.diameterjca.core.peer.config.PeerConfig;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.core.transport.Link;
import org.diameterjca.core.transport.Network;
import org.jspecify.annotations.Nullable;

/**
 * Opens the outgoing connection to one peer, and reconnects by the Tc timer (RFC 6733 sections 2.1 and 5.4). It does
 * nothing for a peer with no URI.
 */
final class PeerConnector {
    private static final Log LOG = new Log("peer");

    private final PeerConfig config;
    private final EventLoop loop;
    private final PeerContext context;
    private final Runnable onDue;
    private final Network.ConnectListener listener;
    private List<DiameterUri> uris;
    private int nextUri;
    private Runnable cancelPlan = () -> {};
    private boolean mayDialNow;

    PeerConnector(
            PeerConfig config, EventLoop loop, PeerContext context, Runnable onDue, Network.ConnectListener listener) {
        this.config = config;
        this.uris = config.uris();
        this.loop = loop;
        this.context = context;
        this.onDue = onDue;
        this.listener = listener;
    }

    /** Whether a request is reason enough to dial. It is not while Tc runs. */
    boolean mayDialNow() {
        return mayDialNow;
    }

    /** For the attempts to come. */
    void use(List<DiameterUri> current) {
        uris = current;
    }

    void planDial(Duration delay) {
        plan(delay);
        mayDialNow = !uris.isEmpty();
    }

    void planRedial() {
        plan(context.local().config().get(Timers.RECONNECT_INTERVAL));
    }

    void dialOnDemand() {
        cancel();
        mayDialNow = !uris.isEmpty();
    }

    /** Tries each URI, from the one after the last that failed, so that one that connects in vain hides no other. */
    void dial() {
        new Attempt(uris, uris.size() - 1).start();
    }

    /** The next dial starts at the first URI again. */
    void onOpened() {
        cancel();
        nextUri = 0;
    }

    /** Ends the wait or the attempt. */
    void cancel() {
        cancelPlan.run();
        cancelPlan = () -> {};
        mayDialNow = false;
    }

    private void plan(Duration delay) {
        cancel();
        if (!uris.isEmpty()) {
            cancelPlan = loop.schedule(delay, onDue)::cancel;
        }
    }

    /** One URI: the connection, and for aaas the TLS handshake. */
    private final class Attempt implements Network.ConnectListener, Link.Listener {
        private final List<DiameterUri> all;
        private final DiameterUri uri;
        private final int left;
        private EventLoop.Timer patience = EventLoop.Timer.NONE;
        private @Nullable Link handshaking;

        Attempt(List<DiameterUri> all, int left) {
            this.all = all;
            this.uri = all.get(Math.floorMod(nextUri++, all.size()));
            this.left = left;
        }

        void start() {
            cancel();
            Runnable cancelConnect = context.network().dial(loop, uri, config.localAddresses(), this);
            if (left > 0) {
                Duration share = context.local()
                        .config()
                        .get(Timers.CAPABILITIES_TIMEOUT)
                        .dividedBy(all.size());
                patience = loop.schedule(share, () -> onFailed("no connection within " + ValueParsers.format(share)));
            }
            cancelPlan = () -> {
                cancelConnect.run();
                patience.cancel();
                if (handshaking != null) {
                    handshaking.abort();
                }
            };
        }

        /** The administrator vouches for a configured URI, but not for one from a redirect or from DNS. */
        @Override
        public boolean mayConnectTo(InetAddress address) {
            return !config.uris().isEmpty() || config.policy().allowsAddress(address);
        }

        @Override
        public void onConnected(Link link) {
            if (uri.secure()) {
                handshaking = link;
                link.setListener(this);
                link.startTls(true, config.host(), () -> succeed(link));
            } else {
                succeed(link);
            }
        }

        private void succeed(Link link) {
            handshaking = null;
            patience.cancel();
            listener.onConnected(context.translated(link, config, uri));
        }

        @Override
        public void onFailed(String reason) {
            if (left == 0) {
                listener.onFailed(reason);
            } else {
                LOG.info("Peer " + config.host() + " did not accept a connection at " + uri + ": " + reason);
                new Attempt(all, left - 1).start();
            }
        }

        @Override
        public void onClosed(String reason) {
            onFailed(reason);
        }

        @Override
        public void onMessage(Message message) {
            throw new IllegalStateException("A link delivers nothing during its handshake");
        }

        @Override
        public void onMalformed(InvalidMessageException fault) {
            throw new IllegalStateException("A link delivers nothing during its handshake");
        }
    }
}
