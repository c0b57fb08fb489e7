package org.diameterjca.core.transport;

import io.netty.channel.Channel;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.diameterjca.core.support.Log;

/**
 * The limit on accepted connections, which all listeners share. At the limit, the oldest connection that has not been
 * admitted as a peer's gives way, so that silent sockets keep no peer out. Any thread may use it.
 */
final class ConnectionLimit {
    private static final Log LOG = new Log("transport");

    private final int max;
    private final Set<Channel> open = new HashSet<>();
    private final Set<Channel> unadmitted = new LinkedHashSet<>();

    ConnectionLimit(int max) {
        this.max = max;
    }

    synchronized boolean tryAdd(Channel channel) {
        return (open.size() < max || closeOldestUnadmitted()) && open.add(channel);
    }

    /** From now on it can be closed. */
    synchronized void onRegistered(Channel channel) {
        unadmitted.add(channel);
        channel.closeFuture().addListener(closed -> onClosed(channel));
    }

    synchronized void onAdmitted(Channel channel) {
        unadmitted.remove(channel);
    }

    private synchronized void onClosed(Channel channel) {
        open.remove(channel);
        unadmitted.remove(channel);
    }

    synchronized boolean closeOldestUnadmitted() {
        if (unadmitted.isEmpty()) {
            return false;
        }
        Channel oldest = unadmitted.iterator().next();
        onClosed(oldest);
        LOG.warning("Closed the connection from " + oldest.remoteAddress()
                + ", which has sent no CER, to make room for a new one");
        oldest.close();
        return true;
    }
}
