package org.diameterjca.radius.gateway;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Message;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.support.SessionIndex;
import org.diameterjca.core.transport.EventLoop;
import org.jspecify.annotations.Nullable;

/**
 * A table of the sessions that pass through the gateway, by Session-Id and by other keys. When it is full, it evicts
 * the least recently updated.
 */
public final class GatewaySessionTable<S extends GatewaySessionTable.Entry> {
    static final Duration UNLIMITED = Duration.ofDays(36_500);

    /** For a NAS whose Stop, or next login, comes late. */
    private static final Duration GRACE = Duration.ofMinutes(5);

    /** More than each new session adds, so that those whose time is over go. */
    private static final int SWEPT_AT_ONCE = 4;

    /** A search looks at no more sessions of one key, so a name that many users share doesn't slow it. */
    private static final int MOST_SEARCHED = 64;

    /** A session. */
    public interface Entry {
        String id();

        /** Several sessions may share a key.  */
        List<String> keys();

        /** About how much memory it takes, in octets. */
        int size();
    }

    private final SessionIndex<S> sessions;
    private final int keysEach;
    private final EventLoop loop;
    private final int size;
    private final long maxOctets;
    private long octets;

    public GatewaySessionTable(GatewayContext context, long maxOctets) {
        this(context, maxOctets, 2);
    }

    public GatewaySessionTable(GatewayContext context, long maxOctets, int keysEach) {
        this.sessions = new SessionIndex<>(Entry::id, keysEach, Entry::keys);
        this.keysEach = keysEach;
        this.maxOctets = maxOctets;
        loop = context.loop();
        size = context.config().get(SessionSettings.MAX_SESSIONS);
    }

    /** How long to keep the session that an answer, or a change, grants. */
    public static Duration lifetimeOf(Message granted) {
        return granted.find(Avps.SESSION_TIMEOUT)
                .filter(time -> !time.isZero())
                .or(() -> granted.find(Avps.AUTHORIZATION_LIFETIME))
                .map(GRACE::plus)
                .orElse(UNLIMITED);
    }

    public void put(S session, Duration lifetime) {
        put(session, now() + lifetime.toMillis());
    }

    /** Keeps the time that a known session has left. */
    public void update(S session) {
        long end = sessions.timeOf(session.id());
        put(session, end > now() ? end : now() + UNLIMITED.toMillis());
    }

    private void put(S session, long end) {
        sessions.due(now(), SWEPT_AT_ONCE).forEach(over -> remove(over.id()));
        octets += session.size() - sizeOf(session.id());
        sessions.put(session, end);
        while (sessions.size() > size || octets > maxOctets) {
            octets -= sessions.removeOldest().size();
        }
    }

    public @Nullable S get(String id) {
        return sessions.getUnlessDue(id, now());
    }

    public List<S> withKey(String key) {
        return IntStream.range(0, keysEach)
                .boxed()
                .flatMap(position -> sessions.withKey(position, key).stream())
                .filter(session -> get(session.id()) != null)
                .toList();
    }

    /** The last one to be updated that has this key at this position, and meets the condition. */
    public @Nullable S find(int position, String key, Predicate<S> condition) {
        return sessions.newestWithKey(
                position, key, MOST_SEARCHED, session -> condition.test(session) && get(session.id()) != null);
    }

    public void remove(String id) {
        octets -= sizeOf(id);
        sessions.remove(id);
    }

    private int sizeOf(String id) {
        S session = sessions.get(id);
        return session == null ? 0 : session.size();
    }

    private long now() {
        return TimeUnit.NANOSECONDS.toMillis(loop.nanoTime());
    }
}
