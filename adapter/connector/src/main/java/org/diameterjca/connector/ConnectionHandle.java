package org.diameterjca.connector;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.diameterjca.api.Answer;
import org.diameterjca.api.ClientSession;
import org.diameterjca.api.DiameterConnection;
import org.diameterjca.api.Dictionary;
import org.diameterjca.api.NoRouteException;
import org.diameterjca.api.RecordStatus;
import org.diameterjca.api.Request;
import org.diameterjca.api.Session;
import org.diameterjca.api.status.NodeStatus;
import org.diameterjca.api.value.ReAuthRequestType;
import org.diameterjca.stack.peer.config.Timers;
import org.diameterjca.stack.support.Futures;
import org.jspecify.annotations.Nullable;

/** What a bean holds between {@code connect()} and {@code close()}. */
public final class ConnectionHandle implements DiameterConnection {
    private final AtomicReference<@Nullable PooledConnection> owner = new AtomicReference<>();

    ConnectionHandle() {}

    /** Returns the previous owner. */
    @Nullable
    PooledConnection moveTo(@Nullable PooledConnection newOwner) {
        return owner.getAndSet(newOwner);
    }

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
        return Futures.await(runtime().record(record));
    }

    @Override
    public CompletionStage<RecordStatus> recordAsync(Request record) {
        return async(runtime -> runtime.record(record));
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
        return runtime().sessions().server().find(sessionId);
    }

    @Override
    public List<Session> findSessions(String userName) {
        return runtime().sessions().server().ofUser(userName);
    }

    @Override
    public List<Session> searchSessions(String text, int limit) {
        return runtime().sessions().server().search(text, limit);
    }

    @Override
    public Answer abort(String sessionId) {
        return Futures.await(runtime().sessions().server().abort(sessionId));
    }

    @Override
    public Answer reauthorize(String sessionId, ReAuthRequestType type) {
        return Futures.await(runtime().sessions().server().reauthorize(sessionId, type));
    }

    @Override
    public NodeStatus status() {
        return runtime().node().status();
    }

    private <T> CompletionStage<T> async(Function<AdapterRuntime, CompletableFuture<T>> operation) {
        try {
            AdapterRuntime runtime = runtime();
            return runtime.callbacks().around(() -> operation.apply(runtime));
        } catch (NoRouteException stopped) {
            return CompletableFuture.failedFuture(stopped);
        }
    }

    private AdapterRuntime runtime() {
        PooledConnection connection = owner.get();
        if (connection == null) {
            throw new IllegalStateException("This DiameterConnection is closed");
        }
        return connection.adapter().runtime();
    }

    @Override
    public void close() {
        PooledConnection connection = moveTo(null);
        if (connection != null) {
            connection.onClosed(this);
        }
    }
}
