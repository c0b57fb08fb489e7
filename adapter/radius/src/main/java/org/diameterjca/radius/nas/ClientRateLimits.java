package org.diameterjca.radius.nas;

import java.net.InetAddress;
import java.util.Map;
import org.diameterjca.core.support.TokenBucket;
import org.diameterjca.core.transport.EventLoop;
import org.diameterjca.radius.codec.PacketDroppedException;
import org.diameterjca.radius.codec.RadiusDropCause;
import org.diameterjca.radius.config.RadiusConfig;

/** The {@code maxRequestRate} of each address of the RADIUS clients that have one. Any thread may use it. */
public final class ClientRateLimits {
    private static final int MAX_ADDRESSES = 100_000;

    private record Key(String client, InetAddress source, int rate) {}

    private final Map<Key, TokenBucket> buckets = new LruMap<>(MAX_ADDRESSES);

    void check(RadiusConfig.Client client, InetAddress source, EventLoop loop) throws PacketDroppedException {
        int rate = client.limits().requestRate();
        if (rate > 0 && !tryTake(new Key(client.name(), source, rate), loop.nanoTime())) {
            throw new PacketDroppedException(
                    RadiusDropCause.RATE_LIMIT, "radiusClient." + client.name() + ".maxRequestRate is exceeded");
        }
    }

    private synchronized boolean tryTake(Key key, long now) {
        return buckets.computeIfAbsent(key, first -> new TokenBucket(key.rate(), now))
                .tryTake(now);
    }
}
