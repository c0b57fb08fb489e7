package org.diameterjca.core.session;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;

/** Session expiry on a node with a store of its own: each second, it handles the sessions whose timer has run out. */
final class SessionExpiry {
    private static final Duration SWEEP_INTERVAL = Duration.ofSeconds(1);

    private final SessionContext context;
    private final SessionStore store;
    private final Consumer<StoredSession> onDue;
    private volatile boolean stopped;

    /** {@code onDue} must change the session that it gets. */
    SessionExpiry(SessionContext context, SessionStore store, Consumer<StoredSession> onDue) {
        this.context = context;
        this.store = store;
        this.onDue = onDue;
    }

    void start() {
        context.later(SWEEP_INTERVAL, this::sweep);
    }

    void stop() {
        stopped = true;
    }

    private void sweep() {
        try {
            for (List<StoredSession> due = store.due(context.now());
                    !due.isEmpty() && !stopped;
                    due = store.due(context.now())) {
                due.forEach(onDue);
            }
        } finally {
            if (!stopped) {
                start();
            }
        }
    }
}
