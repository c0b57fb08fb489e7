package org.diameterjca.connector;

import jakarta.resource.ResourceException;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.stack.overload.Intake;
import org.diameterjca.stack.routing.Binding;
import org.diameterjca.stack.support.Log;
import org.diameterjca.stack.support.WorkQueue;

/** One deployed message-driven bean: its bindings, its queue and its workers. */
final class Activation {
    static final String STOPPING = "The application is stopping";

    private static final Log LOG = new Log("connector");

    private final Running running;

    private final WorkQueue<Delivery> queue;
    private final Intake<Delivery> intake;
    private final DeferredAnswers deferred;
    private final List<Binding> bindings = new ArrayList<>();

    private final List<Notices<?>> notices;
    private volatile boolean stopping;

    private Activation(Running running, MessageEndpointFactory endpoints, Selection selection)
            throws ResourceException {
        this.running = running;
        this.deferred = new DeferredAnswers(selection.queueSize());
        this.queue = new WorkQueue<>(
                running.threads(), selection.concurrency(), selection.queueSize(), () -> worker(endpoints));
        this.intake = running.node().intake(queue, Delivery::incoming);
        Class<?> bean = endpoints.getEndpointClass();
        List<String> problems = new ArrayList<>();
        this.notices = List.of(
                Notices.ofSessions(running, endpoints, selection.concurrency(), problems),
                Notices.ofPeers(running, endpoints, problems));
        select(bean, selection, problems);
        if (problems.isEmpty() && bindings.isEmpty() && notices.stream().noneMatch(Notices::isWanted)) {
            problems.add(bean.getName() + " has no method with @OnRequest");
        }
        if (!problems.isEmpty()) {
            throw new ResourceException(String.join("; ", problems));
        }
    }

    static Activation start(Running running, MessageEndpointFactory endpoints, Selection selection)
            throws ResourceException {
        Activation activation = new Activation(running, endpoints, selection);
        try {
            activation.notices.forEach(Notices::start);
            running.node().bind(activation.bindings);
            activation.queue.start();
            running.node().watch().showQueue(endpoints.getEndpointClass().getName(), activation.queue);
        } catch (IllegalArgumentException | RejectedExecutionException e) {
            activation.stop();
            throw new ResourceException(e.getMessage(), e);
        }
        LOG.info("Requests go to "
                + activation.bindings.stream().map(Binding::name).distinct().toList());
        return activation;
    }

    private EndpointWorker worker(MessageEndpointFactory endpoints) {
        return new EndpointWorker(new Endpoint(endpoints, running.context()), running, deferred, () -> stopping);
    }

    private void select(Class<?> bean, Selection selection, List<String> problems) {
        for (HandlerMethod handler : HandlerMethod.allOf(bean, problems)) {
            try {
                bindings.addAll(handler.bindings(selection, incoming -> enqueue(new Delivery(incoming, handler))));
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

    private void enqueue(Delivery delivery) {
        if (stopping) {
            refuse(delivery);
        } else if (deferred.isFull()) {
            intake.refuse(delivery);
        } else {
            intake.offer(delivery);
        }
    }

    private static void refuse(Delivery delivery) {
        delivery.incoming().refuse(ResultCode.TOO_BUSY, STOPPING);
    }

    /**
     * Takes no more requests, and gives those that the bean has {@code shutdownTimeout} to finish. Queued ones are
     * refused at once: behind a slow call, they would time out at their client before they could fail over.
     */
    void stop() {
        stopping = true;
        running.node().unbind(bindings);
        Duration patience = running.timers().shutdown();
        long start = System.nanoTime();
        queue.drain().forEach(Activation::refuse);
        queue.stop(patience).forEach(Activation::refuse);
        deferred.awaitAll(patience.minusNanos(System.nanoTime() - start));
        notices.forEach(kind -> kind.stop(patience));
        running.node().watch().hideQueue(queue);
    }
}
