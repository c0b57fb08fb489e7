package org.diameterjca.runtime.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.diameterjca.api.ActionResult;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avp;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.SessionPage;
import org.diameterjca.api.TypedRequest;
import org.diameterjca.api.creditcontrol.CreditControlClient;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.applications.creditcontrol.CreditControlMachine;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.support.Futures;
import org.diameterjca.runtime.NodeRuntime;

/** A {@link DiameterConnection} but for its life cycle, which is the host's. Any thread may use it. */
public abstract class AbstractConnection implements DiameterConnection {
    /** Throws an {@link IllegalStateException} if closed, and a {@link NoRouteException} if the node has stopped. */
    protected abstract NodeRuntime runtime();

    @Override
    public Answer send(Request request) {
        return send(request, runtime().config().get(Timers.REQUEST_TIMEOUT));
    }

    @Override
    public Answer send(Request request, Duration timeout) {
        return runtime().node().sendAndWait(request, timeout);
    }

    @Override
    public CompletionStage<Answer> sendAsync(Request request) {
        return async(runtime -> runtime.node().send(request, runtime.config().get(Timers.REQUEST_TIMEOUT)));
    }

    @Override
    public CompletionStage<Answer> sendAsync(Request request, Duration timeout) {
        return async(runtime -> runtime.node().send(request, timeout));
    }

    @Override
    public RecordStatus record(Request record) {
        return Futures.await(runtime().accountingClient().record(record));
    }

    @Override
    public CompletionStage<RecordStatus> recordAsync(Request record) {
        return async(runtime -> runtime.accountingClient().record(record));
    }

    @Override
    public Dictionary dictionary() {
        return runtime().node().config().dictionary();
    }

    @Override
    public ClientSession newSession(ClientSession.Listener listener) {
        return new SessionHandle(runtime(), listener);
    }

    @Override
    public Optional<Session> findSession(String sessionId) {
        return runtime().authSessions().server().find(sessionId);
    }

    @Override
    public List<Session> findSessions(String userName) {
        return runtime().authSessions().server().ofUser(userName);
    }

    @Override
    public List<Session> searchSessions(String text, int limit) {
        return runtime().authSessions().server().search(text, limit);
    }

    @Override
    public Answer abort(String sessionId) {
        return Futures.await(runtime().authSessions().server().actions().abort(sessionId));
    }

    @Override
    public Answer reauthorize(String sessionId, ReAuthRequestType type) {
        return Futures.await(runtime().authSessions().server().actions().reauthorize(sessionId, type));
    }

    @Override
    public SessionPage findSessions(String userName, String cursor, int limit) {
        return runtime().authSessions().server().page(userName, cursor, limit);
    }

    @Override
    public ActionResult disconnect(String sessionId) {
        return Futures.await(runtime().authSessions().server().actions().disconnect(sessionId));
    }

    @Override
    public ActionResult change(String sessionId, Avp... attributes) {
        return Futures.await(runtime().authSessions().server().actions().change(sessionId, List.of(attributes)));
    }

    @Override
    public boolean forget(String sessionId) {
        return runtime().authSessions().server().actions().forget(sessionId);
    }

    @Override
    public <A extends Answer> A sendInSession(String sessionId, TypedRequest<A> request) {
        return request.typedAnswer(
                Futures.await(runtime().authSessions().server().actions().send(sessionId, request)));
    }

    @Override
    public <T> T client(Class<T> kind) {
        if (kind != CreditControlClient.class) {
            throw new IllegalArgumentException("There is no client of the class " + kind.getName());
        }
        NodeRuntime runtime = runtime();
        return kind.cast(runtime.node()
                .sessions()
                .machine(CreditControlMachine.class)
                .orElseThrow()
                .clients()
                .client(runtime.callbacks().forCaller()));
    }

    @Override
    public NodeStatus status() {
        return runtime().node().status();
    }

    private <T> CompletionStage<T> async(Function<NodeRuntime, CompletableFuture<T>> operation) {
        try {
            NodeRuntime runtime = runtime();
            return runtime.callbacks().around(() -> operation.apply(runtime));
        } catch (NoRouteException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
    }
}
