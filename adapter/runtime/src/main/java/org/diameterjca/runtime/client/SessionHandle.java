package org.diameterjca.runtime.client;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.api.value.TerminationCause;
import org.diameterjca.applications.auth.ClientSessionStateMachine;
import org.diameterjca.core.support.Futures;
import org.diameterjca.runtime.CallbackExecutor;
import org.diameterjca.runtime.NodeRuntime;

/** A client session as its application holds it. */
public final class SessionHandle implements ClientSession {
    private final CallbackExecutor callbacks;
    private final ClientSessionStateMachine machine;

    SessionHandle(NodeRuntime runtime, Listener listener) {
        this.callbacks = runtime.callbacks();
        this.machine = runtime.authSessions()
                .client()
                .create(runtime.accountingClient(), new ListenerAdapter(listener), callbacks.forCaller());
    }

    @Override
    public String id() {
        return machine.id();
    }

    @Override
    public boolean isOpen() {
        return machine.isOpen();
    }

    @Override
    public <A extends Answer> A login(TypedRequest<A> request) {
        return request.typedAnswer(Futures.await(machine.login(request)));
    }

    @Override
    public <A extends Answer> CompletionStage<A> loginAsync(TypedRequest<A> request) {
        return callbacks.around(() -> machine.login(request).thenApply(request::typedAnswer));
    }

    @Override
    public RecordStatus record(Request record) {
        return Futures.await(machine.record(record));
    }

    @Override
    public CompletionStage<RecordStatus> recordAsync(Request record) {
        return callbacks.around(() -> machine.record(record));
    }

    @Override
    public CompletionStage<SessionEnd.Cause> end(TerminationCause cause) {
        return callbacks.offLoop(machine.end(SessionEnd.Cause.TERMINATED, cause));
    }

    @Override
    public String toString() {
        return "Session " + id();
    }

    private final class ListenerAdapter implements ClientSessionStateMachine.Events {
        private final Listener listener;

        ListenerAdapter(Listener listener) {
            this.listener = Objects.requireNonNull(listener);
        }

        @Override
        public void onEnd(SessionEnd.Cause cause) {
            listener.onEnd(SessionHandle.this, cause);
        }

        @Override
        public boolean onAbort(Request request) {
            return listener.onAbort(SessionHandle.this, request);
        }

        @Override
        public boolean onReAuth(Request request) {
            return listener.onReAuth(SessionHandle.this, request);
        }

        @Override
        public boolean onLoginDue(ReAuthRequestType type) {
            return listener.onLoginDue(SessionHandle.this, type);
        }

        @Override
        public List<Avp> onInterimDue() {
            return listener.onInterimDue(SessionHandle.this);
        }
    }
}
