package org.diameterjca.jcache.cluster;

import java.time.Duration;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.diameterjca.jcache.grid.FailureDetector;
import org.jspecify.annotations.Nullable;

/**
 * Ends sessions in a cluster. The write that ends a session also records which member must notify the beans. If that
 * member dies or gives up before it has cleared the record, another member notifies them.
 */
public final class SessionEndNotifier implements SessionCluster.EndNotifier {
    /** How long an end is remembered: for a repeated STR, and until a dead member has been dropped. */
    static final long MEMORY_MILLIS = 15_000;

    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    private final SessionContext context;
    private final SessionStore store;
    private final FailureDetector members;
    private final List<Consumer<? super SessionEndEvent>> listeners;
    private final NavigableSet<Long> notifying = new TreeSet<>();
    private long nextNumber;

    SessionEndNotifier(
            SessionContext context,
            SessionStore store,
            FailureDetector members,
            List<Consumer<? super SessionEndEvent>> listeners) {
        this.context = context;
        this.store = store;
        this.members = members;
        this.listeners = listeners;
    }

    /** This member is through with every end that has a lower number. */
    synchronized long settled() {
        return notifying.isEmpty() ? nextNumber : notifying.first();
    }

    private synchronized long begin() {
        notifying.add(nextNumber);
        return nextNumber++;
    }

    private synchronized void finish(long number) {
        notifying.remove(number);
    }

    @Override
    public boolean end(
            StoredSession session,
            StoredSession next,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause) {
        boolean listens = !listeners.isEmpty();
        Ending ending = new Ending(
                cause, terminationCause, listens || members.doesAnotherListen() ? members.id() : "", begin());
        boolean done = false;
        try {
            done = replace(session, next.with(ending));
        } finally {
            if (!done || !listens) {
                finish(ending.number());
            }
        }
        if (done && listens) {
            SessionEndEvent end = new SessionEndEvent(
                    session.isAuthorized() ? session : session.in(Phase.OPEN, session.due()),
                    cause,
                    terminationCause,
                    session.ending() != null,
                    told -> onDelivered(session.id(), ending, told));
            List<Consumer<? super SessionEndEvent>> present = List.copyOf(listeners);
            present.forEach(listener -> listener.accept(end));
            end.release(!present.isEmpty());
        }
        return done;
    }

    @Override
    public StoredSession remainsOf(StoredSession session) {
        return session.in(Phase.ENDED, context.now() + MEMORY_MILLIS);
    }

    @Override
    public boolean forget(StoredSession session, Ending ending) {
        if (ending.isTold()) {
            return replace(session, null);
        }
        return members.isNotifying(ending.notifier(), ending.number())
                ? replace(session, remainsOf(session))
                : end(session, remainsOf(session), ending.cause(), ending.terminationCause());
    }

    private void onDelivered(String id, Ending ending, boolean told) {
        try {
            StoredSession session = told ? store.get(id) : null;
            while (session != null
                    && ending.equals(session.ending())
                    && !replace(session, session.with(ending.told()))) {
                session = store.get(id);
            }
            finish(ending.number());
        } catch (SessionStoreException e) {
            context.later(RETRY_INTERVAL, () -> onDelivered(id, ending, true));
        }
    }

    private boolean replace(StoredSession expected, @Nullable StoredSession next) {
        return store.replace(expected.id(), expected, next) == SessionStore.Outcome.DONE;
    }
}
