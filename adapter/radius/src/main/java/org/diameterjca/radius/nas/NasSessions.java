package org.diameterjca.radius.nas;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.diameterjca.core.support.MemoryBudget;
import org.diameterjca.radius.codec.Attribute;
import org.diameterjca.radius.gateway.GatewayContext;
import org.diameterjca.radius.gateway.GatewaySessionTable;
import org.jspecify.annotations.Nullable;

/**
 * The sessions of RADIUS NASes. Those known only from their records have a smaller share of the heap of their own, so
 * that no number of Starts pushes out a login that this gateway has seen.
 */
public final class NasSessions {
    private final GatewaySessionTable<NasSession> fromLogins;
    private final GatewaySessionTable<NasSession> fromRecords;

    public NasSessions(GatewayContext context) {
        fromLogins = new GatewaySessionTable<>(context, MemoryBudget.heap() / 4, NasSession.KEYS);
        fromRecords = new GatewaySessionTable<>(context, MemoryBudget.heap() / 32, NasSession.KEYS);
    }

    synchronized void put(NasSession granted, Duration lifetime) {
        fromRecords.remove(granted.id());
        fromLogins.put(granted, lifetime);
    }

    synchronized void extend(String id, Duration lifetime) {
        NasSession session = fromLogins.get(id);
        if (session != null) {
            fromLogins.put(session, lifetime);
        }
    }

    synchronized void update(NasSession session) {
        (session.server() == null ? fromRecords : fromLogins).update(session);
    }

    @Nullable
    synchronized NasSession get(String id) {
        NasSession session = fromLogins.get(id);
        return session != null ? session : fromRecords.get(id);
    }

    synchronized List<NasSession> withKey(String key) {
        return Stream.concat(fromLogins.withKey(key).stream(), fromRecords.withKey(key).stream())
                .toList();
    }

    /** The newest session of the NAS that has the packet's value of this attribute, and meets the condition. */
    synchronized @Nullable NasSession find(
            Nas nas, int position, Attribute attribute, Predicate<NasSession> condition) {
        String key = NasSession.keyOf(nas, attribute);
        NasSession session = fromLogins.find(position, key, condition);
        return session != null ? session : fromRecords.find(position, key, condition);
    }

    synchronized void remove(String id) {
        fromLogins.remove(id);
        fromRecords.remove(id);
    }
}
