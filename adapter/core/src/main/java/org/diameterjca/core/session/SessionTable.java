package org.diameterjca.core.session;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.core.local.RequestSource;
import org.diameterjca.core.session.store.SessionQuery;
import org.diameterjca.core.session.store.SessionStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.jspecify.annotations.Nullable;

/** The server's live sessions. Each authorized one ends exactly once, and its listeners are notified. */
public final class SessionTable {
    public static final String STORE_UNAVAILABLE = "The session store is not available";

    private static final Duration REVIEW_RETRY_INTERVAL = Duration.ofSeconds(5);
    private static final int QUOTA_CHECKS = 8;

    private final SessionContext context;
    private final SessionStore store;
    private final OriginStateTracker clients;
    private final SessionEndQueue ends;
    private final RecentEnds recentEnds = new RecentEnds();
    private final long startedAt;
    private volatile boolean decidedStateless;
    private volatile boolean decidedStateful;
    private final @Nullable SessionCluster cluster;
    private final SessionQuotas quotas = new SessionQuotas();
    private final Set<String> toReview = ConcurrentHashMap.newKeySet();
    private final SessionCluster.@Nullable EndNotifier endNotifier;

    SessionTable(SessionContext context, SessionStore store, @Nullable SessionCluster cluster) {
        this.context = context;
        this.store = store;
        this.clients = new OriginStateTracker(context.node().local().identities(), context::now, this::onNewState);
        this.cluster = cluster;
        this.ends = cluster == null ? new SessionEndQueue(context) : cluster.ends();
        this.startedAt = context.now();
        this.endNotifier = cluster == null ? null : cluster.endNotifier();
    }

    /** Each host waits once, however often it claims a restart. Past the bound, its sessions end when next used. */
    private boolean awaitsReview(String host) {
        return toReview.size() < OriginStateTracker.MAX_HOSTS && toReview.add(host);
    }

    private void onNewState(String host) {
        if (awaitsReview(host)) {
            context.background().execute(() -> review(host));
        }
    }

    private void review(String host) {
        toReview.remove(host);
        try {
            store.ofClientBefore(host, clients.stateOf(host)).forEach(this::alive);
        } catch (SessionStoreException e) {
            if (awaitsReview(host)) {
                context.later(REVIEW_RETRY_INTERVAL, () -> review(host));
            }
        }
    }

    public boolean isShared() {
        return endNotifier != null;
    }

    public SessionContext context() {
        return context;
    }

    /** With the unfinished logins. */
    public int size() {
        return store.size();
    }

    public SessionSearch search() {
        return new SessionSearch(this);
    }

    /** Since when this node has been able to serve sessions without a break, or {@link StoredSession#NEVER}. */
    public long availableSince() {
        return cluster == null ? startedAt : cluster.availableSince();
    }

    /** Whether a login that doesn't say so may turn out stateless: not if the beans have only ever kept state. */
    public boolean mayBeStateless() {
        return decidedStateless || !decidedStateful;
    }

    /** Notes what a bean has made of a login that didn't ask to be stateless. */
    public void noteDecision(boolean stateless) {
        if (stateless && !decidedStateless) {
            decidedStateless = true;
        } else if (!stateless && !decidedStateful) {
            decidedStateful = true;
        }
    }

    /** Why no session can be saved now, or null. It doesn't block. */
    public @Nullable String whyUnavailable(boolean isNew) {
        if (!store.isAvailable()) {
            return STORE_UNAVAILABLE;
        }
        return isNew && ends.isFull() ? "Too many session ends are waiting for an @OnSessionEnd method" : null;
    }

    /** See {@link SessionStore#mayHave}. */
    public boolean mayHave(String id) {
        return store.mayHave(id);
    }

    /** Like {@link #get}, for a caller that goes on to change the session, and so can do with an old version. */
    public @Nullable StoredSession lastSeen(String id) {
        StoredSession seen = store.lastSeen(id);
        return seen == null || (seen.phase() == Phase.OPEN && alive(seen) != null) ? seen : get(id);
    }

