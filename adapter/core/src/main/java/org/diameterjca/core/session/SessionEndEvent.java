package org.diameterjca.core.session;

import java.util.Optional;
import java.util.function.Consumer;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/**
 * One attempt to deliver a session's end to one listener. It succeeds when the listener returns, unless the listener
 * has called {@link #hold}, and so will report the result later.
 */
public final class SessionEndEvent implements SessionEnd {
    /** Why an attempt has failed, and whether the bean may have been called for the end all the same. */
    public record Failure(String reason, boolean reachedBean) {}

    private final SessionEndQueue.End end;
    private final boolean repeat;
    private final int attempt;
    private final Consumer<@Nullable Failure> onResult;
    private boolean held;

    SessionEndEvent(SessionEndQueue.End end, boolean repeat, int attempt, Consumer<@Nullable Failure> onResult) {
        this.end = end;
        this.repeat = repeat;
        this.attempt = attempt;
        this.onResult = onResult;
    }

    @Override
    public Session session() {
        return SessionView.of(end.session.in(StoredSession.Phase.OPEN, StoredSession.NEVER));
    }

    @Override
    public Cause cause() {
        return end.cause;
    }

    @Override
    public Optional<TerminationCause> terminationCause() {
        return Optional.ofNullable(end.terminationCause);
    }

    @Override
    public boolean mayBeRepeat() {
        return repeat;
    }

    /** The first is 1. */
    public int attempt() {
        return attempt;
    }

    /** The listener will call {@link #finish}, perhaps on another thread. */
    public void hold() {
        held = true;
    }

    boolean isHeld() {
        return held;
    }

    /** With null, the bean has handled the end and committed. */
    public void finish(@Nullable Failure failure) {
        onResult.accept(failure);
    }
}
