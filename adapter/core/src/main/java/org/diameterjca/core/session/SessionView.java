package org.diameterjca.core.session;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Session;
import org.diameterjca.core.session.store.StoredSession;

/** A stored session as applications see it. */
public record SessionView(StoredSession stored, boolean isAuthorized, int round, Map<String, String> attributes)
        implements Session {
    /** Read-only. */
    public static SessionView of(StoredSession stored) {
        return new SessionView(
                stored, stored.isAuthorized() && !stored.supervision().recovered(), 0, stored.attributes());
    }

    @Override
    public String id() {
        return stored.id();
    }

    @Override
    public Optional<String> userName() {
        return stored.user().isEmpty() ? Optional.empty() : Optional.of(stored.user());
    }

    @Override
    public String clientHost() {
        return stored.client().host();
    }

    @Override
    public String clientRealm() {
        return stored.client().realm();
    }

    @Override
    public Instant started() {
        return Instant.ofEpochMilli(stored.started());
    }

    @Override
    public Optional<Instant> expiry() {
        long time = stored.expiry().time();
        return time == StoredSession.NEVER ? Optional.empty() : Optional.of(Instant.ofEpochMilli(time));
    }

    /** Without the attributes, which may hold secrets. */
    @Override
    public String toString() {
        return "Session " + id();
    }
}