    /** Changes a session that has just been read, for as long as its user is online. */
    public void update(StoredSession read, UnaryOperator<StoredSession> change) {
        StoredSession session = read;
        while (session != null && session.isAuthorized() && session.started() == read.started()) {
            StoredSession next = change.apply(session);
            if (next.equals(session) || store.replace(session.id(), session, next) != SessionStore.Outcome.CONFLICT) {
                return;
            }
            session = get(session.id());
        }
    }

    /** See {@link SessionCluster#writerOf}. */
    public String writerOf(String id) {
        return cluster == null ? "" : cluster.writerOf(id);
    }

    /** Sends a RAR or ASR, through another member if need be. */
    public CompletableFuture<Answer> sendToClient(String writer, Request request) {
        return cluster == null ? context.send(request) : cluster.send(request, writer);
    }

    public OriginStateTracker clients() {
        return clients;
    }

    public SessionEndQueue ends() {
        return ends;
    }

    public @Nullable StoredSession get(String id) {
        return alive(store.get(id));
    }

    public List<StoredSession> find(SessionQuery query) {
        while (true) {
            List<StoredSession> found = store.find(query);
            List<StoredSession> alive =
                    found.stream().filter(session -> alive(session) != null).toList();
            // Those that had expired are gone now, and others may take their places.
            if (alive.size() == found.size() || found.size() < query.limit()) {
                return alive;
            }
        }
    }

    /** A session is over the moment its time is, or its client restarts, however late the sweep comes. */
    @Nullable
    StoredSession alive(@Nullable StoredSession session) {
        if (session == null) {
            return null;
        }
        StoredSession.Ending ending = session.ending();
        if (ending != null && endNotifier != null) {
            if (session.due() > context.now()) {
                return session.phase() == Phase.ABORTED ? session : null;
            }
            endNotifier.forget(session, ending);
            return null;
        }
        boolean restarted =
                clients.hasRestartedSince(session.client()) && (endNotifier == null || clients.isNewerThan(session));
        if (!restarted && (session.isAuthorized() ? session.expiry().time() : session.due()) > context.now()) {
            return session;
        }
        remove(
                session,
                restarted ? SessionEnd.Cause.CLIENT_RESTARTED : session.expiry().cause(),
                null);
        return null;
    }

    public boolean replace(StoredSession expected, @Nullable StoredSession next) {
        boolean done = store.replace(expected.id(), expected, next) == SessionStore.Outcome.DONE;
        if (done && next == null) {
            quotas.remove(expected.id());
        }
        return done;
    }

    /**
     * Adds, changes or removes a session that {@link #get} has just read, unless it has changed since. Null is none.
     */
    public SessionStore.Outcome compareAndSet(
            String id, @Nullable StoredSession expected, @Nullable StoredSession next) {
        if (next != null) {
            clients.noteSessionOf(next.host());
        }
        SessionStore.Outcome outcome = store.replace(id, expected, next);
        if (outcome == SessionStore.Outcome.CONFLICT && expected == null && endNotifier != null) {
            StoredSession remains = store.get(id);
            if (remains != null && remains.ending() != null && alive(remains) == null) {
                endNotifier.beforeReplacing(remains);
                outcome = store.replace(id, remains, next);
            }
        }
        StoredSession holds = outcome == SessionStore.Outcome.DONE ? next : expected;
        if (holds == null || !holds.isAuthorized()) {
            quotas.remove(id);
        }
        return outcome;
    }

    /** Counts a session that is about to be saved against its source's limit. False if that is reached. */
    public boolean reserve(RequestSource source, String id) {
        int limit = source.policy().limits().sessions();
        if (limit == 0 || quotas.tryAdd(source.shareKey(), limit, id)) {
            return true;
        }
        if (cluster != null) {
            // Another member may have ended some.
            quotas.nextToCheck(source.shareKey(), QUOTA_CHECKS).stream()
                    .filter(other -> get(other) == null)
                    .forEach(quotas::remove);
        }
        return quotas.tryAdd(source.shareKey(), limit, id);
    }

