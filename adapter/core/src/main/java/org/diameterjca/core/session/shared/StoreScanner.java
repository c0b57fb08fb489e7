package org.diameterjca.core.session.shared;

import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.diameterjca.api.SessionStoreException;
import org.diameterjca.core.cluster.FailureDetector;
import org.diameterjca.core.cluster.KeyValueStore;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/**
 * Reads the whole store to fill or mend this member's index: at its start, and whenever a member joins, departs or
 * wakes from a pause. It also removes what departed members and format 1 have left. One thread at a time runs it.
 */
final class StoreScanner {
    private static final Log LOG = new Log("cluster");
    private static final Pattern INDEX_OF_FORMAT_1 = Pattern.compile("(user|client|due)/.*|swept");
    private static final Pattern OF_A_MEMBER = Pattern.compile("(?:journal|mail)/([^/]+).*");
    private static final int PAGES_AT_ONCE = 50;
    /** A grid's scan can miss entries while they move between members, so each is repeated after this long. */
    private static final long REPEAT_MILLIS = 30_000;

    private final KeyValueStore store;
    private final FailureDetector members;
    private final MemberIndex index;
    private final ChangeJournal journal;
    private final SharedSessionStore sessions;
    private @Nullable Supplier<Map<String, String>> pages;
    /** The indexed sessions that the running scan has not met yet. */
    private Map<String, IndexedSession> unseen = Map.of();

    private long scanningView;
    private long repeatAt = StoredSession.NEVER;
    private volatile long scannedView;

    StoreScanner(
            KeyValueStore store,
            FailureDetector members,
            MemberIndex index,
            ChangeJournal journal,
            SharedSessionStore sessions) {
        this.store = store;
        this.members = members;
        this.index = index;
        this.journal = journal;
        this.sessions = sessions;
    }

    long scannedView() {
        return scannedView;
    }

    /** Begins a scan if one is needed, and reads some pages. Returns whether a scan is unfinished. */
    boolean step() {
        try {
            Supplier<Map<String, String>> current = pages != null ? pages : beginIfNeeded();
            pages = null;
            for (int i = 0; current != null && i < PAGES_AT_ONCE; i++) {
                Map<String, String> page = current.get();
                if (page.isEmpty()) {
                    finish();
                    return false;
                }
                page.forEach(this::visit);
            }
            pages = current;
            return current != null;
        } catch (SessionStoreException e) {
            LOG.debug("The scan of the store will begin again. " + e.getMessage());
            repeatAt = 0;
            return false;
        }
    }

    private @Nullable Supplier<Map<String, String>> beginIfNeeded() {
        long view = members.view();
        journal.follow();
        boolean changed = view != scannedView;
        if (members.sweepers().isEmpty() || !(journal.takeMissedChanges() || changed || members.now() >= repeatAt)) {
            return null;
        }
        repeatAt = changed ? members.now() + REPEAT_MILLIS : StoredSession.NEVER;
        scanningView = view;
        unseen = index.all().stream().collect(Collectors.toMap(IndexedSession::id, indexed -> indexed));
        return store.scan();
    }

    private void visit(String key, String value) {
        if (key.startsWith(SessionEntry.PREFIX)) {
            visitSession(key, value);
            return;
        }
        Matcher owned = OF_A_MEMBER.matcher(key);
        if (INDEX_OF_FORMAT_1.matcher(key).matches() || (owned.matches() && members.hasDeparted(owned.group(1)))) {
            store.put(key, null);
        }
    }

    private void visitSession(String key, String value) {
        String id;
        try {
            id = SessionEntry.parse(key, value).session().id();
        } catch (SessionStoreException unreadable) {
            LOG.warning("Skipped a stored session that can't be read. " + unreadable.getMessage());
            return;
        }
        sessions.reconcile(id, unseen.remove(id), value);
    }

    private void finish() {
        for (IndexedSession indexed : unseen.values()) {
            if (indexed.equals(index.get(indexed.id()))) {
                sessions.reconcile(indexed.id(), indexed, store.get(SessionEntry.keyOf(indexed.id())));
            }
        }
        unseen = Map.of();
        scannedView = scanningView;
        sessions.markLoaded();
    }
}
