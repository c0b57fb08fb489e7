package org.diameterjca.core.transport;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import org.diameterjca.core.support.Log;

/**
 * The addresses of the hosts that a node dials. If a name stops resolving, its last addresses are used, so that a
 * peer can be reconnected while DNS is down. It blocks, and any thread may call it.
 */
final class HostAddresses {
    private static final Log LOG = new Log("peer");
    private static final int MAX_HOSTS = 10_000;

    interface Resolver {
        InetAddress[] resolve(String host) throws UnknownHostException;
    }

    private final Resolver resolver;
    private final Cache<String, List<InetAddress>> lastResolved =
            Caffeine.newBuilder().executor(Runnable::run).maximumSize(MAX_HOSTS).build();

    HostAddresses(Resolver resolver) {
        this.resolver = resolver;
    }

    List<InetAddress> of(String host) throws UnknownHostException {
        try {
            List<InetAddress> addresses = List.of(resolver.resolve(host));
            lastResolved.put(host, addresses);
            return addresses;
        } catch (UnknownHostException e) {
            List<InetAddress> last = lastResolved.getIfPresent(host);
            if (last == null) {
                throw e;
            }
            LOG.warning(host + " can't be resolved, so its last addresses " + last + " are used: " + e.getMessage());
            return last;
        }
    }
}
