package org.diameterjca.core.peer;

import java.util.Locale;
import org.diameterjca.core.metrics.NodeMonitor;
import org.diameterjca.core.support.Log;

/** An operator's commands for a peer. A host that they can't apply to throws an {@link IllegalArgumentException}. */
public record PeerAdmin(PeerTable peers, NodeMonitor monitor) {

    private static final Log LOG = new Log("peer");

    /** Ends the connection in order, and dials at once. A peer with no URI has to call again. */
    public void reconnect(String name) {
        String host = hostOf(name);
        if (monitor.disabled().containsKey(host)) {
            throw new IllegalArgumentException(host + " is disabled; enable it instead");
        }
        Peer peer = peers.byHost(host);
        if (peer == null) {
            throw new IllegalArgumentException(host + " is not a configured or connected peer");
        }
        peer.restart("an operator has asked for a new connection");
    }

    /** Ends the connection in order, and allows no other until {@link #enable} or the node's next start. */
    public void disable(String name) {
        String host = admitted(name);
        if (monitor.disabled().putIfAbsent(host, monitor.now()) == null) {
            LOG.warning("Peer " + host + " is disabled by an operator");
            restart(host, "an operator has disabled it");
        }
    }

    public void enable(String name) {
        String host = hostOf(name);
        if (monitor.disabled().remove(host) == null) {
            throw new IllegalArgumentException(host + " is not disabled");
        }
        LOG.info("Peer " + host + " is enabled by an operator");
        restart(host, "an operator has enabled it");
    }

    /** The host in lower case, if it is or could become a peer. */
    public String admitted(String name) {
        String host = hostOf(name);
        if (!peers.admits(host)) {
            throw new IllegalArgumentException(host + " is not a configured peer, and not in acceptPeers");
        }
        return host;
    }

    public static String hostOf(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }

    private void restart(String host, String why) {
        Peer peer = peers.byHost(host);
        if (peer != null) {
            peer.restart(why);
        }
    }
}
