package org.diameterjca.api.testing;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Session} that a unit test sets up and passes to a handler. Its initial state is that of a first login from
 * nas.example.net. It changes only when the test or the handler changes it.
 */
public final class TestSession implements Session {
    private final Map<String, String> attributes = new HashMap<>();
    private String id = "nas.example.net;1;1";
    private @Nullable String userName;
    private String clientHost = "nas.example.net";
    private String clientRealm = "example.net";
    private Instant started = Instant.EPOCH;
    private @Nullable Instant expiry;
    private boolean authorized;
    private int round;
    private long applicationId = 1;

    /** Creates a session that started at the epoch, and has no user, no expiry and no attributes. */
    public TestSession() {}

    @Override
    public String id() {
        return id;
    }

    /** Sets {@link #id()}. */
    public TestSession id(String value) {
        id = value;
        return this;
    }

    @Override
    public long applicationId() {
        return applicationId;
    }

    /** Sets {@link #applicationId()}. */
    public TestSession applicationId(long value) {
        applicationId = value;
        return this;
    }

    @Override
    public Optional<String> userName() {
        return Optional.ofNullable(userName);
    }

    /** Sets {@link #userName()}. */
    public TestSession userName(String value) {
        userName = value;
        return this;
    }

    @Override
    public String clientHost() {
        return clientHost;
    }

    /** Sets {@link #clientHost()}. */
    public TestSession clientHost(String value) {
        clientHost = value;
        return this;
    }

    @Override
    public String clientRealm() {
        return clientRealm;
    }

    /** Sets {@link #clientRealm()}. */
    public TestSession clientRealm(String value) {
        clientRealm = value;
        return this;
    }

    @Override
    public Instant started() {
        return started;
    }

    /** Sets {@link #started()}. */
    public TestSession started(Instant value) {
        started = value;
        return this;
    }

    @Override
    public Optional<Instant> expiry() {
        return Optional.ofNullable(expiry);
    }

    /** Sets {@link #expiry()}. */
    public TestSession expiry(Instant value) {
        expiry = value;
        return this;
    }

    @Override
    public boolean isAuthorized() {
        return authorized;
    }

    /** Sets {@link #isAuthorized()}. */
    public TestSession authorized(boolean value) {
        authorized = value;
        return this;
    }

    @Override
    public int round() {
        return round;
    }

    /** Sets {@link #round()}. */
    public TestSession round(int value) {
        round = value;
        return this;
    }

    @Override
    public Map<String, String> attributes() {
        return attributes;
    }

    /** Returns the event for an {@code @OnSessionEnd} method, for any cause other than a request from the client. */
    public SessionEnd end(SessionEnd.Cause cause) {
        return new End(this, cause, Optional.empty());
    }

    /** Returns the event for an {@code @OnSessionEnd} method after the client's Session-Termination-Request. */
    public SessionEnd end(TerminationCause cause) {
        return new End(this, SessionEnd.Cause.TERMINATED, Optional.of(cause));
    }

    private record End(Session session, Cause cause, Optional<TerminationCause> terminationCause)
            implements SessionEnd {}
}
