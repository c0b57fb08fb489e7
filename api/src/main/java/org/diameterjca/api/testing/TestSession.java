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
 * A {@link Session} that a unit test sets up and passes to a bean. It begins as in a first login from
 * nas.example.net, and changes only when the test or the bean changes it.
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

    /** A session with no user, no expiry and no attributes, which started at the epoch. */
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

    /** The end of this session for a cause other than the client's request. */
    public SessionEnd end(SessionEnd.Cause cause) {
        return new End(this, cause, Optional.empty());
    }

    /** The end of this session by the client's Session-Termination-Request. */
    public SessionEnd end(TerminationCause cause) {
        return new End(this, SessionEnd.Cause.TERMINATED, Optional.of(cause));
    }

    private record End(Session session, Cause cause, Optional<TerminationCause> terminationCause)
            implements SessionEnd {}
}
