package org.diameterjca.core.routing.outbound;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.List;
import java.util.function.LongSupplier;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.value.RedirectHostUsage;
import org.diameterjca.core.peer.Peer;
import org.diameterjca.core.routing.table.Destination;
import org.diameterjca.core.support.Caches;
import org.diameterjca.core.support.LenientAvps;
import org.jspecify.annotations.Nullable;

/**
 * The redirects that hold for later requests (RFC 6733 section 6.13). Each applies only to requests that would go to
 * the peer it came from, so that no peer can draw away another's traffic.
 */
final class RedirectCache {
    private static final int MAX_ENTRIES = 100_000;
    private static final int MAX_SUBJECT = 512;
    private static final List<RedirectHostUsage> PRECEDENCE = List.of(
            RedirectHostUsage.ALL_SESSION,
            RedirectHostUsage.ALL_USER,
            RedirectHostUsage.REALM_AND_APPLICATION,
            RedirectHostUsage.ALL_REALM,
            RedirectHostUsage.ALL_APPLICATION,
            RedirectHostUsage.ALL_HOST);

    record Key(String peer, RedirectHostUsage usage, String subject) {}

    private final Cache<Key, Redirect> entries;

    RedirectCache(LongSupplier nanoTime) {
        this.entries = Caches.expiring(nanoTime, MAX_ENTRIES, Redirect::cacheTime);
    }

    /** Null if the usage caches nothing, or the request lacks what it goes by. The host is for ALL_HOST. */
    static @Nullable Key key(
            Peer peer, RedirectHostUsage usage, Request request, Destination destination, String host) {
        String subject = "";
        if (usage.equals(RedirectHostUsage.ALL_SESSION)) {
            subject = LenientAvps.at(request, Avps.SESSION_ID).orElse("");
        } else if (usage.equals(RedirectHostUsage.ALL_USER)) {
            subject = LenientAvps.at(request, Avps.USER_NAME).orElse("");
        } else if (usage.equals(RedirectHostUsage.REALM_AND_APPLICATION)) {
            subject = destination.realm() + " " + destination.applicationId();
        } else if (usage.equals(RedirectHostUsage.ALL_REALM)) {
            subject = destination.realm();
        } else if (usage.equals(RedirectHostUsage.ALL_APPLICATION)) {
            subject = Long.toString(destination.applicationId());
        } else if (usage.equals(RedirectHostUsage.ALL_HOST)) {
            subject = host;
        }
        return subject.isEmpty() || subject.length() > MAX_SUBJECT ? null : new Key(peer.host(), usage, subject);
    }

    @Nullable
    Redirect find(Peer peer, Request request, Destination destination) {
        if (entries.estimatedSize() == 0) {
            return null;
        }
        for (RedirectHostUsage usage : PRECEDENCE) {
            Redirect redirect = get(key(peer, usage, request, destination, destination.host()));
            if (redirect != null) {
                return redirect;
            }
        }
        return get(key(peer, RedirectHostUsage.ALL_HOST, request, destination, peer.host()));
    }

    void add(Redirect redirect) {
        if (redirect.cacheKey() != null) {
            entries.put(redirect.cacheKey(), redirect);
        }
    }

    void remove(Redirect redirect) {
        if (redirect.cacheKey() != null) {
            entries.asMap().remove(redirect.cacheKey(), redirect);
        }
    }

    private @Nullable Redirect get(@Nullable Key key) {
        return key == null ? null : entries.getIfPresent(key);
    }
}
