package org.diameterjca.core.session;

import java.util.Optional;
import java.util.function.Consumer;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/**
 * The event that listeners get when a session ends. A listener that passes it to another thread holds it until that
 * thread has finished.
 */
public final class SessionEndEvent implements SessionEnd {
    private final Session session;
    private final Cause cause;
    private final @Nullable TerminationCause terminationCause;
    private final boolean repeat;
    private final Consumer<Boolean> onDelivered;
    private int holders = 1;
    private boolean toldToAll = true;

    /** The maker holds it. {@code onDelivered} learns whether every listener was told. */
    public SessionEndEvent(
            StoredSession session,
            Cause cause,
            @Nullable TerminationCause terminationCause,
            boolean repeat,
            Consumer<Boolean> onDelivered) {
        this.session = SessionView.of(session);
        this.cause = cause;
        this.terminationCause = terminationCause;
        this.repeat = repeat;
        this.onDelivered = onDelivered;
    }

    @Override
    public Session session() {
        return session;
    }

    @Override
    public Cause cause() {
        return cause;
    }

    @Override
    public Optional<TerminationCause> terminationCause() {
        return Optional.ofNullable(terminationCause);
    }

    @Override
    public boolean mayBeRepeat() {
        return repeat;
    }

    public synchronized void hold() {
        holders++;
    }

    /** In a cluster this may block, and an end that wasn't {@code told} is told again later. */
    public void release(boolean told) {
        boolean all;
        synchronized (this) {
            toldToAll &= told;
            all = toldToAll;
            if (--holders > 0) {
                return;
            }
        }
        onDelivered.accept(all);
    }
}
