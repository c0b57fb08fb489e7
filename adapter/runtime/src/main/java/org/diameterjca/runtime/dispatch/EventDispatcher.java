package org.diameterjca.runtime.dispatch;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diameterjca.api.OnPeerChange;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.applications.auth.ServerSessions;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.store.SessionSettings;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.WorkQueue;
import org.diameterjca.runtime.NodeRuntime;

/** Dispatches one kind of event to one bean, from a queue of its own, so that a burst of events delays no request. */
final class EventDispatcher<T> implements Consumer<T> {

    private static final Log LOG = new Log("connector");
    private static final int WORKERS_FOR_ENDS = 4;
    private static final int MAX_PEER_CHANGES = 100_000;

    /** Where the events come from, and how the log names one. */
    private record Source<T>(
            Consumer<Consumer<T>> subscribe, Consumer<Consumer<T>> unsubscribe, Function<T, String> name) {}

    private final List<Method> methods;
    private final Source<T> source;
    private final WorkQueue<T> queue;
    private volatile boolean stopping;

    private EventDispatcher(
            NodeRuntime runtime,
            Endpoint.Factory endpoints,
            List<Method> methods,
            Source<T> source,
            int workers,
            int capacity) {
        this.methods = methods;
        this.source = source;
        this.queue =
                new WorkQueue<>(runtime.threads(), workers, capacity, () -> new EventWorker(endpoints.newEndpoint()));
    }

    /** For the {@link OnSessionEnd} methods. */
    static EventDispatcher<SessionEnd> ofSessions(
            NodeRuntime runtime, Endpoint.Factory endpoints, int concurrency, List<String> problems) {
        ServerSessions sessions = runtime.authSessions().server();
        return new EventDispatcher<>(
                runtime,
                endpoints,
                methodsOf(endpoints.beanClass(), OnSessionEnd.class, SessionEnd.class, problems),
                new Source<SessionEnd>(
                        sessions::addListener, sessions::removeListener, end -> "the end of " + end.session()),
                Math.min(WORKERS_FOR_ENDS, concurrency),
                runtime.node().config().get(SessionSettings.MAX_SESSIONS));
    }

    /** For the {@link OnPeerChange} methods. One worker keeps the changes in order. */
    static EventDispatcher<PeerStatus> ofPeers(NodeRuntime runtime, Endpoint.Factory endpoints, List<String> problems) {
        List<Consumer<PeerStatus>> listeners = runtime.node().monitor().peerListeners();
        return new EventDispatcher<>(
                runtime,
                endpoints,
                methodsOf(endpoints.beanClass(), OnPeerChange.class, PeerStatus.class, problems),
                new Source<PeerStatus>(
                        listeners::add,
                        listeners::remove,
                        peer -> "the change of " + peer.host() + " to " + peer.state()),
                1,
                MAX_PEER_CHANGES);
    }

    static List<Method> methodsOf(
            Class<?> bean, Class<? extends Annotation> mark, Class<?> event, List<String> problems) {
        return BeanMethods.annotated(bean, mark, problems, (method, name) -> {
            if (method.getReturnType() != void.class
                    || !List.of(method.getParameterTypes()).equals(List.of(event))) {
                throw new IllegalArgumentException("must be void, and have one parameter: a " + event.getSimpleName());
            }
            return method;
        });
    }

    boolean isWanted() {
        return !methods.isEmpty();
    }

    void start() {
        if (isWanted()) {
            queue.start();
            source.subscribe().accept(this);
        }
    }

    @Override
    public void accept(T event) {
        if (event instanceof SessionEndEvent end) {
            end.hold();
        }
        if (!queue.offer(event)) {
            release(event, false);
            LOG.warning(
                    methods + " is too far behind to be told " + source.name().apply(event));
        }
    }

    /** A cluster tells the end of a session again if no bean has heard of it. */
    private void release(T event, boolean delivered) {
        if (event instanceof SessionEndEvent end) {
            end.release(delivered);
        }
    }

    void stop(Duration patience) {
        stopping = true;
        source.unsubscribe().accept(this);
        List<T> undelivered = queue.stop(patience);
        undelivered.forEach(event -> release(event, false));
        if (!undelivered.isEmpty()) {
            LOG.warning(methods + " stopped before it was told of " + undelivered.size() + " events");
        }
    }

    private final class EventWorker implements WorkQueue.Worker<T> {
        private final Endpoint endpoint;

        EventWorker(Endpoint endpoint) {
            this.endpoint = endpoint;
        }

        @Override
        public void process(T event) {
            boolean delivered = true;
            try {
                delivered = deliver(event);
            } finally {
                release(event, delivered);
            }
        }

        /** A method that throws has been told, unless it was the server that refused the call. */
        private boolean deliver(T event) {
            boolean delivered = true;
            for (Method method : methods) {
                try {
                    endpoint.call(method, new Endpoint.Outcome(), event);
                } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException e) {
                    LOG.warning(method + " failed at " + source.name().apply(event), e);
                    endpoint.release();
                    delivered &= !stopping && !(e instanceof Endpoint.HostException host && host.hadNoInstance());
                }
            }
            return delivered;
        }

        @Override
        public void close() {
            endpoint.release();
        }
    }
}