    /** Of two logins at once the later counts, but none brings back a session that has ended or is being aborted. */
    public SessionStore.Outcome save(@Nullable StoredSession before, StoredSession next) {
        clients.noteSessionOf(next.client().host());
        SessionStore.Outcome outcome = SessionStore.Outcome.FULL;
        try {
            outcome = saveOverConflicts(before, next);
            return outcome;
        } finally {
            if (before == null && outcome == SessionStore.Outcome.FULL) {
                quotas.remove(next.id());
            }
        }
    }

    private SessionStore.Outcome saveOverConflicts(@Nullable StoredSession before, StoredSession next) {
        SessionStore.Outcome outcome = store.replace(next.id(), before, next);
        while (outcome == SessionStore.Outcome.CONFLICT) {
            StoredSession current = get(next.id());
            boolean wasAuthorized = before != null && before.isAuthorized();
            if (current == null ? wasAuthorized : !mayReplace(current, next)) {
                return outcome;
            }
            StoredSession expected = current != null ? current : remainsOf(next.id());
            if (current == null && expected != null && endNotifier != null) {
                endNotifier.beforeReplacing(expected);
            }
            outcome = store.replace(next.id(), expected, next);
        }
        return outcome;
    }

    /** What a cluster still remembers of a session that has ended. */
    public @Nullable StoredSession remainsOf(String id) {
        StoredSession session = endNotifier == null ? null : store.get(id);
        return session != null && session.phase() == Phase.ENDED ? session : null;
    }

    private static boolean mayReplace(StoredSession current, StoredSession next) {
        return current.client().host().equals(next.client().host())
                && (current.phase() == Phase.LOGGING_IN
                        || (current.phase() == Phase.OPEN && next.phase() == Phase.OPEN));
    }

    /** Ends the session if it is there and meets the condition. */
    public void end(
            String id,
            Predicate<StoredSession> condition,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause) {
        end(get(id), condition, cause, terminationCause);
    }

    /** Likewise, for one that has just been read. */
    public void end(
            @Nullable StoredSession read,
            Predicate<StoredSession> condition,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause) {
        StoredSession session = read;
        while (session != null && condition.test(session) && !remove(session, cause, terminationCause)) {
            session = get(session.id());
        }
    }

    private boolean remove(StoredSession session, SessionEnd.Cause cause, @Nullable TerminationCause terminationCause) {
        StoredSession remains =
                endNotifier == null || session.phase() == Phase.LOGGING_IN ? null : endNotifier.remainsOf(session);
        return session.isAuthorized()
                ? close(
                        session,
                        remains,
                        session.phase() == Phase.ABORTING ? SessionEnd.Cause.ABORTED : cause,
                        terminationCause)
                : replace(session, remains);
    }

    /** Puts the remains in an authorized session's place, and tells the listeners. False if it has changed. */
    public boolean close(
            StoredSession session,
            @Nullable StoredSession remains,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause) {
        quotas.remove(session.id());
        if (endNotifier != null && remains != null) {
            return endNotifier.end(session, remains, cause, terminationCause);
        }
        boolean closed = replace(session, remains);
        if (closed) {
            publish(session, cause, terminationCause, false);
        }
        return closed;
    }

    /** Tells the listeners of a session whose login they have committed, and that could not be saved. */
    public void endUnsaved(StoredSession session, boolean mayBeStored) {
        SessionCluster.EndNotifier notifier = endNotifier;
        if (notifier == null || !mayBeStored) {
            ends.publish(
                    session,
                    SessionEnd.Cause.ABORTED,
                    null,
                    hasEndedRecently(session.id()),
                    SessionEndQueue.Receipt.NONE);
        } else {
            context.background().execute(() -> notifier.endUnsaved(session, SessionEnd.Cause.ABORTED));
        }
    }

    /** Tells the listeners of a session that is not in this process's store. */
    public void publish(
            StoredSession session,
            SessionEnd.Cause cause,
            @Nullable TerminationCause terminationCause,
            boolean mayBeRepeat) {
        recentEnds.add(session.id());
        ends.publish(session, cause, terminationCause, mayBeRepeat, SessionEndQueue.Receipt.NONE);
    }

    /** Only for sessions in this process. See {@link RecentEnds}. */
    public boolean hasEndedRecently(String id) {
        return recentEnds.contains(id);
    }
}
