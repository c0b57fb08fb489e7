package org.diameterjca.core.session.shared;

import java.util.List;
import org.diameterjca.core.cluster.ValueFormat;
import org.diameterjca.core.session.store.SessionSummary;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Ending;
import org.jspecify.annotations.Nullable;

/**
 * A session in a member's index.
 *
 * @param value the store's value, if this member has written it. That spares a read before the next write.
 */
record IndexedSession(
        String id,
        String user,
        String host,
        long stateId,
        long started,
        long due,
        Kind kind,
        String writer,
        long version,
        @Nullable String value)
        implements SessionSummary {
    enum Kind {
        LOGGING_IN,
        OPEN,
        ENDED,
        /** Ended, and any member that has a listener may deliver that. */
        HANDED_OVER,
        /** Not in the store, as far as is known. */
        ABSENT
    }

    static IndexedSession of(SessionEntry entry, @Nullable String value) {
        StoredSession session = entry.session();
        return new IndexedSession(
                session.id(),
                session.user(),
                session.host(),
                session.client().stateId(),
                session.started(),
                session.due(),
                kindOf(session),
                entry.writer(),
                entry.version(),
                value);
    }

    static IndexedSession absent(String id, String writer, long version, long due) {
        return new IndexedSession(id, "", "", 0, 0, due, Kind.ABSENT, writer, version, null);
    }

    static Kind kindOf(@Nullable StoredSession session) {
        if (session == null) {
            return Kind.ABSENT;
        }
        Ending ending = session.ending();
        if (ending != null) {
            return SessionEndNotifier.isHandedOver(ending) ? Kind.HANDED_OVER : Kind.ENDED;
        }
        return session.isAuthorized() ? Kind.OPEN : Kind.LOGGING_IN;
    }

    static IndexedSession read(ValueFormat fields, String writer) {
        return new IndexedSession(
                fields.text(),
                fields.text(),
                fields.text(),
                fields.number(),
                fields.number(),
                fields.number(),
                Kind.valueOf(fields.text()),
                writer,
                fields.number(),
                null);
    }

    List<Object> fields() {
        return List.of(id, user, host, stateId, started, due, kind, version);
    }

    @Override
    public boolean isAuthorized() {
        return kind == Kind.OPEN;
    }
}
