package org.diameterjca.runtime.dispatch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.delivery.DeliveryLimits;
import org.diameterjca.core.delivery.DeliveryQueue;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.HandlerBinding;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;
import org.diameterjca.runtime.NodeRuntime;

/** One deployed bean: its bindings, its queue and its workers. */
public final class HandlerDeployment {
    static final String STOPPING = "The application is stopping";

    private static final Log LOG = new Log("connector");

    private final NodeRuntime runtime;

    private final DeliveryQueue<HandlerMethod> queue;
    private final DeferredAnswers deferred;
    private final List<HandlerBinding> bindings = new ArrayList<>();

    private final List<EventDispatcher<?>> dispatchers;
    private volatile Runnable hideQueue = () -> {};
    private volatile boolean stopping;

    private HandlerDeployment(NodeRuntime runtime, Endpoint.Factory endpoints, HandlerSelection selection) {
        this.runtime = runtime;
        this.deferred = new DeferredAnswers(selection.queueSize());
        DeliveryLimits limits = new DeliveryLimits(
                selection.concurrency(),
                selection.queueSize(),
                selection.batchSize(),
                runtime.config().get(DeliveryLimits.MAX_QUEUE_DELAY));
        this.queue = runtime.node().newDeliveryQueue(runtime.threads(), limits, () -> worker(endpoints));
        Class<?> bean = endpoints.beanClass();
        List<String> problems = new ArrayList<>();
        this.dispatchers = List.of(
                EventDispatcher.ofSessions(runtime, endpoints, selection.concurrency(), problems),
                EventDispatcher.ofPeers(runtime, endpoints, problems));
        select(bean, selection, problems);
        if (problems.isEmpty() && bindings.isEmpty() && dispatchers.stream().noneMatch(EventDispatcher::isWanted)) {
            problems.add(bean.getName() + " has no method with @OnRequest");
        }
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(String.join("; ", problems));
        }
    }

    /** Throws an {@link IllegalArgumentException} that names all that is wrong with the bean. */
    public static HandlerDeployment start(NodeRuntime runtime, Endpoint.Factory endpoints, HandlerSelection selection) {
        HandlerDeployment deployment = new HandlerDeployment(runtime, endpoints, selection);
        try {
            deployment.dispatchers.forEach(EventDispatcher::start);
            runtime.node().handlers().bind(deployment.bindings);
            deployment.queue.start();
            deployment.hideQueue = runtime.node()
                    .monitor()
                    .showQueue(endpoints.beanClass().getName(), deployment.queue::size, selection.queueSize());
        } catch (IllegalArgumentException | RejectedExecutionException e) {
            deployment.stop();
            throw e;
        }
        LOG.info("Requests go to "
                + deployment.bindings.stream()
                        .map(HandlerBinding::name)
                        .distinct()
                        .toList());
        return deployment;
    }

    private EndpointWorker worker(Endpoint.Factory endpoints) {
        return new EndpointWorker(endpoints.newEndpoint(), runtime, queue, deferred, () -> stopping);
    }

    private void select(Class<?> bean, HandlerSelection selection, List<String> problems) {
        for (HandlerMethod handler :
                HandlerMethod.allOf(bean, runtime.node().local().rules(), problems)) {
            try {
                bindings.addAll(handler.bindings(selection, admissionOf(handler)));
            } catch (IllegalArgumentException e) {
                problems.add(handler + " " + e.getMessage());
            }
        }
        if (problems.isEmpty()) {
            selection.commands().stream()
                    .filter(code -> bindings.stream().noneMatch(binding -> binding.commandCode() == code))
                    .forEach(code ->
                            problems.add(bean.getName() + " selects command " + code + " but has no method for it"));
        }
    }

    private Consumer<InboundTransaction> admissionOf(HandlerMethod handler) {
        Consumer<InboundTransaction> queueing =
                queue.admission(handler, handler.takesBatches(), !handler.changesSession());
        return transaction -> {
            if (stopping) {
                refuse(transaction);
            } else if (deferred.isFull()) {
                queue.refuse(transaction);
            } else {
                queueing.accept(transaction);
            }
        };
    }

    private static void refuse(InboundTransaction transaction) {
        transaction.refuse(ResultCode.TOO_BUSY, STOPPING);
    }

    /**
     * Takes no more requests, and gives those that the bean has {@code shutdownTimeout} to finish. Queued ones are
     * refused at once: behind a slow call, they would time out at their client before they could fail over.
     */
    public void stop() {
        stopping = true;
        runtime.node().handlers().unbind(bindings);
        Duration patience = runtime.config().get(Timers.SHUTDOWN_TIMEOUT);
        long start = System.nanoTime();
        queue.close().forEach(HandlerDeployment::refuse);
        queue.awaitWorkers(patience);
        deferred.awaitAll(patience.minusNanos(System.nanoTime() - start));
        dispatchers.forEach(kind -> kind.stop(patience));
        hideQueue.run();
    }
}
