package org.diameterjca.runtime.dispatch;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.diameterjca.api.OnPeerChange;
import org.diameterjca.api.OnSessionEnd;
import org.diameterjca.api.SessionEnd;
import org.diameterjca.api.status.PeerStatus;
import org.diameterjca.core.session.SessionEndEvent;
import org.diameterjca.core.session.SessionEndQueue;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.WorkQueue;
import org.diameterjca.runtime.NodeRuntime;
import org.jspecify.annotations.Nullable;

/** Dispatches one kind of event to one bean, from a queue of its own, so that a burst of events delays no request. */
final class EventDispatcher<T> {
    private static final Log LOG = new Log("connector");
    private static final int WORKERS_FOR_ENDS = 4;
    private static final int MAX_PEER_CHANGES = 100_000;
    /** After the first, every so many failures at one end are logged. */
    private static final int LOGGED_ATTEMPTS = 10;

    /** Where the events come from, and how the log names one. A listener has the name of its method. */
    private record Source<T>(
            BiConsumer<String, Consumer<T>> subscribe,
            BiConsumer<String, Consumer<T>> unsubscribe,
            Function<T, String> name) {}

    private record Call<T>(Method method, T event) {}

    private final Map<String, Consumer<T>> listeners = new LinkedHashMap<>();
    private final Source<T> source;
    private final WorkQueue<Call<T>> queue;

    private EventDispatcher(
            NodeRuntime runtime,
            Endpoint.Factory endpoints,
            List<Method> methods,
            Source<T> source,
            int workers,
            int capacity) {
        this.source = source;
        this.queue =
                new WorkQueue<>(runtime.threads(), workers, capacity, () -> new EventWorker(endpoints.newEndpoint()));
        methods.forEach(method -> listeners.put(
                endpoints.beanClass().getName() + "." + method.getName(), event -> offer(new Call<>(method, event))));
    }

    /** For the {@link OnSessionEnd} methods. The queue of ends bounds their number. */
    static EventDispatcher<SessionEndEvent> ofSessions(
            NodeRuntime runtime, Endpoint.Factory endpoints, int concurrency, List<String> problems) {
        SessionEndQueue ends = runtime.node().sessions().table().ends();
        return new EventDispatcher<>(
                runtime,
                endpoints,
                methodsOf(endpoints.beanClass(), OnSessionEnd.class, SessionEnd.class, problems),
                new Source<SessionEndEvent>(ends::subscribe, ends::unsubscribe, end -> "the end of " + end.session()),
                Math.min(WORKERS_FOR_ENDS, concurrency),
                Integer.MAX_VALUE);
    }

    /** For the {@link OnPeerChange} methods. One worker keeps the changes in order. */
    static EventDispatcher<PeerStatus> ofPeers(NodeRuntime runtime, Endpoint.Factory endpoints, List<String> problems) {
        List<Consumer<PeerStatus>> all = runtime.node().monitor().peerListeners();
        return new EventDispatcher<>(
                runtime,
                endpoints,
                methodsOf(endpoints.beanClass(), OnPeerChange.class, PeerStatus.class, problems),
                new Source<PeerStatus>(
                        (name, listener) -> all.add(listener),
                        (name, listener) -> all.remove(listener),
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
        return !listeners.isEmpty();
    }

    void start() {
        if (isWanted()) {
            queue.start();
            listeners.forEach(source.subscribe());
        }
    }

    private void offer(Call<T> call) {
        if (call.event() instanceof SessionEndEvent end) {
            end.hold();
        }
        if (!queue.offer(call)) {
            giveUp(call, "is too far behind");
        }
    }

    /** An end is delivered again, and any other event is lost. */
    private void giveUp(Call<T> call, String reason) {
        if (call.event() instanceof SessionEndEvent end) {
            end.finish(new SessionEndEvent.Failure("The bean " + reason, false));
        } else {
            LOG.warning(call.method() + " " + reason + ", and is not notified of "
                    + source.name().apply(call.event()));
        }
    }

    /** Ends that wait are kept for the next deployment. */
    void stop(Duration patience) {
        listeners.forEach(source.unsubscribe());
        queue.stop(patience).forEach(call -> giveUp(call, "has stopped"));
    }

    private final class EventWorker implements WorkQueue.Worker<Call<T>> {
        private final Endpoint endpoint;

        EventWorker(Endpoint endpoint) {
            this.endpoint = endpoint;
        }

        @Override
        public void process(Call<T> call) {
            Endpoint.Outcome outcome = new Endpoint.Outcome();
            Throwable failure = null;
            try {
                endpoint.call(call.method(), outcome, call.event());
            } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException | Error e) {
                failure = EndpointWorker.causeOf(e);
            }
            if (call.event() instanceof SessionEndEvent end) {
                finish(call, end, outcome, failure);
            } else if (failure != null) {
                LOG.warning(call.method() + " failed to handle " + source.name().apply(call.event()), failure);
            }
            if (failure != null) {
                endpoint.release();
            }
        }

        private void finish(Call<T> call, SessionEndEvent end, Endpoint.Outcome outcome, @Nullable Throwable failure) {
            if (failure == null && !outcome.isRolledBack()) {
                end.finish(null);
                return;
            }
            String reason = failure == null
                    ? "Its transaction was rolled back"
                    : EndpointWorker.firstCauseOf(failure).toString();
            end.finish(new SessionEndEvent.Failure(reason, outcome.reachedBean()));
            String line = call.method() + " failed to handle " + source.name().apply(call.event()) + ", in attempt "
                    + end.attempt() + ", and will be called again. " + reason;
            if (end.attempt() == 1 && failure != null) {
                LOG.warning(line, failure);
            } else if (end.attempt() % LOGGED_ATTEMPTS == 1) {
                LOG.warning(line);
            }
        }

        @Override
        public void close() {
            endpoint.release();
        }
    }
}
