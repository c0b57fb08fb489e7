package org.diameterjca.core.session;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.diameterjca.api.Session;
import org.diameterjca.core.session.store.StoredSession;

/** A stored session as applications see it. */
public record SessionView(StoredSession stored, boolean isAuthorized, int round, Map<String, String> attributes)
        implements Session {
    private static final String HIDDEN = "org.diameterjca.internal.";

    /** Read-only. */
    public static SessionView of(StoredSession stored) {
        return new SessionView(
                stored, stored.isAuthorized() && !stored.supervision().recovered(), 0, visible(stored.attributes()));
    }

    /** The name of an attribute in which a session machine keeps its own state. Applications don't see it. */
    public static String hidden(String name) {
        return HIDDEN + name;
    }

    public static boolean isHidden(String name) {
        return name.startsWith(HIDDEN);
    }

    private static Map<String, String> visible(Map<String, String> attributes) {
        return attributes.isEmpty()
                ? attributes
                : attributes.entrySet().stream()
                        .filter(each -> !isHidden(each.getKey()))
                        .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public long applicationId() {
        return Integer.toUnsignedLong(stored.applicationId());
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
