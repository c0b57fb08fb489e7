package org.diameterjca.core.session.shared;

import java.time.Duration;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.cluster.FailureDetector;
import org.diameterjca.core.session.SessionCluster;
import org.diameterjca.core.session.SessionContext;
import org.diameterjca.core.session.SessionEndQueue;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Ends sessions in a shared store. The write that ends a session also names the member that must deliver the end, and
 * gives the end a number. That member's heartbeat says up to which number it is done. If it departs before then,
 * another member delivers the end as a possible repeat. Any thread may use it.
 */
final class SessionEndNotifier implements SessionCluster.EndNotifier {
    /** How long an end is remembered at least, for a repeated STR. */
    private static final long MEMORY_MILLIS = 15_000;
    /** More than the members' clocks differ by. */
    private static final long CLOCK_SLACK_MILLIS = 5000;

    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);
    // In place of a member, for an end that no bean has received yet, and for one that a bean may have received.
    private static final String ANY_MEMBER = "*";
    private static final String ANY_MEMBER_AGAIN = "*again";
    /** No Session-Id has it, so it can begin the suffix under which an end makes way for a new session. */
    private static final char ASIDE = '\0';

    private final SessionContext context;
    private final SharedSessionStore store;
    private final FailureDetector members;
    private final SessionEndQueue queue;
    private final NavigableSet<Long> unsettled = new TreeSet<>();
    private long nextNumber;

    SessionEndNotifier(
            SessionContext context, SharedSessionStore store, FailureDetector members, SessionEndQueue queue) {
        this.context = context;
        this.store = store;
        this.members = members;
        this.queue = queue;
    }

    static boolean isHandedOver(Ending ending) {
        return ending.notifier().startsWith(ANY_MEMBER);
    }

    /** This member is done with every end that has a lower number. */
    synchronized long settled() {
        return unsettled.isEmpty() ? nextNumber : unsettled.first();
    }

    private synchronized long begin() {
        unsettled.add(nextNumber);
        return nextNumber++;
    }

    private synchronized void settle(long number) {
        unsettled.remove(number);
    }

    private boolean isDelivered(Ending ending) {
        if (ending.notifier().equals(members.id())) {
            synchronized (this) {
                return !unsettled.contains(ending.number());
            }
        }
        return ending.notifier().isEmpty() || members.hasSettled(ending.notifier(), ending.number());
    }

    boolean shouldHandOver() {
        return !queue.hasListeners() && members.doesAnotherListen();
    }

    @Override
    public StoredSession remainsOf(StoredSession session) {
        return session.in(Phase.ENDED, context.now() + MEMORY_MILLIS);
    }

    @Override
    public boolean end(
            StoredSession session,
            StoredSession remains,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause) {
        Ending earlier = session.ending();
        Ending ending = new Ending(cause, terminationCause, members.id(), begin());
        return write(
                session,
                remains.with(ending),
                ending,
                earlier != null && !earlier.notifier().equals(ANY_MEMBER));
    }

    private boolean write(@Nullable StoredSession expected, StoredSession remains, Ending ending, boolean repeat) {
        boolean done;
        boolean attempted = store.isAvailable();
        try {
            done = store.replace(remains.id(), expected, remains) == SessionStore.Outcome.DONE;
        } catch (SessionStoreException e) {
            if (attempted) {
                retryUntilDone(() -> resolve(expected, remains, ending, repeat));
            } else {
                settle(ending.number());
            }
            throw e;
        }
        if (done) {
            publish(remains, ending, repeat);
        } else {
            settle(ending.number());
        }
        return done;
    }

    /** A write that has timed out may have taken effect, or may still do so. Writing it again settles that. */
    private void resolve(@Nullable StoredSession expected, StoredSession remains, Ending ending, boolean repeat) {
        store.replace(remains.id(), expected, remains);
        StoredSession current = store.get(remains.id());
        if (current != null && ending.equals(current.ending())) {
            publish(remains, ending, repeat);
        } else {
            settle(ending.number());
        }
    }

    private void retryUntilDone(Runnable task) {
        context.later(RETRY_INTERVAL, () -> {
            try {
                task.run();
            } catch (SessionStoreException e) {
                retryUntilDone(task);
            }
        });
    }

    private void publish(StoredSession remains, Ending ending, boolean repeat) {
        int aside = remains.id().indexOf(ASIDE);
        StoredSession session =
                aside < 0 ? remains : remains.withId(remains.id().substring(0, aside));
        queue.publish(session, ending.cause(), ending.terminationCause(), repeat, new SessionEndQueue.Receipt() {
            @Override
            public void onDelivered() {
                settle(ending.number());
            }

            @Override
            public boolean handOver(boolean mayBeRepeat) {
                return release(remains.id(), ending, mayBeRepeat);
            }
        });
        if (shouldHandOver()) {
            queue.handOver();
        }
    }

    /** Returns false if the end is no longer in its place, so that only this member can deliver it. */
    private boolean release(String id, Ending ending, boolean mayBeRepeat) {
        Ending open =
                new Ending(ending.cause(), ending.terminationCause(), mayBeRepeat ? ANY_MEMBER_AGAIN : ANY_MEMBER, 0);
        StoredSession session = store.get(id);
        return session != null
                && ending.equals(session.ending())
                && replace(session, session.with(open).in(session.phase(), context.now()));
    }

    @Override
    public void endUnsaved(StoredSession session, SessionEnd.Cause cause) {
        try {
            StoredSession current = store.get(session.id());
            if (current != null && current.started() != session.started() && current.ending() == null) {
                // The client has logged in again under the same Session-Id.
                endUnsaved(session.withId(session.id() + ASIDE + session.started()), cause);
            } else if (current == null || current.equals(session) || !current.isAuthorized()) {
                if (current != null && current.ending() != null) {
                    beforeReplacing(current);
                }
                Ending ending = new Ending(cause, null, members.id(), begin());
                if (!write(
                        current,
                        remainsOf(session).with(ending),
                        ending,
                        current != null && current.ending() != null)) {
                    endUnsaved(session, cause);
                }
            }
        } catch (SessionStoreException e) {
            context.later(RETRY_INTERVAL, () -> endUnsaved(session, cause));
        }
    }

    @Override
    public void beforeReplacing(StoredSession remains) {
        Ending ending = remains.ending();
        if (ending != null && !isDelivered(ending)) {
            String id = remains.id() + ASIDE + ending.notifier() + "." + ending.number();
            store.replace(id, null, remains.withId(id));
        }
    }

    @Override
    public void forget(StoredSession session, Ending ending) {
        if (isDelivered(ending)) {
            if (mayRemove(session)) {
                replace(session, null);
            }
        } else if (!members.isMember(ending.notifier()) && !shouldHandOver()) {
            end(session, remainsOf(session), ending.cause(), ending.terminationCause());
        }
    }

    /** Removes the delivered ends among these with one call, so that the sweep keeps up. Returns the others. */
    List<StoredSession> forgetInBulk(List<StoredSession> due) {
        Set<String> removed = store.removeOwn(due.stream()
                .filter(session -> session.ending() != null && isDelivered(session.ending()) && mayRemove(session))
                .toList());
        return due.stream().filter(session -> !removed.contains(session.id())).toList();
    }

    private boolean mayRemove(StoredSession remains) {
        return members.areAllCurrentSince(remains.due() - CLOCK_SLACK_MILLIS) || store.hasTooManyEnded();
    }

    private boolean replace(StoredSession expected, @Nullable StoredSession next) {
        return store.replace(expected.id(), expected, next) == SessionStore.Outcome.DONE;
    }
}
