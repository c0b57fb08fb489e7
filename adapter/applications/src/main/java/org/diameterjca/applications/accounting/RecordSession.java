package org.diameterjca.applications.accounting;

import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.diameterjca.api.Answer;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.pipeline.Objection;
import org.diameterjca.core.session.SessionView;
import org.diameterjca.core.session.store.StoredSession;
import org.jspecify.annotations.Nullable;

/** A session as the handler of one of its records sees it. One thread has it at a time. */
final class RecordSession implements MutableSession {
    final StoredSession stored;
    private final SessionView view;
    private @Nullable Map<String, String> attributes;

    RecordSession(StoredSession stored) {
        this.stored = stored;
        this.view = SessionView.of(stored);
    }

    @Override
    public String id() {
        return view.id();
    }

    @Override
    public long applicationId() {
        return view.applicationId();
    }

    @Override
    public Optional<String> userName() {
        return view.userName();
    }

    @Override
    public String clientHost() {
        return view.clientHost();
    }

    @Override
    public String clientRealm() {
        return view.clientRealm();
    }

    @Override
    public Instant started() {
        return view.started();
    }

    @Override
    public Optional<Instant> expiry() {
        return view.expiry();
    }

    @Override
    public boolean isAuthorized() {
        return view.isAuthorized();
    }

    @Override
    public int round() {
        return 0;
    }

    @Override
    public Map<String, String> attributes() {
        if (attributes == null) {
            attributes = new HashMap<>(stored.attributes());
        }
        return attributes;
    }

    @Override
    public void discardChanges() {
        attributes = null;
    }

    /** A client would drop a record for 5012, so it gets the result that makes it keep the record. */
    @Override
    public @Nullable Objection objectionTo(Answer answer) {
        Objection objection = attributes == null || !answer.isSuccess() ? null : MutableSession.objectionTo(attributes);
        return objection == null ? null : new Objection(ResultCode.OUT_OF_SPACE, objection.text(), objection.fault());
    }

    /** Only what the handler has changed is applied, since a login may have changed other attributes meanwhile. */
    StoredSession applyTo(StoredSession current) {
        Map<String, String> changed = attributes;
        if (changed == null) {
            return current;
        }
        Map<String, String> next = new HashMap<>(current.attributes());
        stored.attributes().keySet().stream()
                .filter(name -> !changed.containsKey(name))
                .forEach(next::remove);
        changed.forEach((name, value) -> {
            if (!value.equals(stored.attributes().get(name))) {
                next.put(name, value);
            }
        });
        return current.withAttributes(Map.copyOf(next));
    }

    @Override
    public String toString() {
        return view.toString();
    }
}
