package org.diameterjca.applications.declared;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionRole;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.pipeline.Objection;
import org.diameterjca.core.session.SessionTable;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.ClientIncarnation;
import org.diameterjca.core.session.store.StoredSession;
import org.diameterjca.core.session.store.StoredSession.Expiry;
import org.diameterjca.core.session.store.StoredSession.Phase;
import org.jspecify.annotations.Nullable;

/** A session as the handler of a generated command sees it, during one request. One thread has it at a time. */
public class HandlerSession implements MutableSession {
    private final SessionTable table;
    private final InboundTransaction transaction;
    private final StoredSession before;
    private final SessionRole role;
    private @Nullable Map<String, String> attributes;
    private boolean committed;

    /** For a request that begins a session or stands alone, {@code before} is {@link #begunBy} it. */
    public HandlerSession(SessionTable table, InboundTransaction transaction, StoredSession before, SessionRole role) {
        this.table = table;
        this.transaction = transaction;
        this.before = before;
        this.role = role;
    }

    /** The session that this request would begin. It is not authorized. */
    public static StoredSession begunBy(Request request, ClientIncarnation client, long now) {
        return new StoredSession(
                request.find(Avps.SESSION_ID).orElse(""),
                (int) request.applicationId(),
                client,
                request.find(Avps.USER_NAME).orElse(""),
                now,
                Phase.LOGGING_IN,
                Expiry.NONE,
                StoredSession.NEVER,
                null,
                null,
                Map.of());
    }

    /** Whether the session is this client's, in this request's application. */
    public static boolean belongsTo(StoredSession session, Request request, ClientIncarnation client) {
        return session.host().equals(client.host()) && session.applicationId() == (int) request.applicationId();
    }

    /** False, with the request answered, if it can't be given a stored session. */
    public static boolean admits(SessionTable table, InboundTransaction transaction, StoredSession begun) {
        String obstacle = table.whyUnavailable(true);
        if (begun.id().length() > MAX_NAME_CHARACTERS || begun.user().length() > MAX_NAME_CHARACTERS) {
            transaction.refuse(
                    ResultCode.RESOURCES_EXCEEDED,
                    "Session-Id or User-Name is over the limit of " + MAX_NAME_CHARACTERS + " characters");
        } else if (obstacle != null) {
            transaction.refuse(ResultCode.TOO_BUSY, obstacle);
        }
        return !transaction.isAnswered();
    }

    public static void refuseUnknown(InboundTransaction transaction) {
        transaction.refuse(ResultCode.UNKNOWN_SESSION_ID, "No open session has this Session-Id and Origin-Host");
    }

    public final SessionTable table() {
        return table;
    }

    public final InboundTransaction transaction() {
        return transaction;
    }

    public final StoredSession before() {
        return before;
    }

    public final SessionRole role() {
        return role;
    }

    /** Whether the handler's work stands. */
    public final boolean isCommitted() {
        return committed;
    }

    /** That version of the session, with the handler's changes to the attributes if they can be stored. */
    public final StoredSession withChanges(StoredSession current) {
        if (attributes == null || MutableSession.objectionTo(attributes) != null) {
            return current;
        }
        Map<String, String> all = new HashMap<>(attributes);
        current.attributes().forEach((name, value) -> {
            if (SessionView.isHidden(name)) {
                all.put(name, value);
            }
        });
        return current.withAttributes(Map.copyOf(all));
    }

    @Override
    public final void onCommitted(@Nullable Answer answer) {
        committed = true;
    }

    @Override
    public final @Nullable Objection objectionTo(Answer answer) {
        return attributes == null ? null : MutableSession.objectionTo(attributes);
    }

    @Override
    public final void discardChanges() {
        attributes = null;
    }

    @Override
    public final Map<String, String> attributes() {
        if (attributes == null) {
            attributes = new HashMap<>(SessionView.of(before).attributes());
        }
        return attributes;
    }

    @Override
    public final String id() {
        return before.id();
    }

    @Override
    public final long applicationId() {
        return transaction.request().applicationId();
    }

    @Override
    public final Optional<String> userName() {
        return SessionView.of(before).userName();
    }

    @Override
    public final String clientHost() {
        return before.host();
    }

    @Override
    public final String clientRealm() {
        return before.client().realm();
    }

    @Override
    public final Instant started() {
        return Instant.ofEpochMilli(before.started());
    }

    @Override
    public final Optional<Instant> expiry() {
        return SessionView.of(before).expiry();
    }

    @Override
    public final boolean isAuthorized() {
        return before.isAuthorized();
    }

    @Override
    public final int round() {
        return 0;
    }

    /** Without the attributes, which may hold secrets. */
    @Override
    public final String toString() {
        return "Session " + id();
    }
}
