package org.diameterjca.runtime.dispatch;

import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.delivery.DeliveryQueue;
import org.diameterjca.core.delivery.QueuedRequest;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.pipeline.MutableSession;
import org.diameterjca.core.pipeline.Objection;
import org.diameterjca.core.support.Log;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.client.TransitHandle;
import org.jspecify.annotations.Nullable;

/** One thread's deliveries of requests to a bean. */
final class EndpointWorker implements DeliveryQueue.Worker<HandlerMethod> {
    private static final Log LOG = new Log("delivery");
    private static final String UNAVAILABLE = "The application is not available";
    private static final String FAILED = "The application failed";
    private static final int MAX_CAUSES = 32;

    /**
     * Payara fails an application's calls shortly before it tells the adapter of the undeployment. The answer to such a
     * failure waits this long, so that it can be 3004 and the peer fails over.
     */
    private static final Duration UNDEPLOYMENT_NOTICE = Duration.ofMillis(500);

    private final Endpoint endpoint;
    private final NodeRuntime runtime;
    private final DeliveryQueue<HandlerMethod> queue;
    private final DeferredAnswers deferred;
    private final BooleanSupplier stopping;

    /** The requests of the current batch that have passed the session stage. */
    private final List<InboundTransaction> ready = new ArrayList<>();

    private final Consumer<InboundTransaction> collector = ready::add;

    EndpointWorker(
            Endpoint endpoint,
            NodeRuntime runtime,
            DeliveryQueue<HandlerMethod> queue,
            DeferredAnswers deferred,
            BooleanSupplier stopping) {
        this.endpoint = endpoint;
        this.runtime = runtime;
        this.queue = queue;
        this.deferred = deferred;
        this.stopping = stopping;
    }

    @Override
    public void process(List<QueuedRequest<HandlerMethod>> batch) {
        HandlerMethod handler = batch.get(0).handler();
        try {
            for (int i = 0; i < batch.size(); i++) {
                batch.get(i).transaction().setHandlerTakesSession(handler.takesSession());
                batch.get(i).transaction().deliverTo(collector);
            }
            if (ready.isEmpty()) {
                return;
            }
            if (handler.takesBatches()) {
                callWithBatch(handler, ready);
            } else {
                call(batch.get(0));
            }
        } catch (RuntimeException | Error e) {
            LOG.warning(handler + " failed", e);
            ready.stream()
                    .filter(transaction -> !transaction.isAnswered())
                    .forEach(transaction -> fail(transaction, FAILED));
        } finally {
            ready.clear();
        }
    }

    private void call(QueuedRequest<HandlerMethod> request) {
        InboundTransaction transaction = request.transaction();
        HandlerMethod handler = request.handler();
        TransitHandle transit = handler.isProxy() ? new TransitHandle(runtime, transaction) : null;
        Endpoint.Outcome outcome = new Endpoint.Outcome(
                returned -> returned instanceof CompletionStage || canSend(transaction, transit, returned));
        Object result;
        try {
            result = endpoint.call(
                    handler.method(),
                    outcome,
                    handler.arguments(transaction.request(), transit != null ? transit : transaction.session()));
        } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException | Error e) {
            onThrown(handler, List.of(transaction), outcome, e);
            return;
        }
        if (!(result instanceof CompletionStage<?> stage)) {
            finish(handler, transaction, transit, result, outcome);
            return;
        }
        // A proxy's stage waits for a server, which has the whole timeout and may need the session's next request.
        Duration timeout = runtime.config().get(Timers.REQUEST_TIMEOUT).multipliedBy(transit != null ? 2 : 1);
        Runnable releaseSession = transit != null ? () -> {} : queue.holdSession(request);
        transaction.setMoreFollow(false);
        deferred.add(stage, transaction.loop(), timeout, (value, failure) -> {
            try {
                if (failure == null) {
                    finish(handler, transaction, transit, value, outcome);
                } else {
                    onFailure(handler, transaction, failure);
                }
            } finally {
                releaseSession.run();
            }
        });
    }

    private void callWithBatch(HandlerMethod handler, List<InboundTransaction> batch) {
        Endpoint.Outcome outcome = new Endpoint.Outcome(returned -> returned instanceof List<?> answers
                && answers.size() == batch.size()
                && IntStream.range(0, batch.size()).allMatch(i -> canSend(batch.get(i), null, answers.get(i))));
        Object result;
        try {
            result = endpoint.call(handler.method(), outcome, handler.arguments(batch));
        } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException | Error e) {
            if (batch.size() > 1 && outcome.reachedBean()) {
                LOG.warning(
                        handler + " failed with " + batch.size()
                                + " requests in a batch; each is now delivered again on its own",
                        causeOf(e));
                endpoint.release();
                deliverSingly(handler, batch);
            } else {
                onThrown(handler, batch, outcome, e);
            }
            return;
        }
        if (batch.size() > 1 && outcome.isRolledBack()) {
            deliverSingly(handler, batch);
        } else if (result instanceof List<?> answers && answers.size() == batch.size()) {
            Iterator<?> each = answers.iterator();
            batch.forEach(transaction -> finish(handler, transaction, null, each.next(), outcome));
        } else {
            LOG.warning(handler + " did not return one answer for each of its " + batch.size() + " requests");
            batch.forEach(transaction -> fail(transaction, "The application gave no answer"));
        }
    }

    private static boolean canSend(
            InboundTransaction transaction, @Nullable TransitHandle transit, @Nullable Object result) {
        return result instanceof Answer answer && (transit != null || transaction.objectionTo(answer) == null);
    }

    /** So that one bad request fails alone. */
    private void deliverSingly(HandlerMethod handler, List<InboundTransaction> batch) {
        for (InboundTransaction transaction : batch) {
            transaction.setMoreFollow(false);
            if (transaction.session() instanceof MutableSession session) {
                session.discardChanges();
            }
            if (stopping.getAsBoolean()) {
                fail(transaction, FAILED);
            } else if (queue.isWanted(transaction, transaction.loop().nanoTime())) {
                callWithBatch(handler, List.of(transaction));
            }
        }
    }

    private void onThrown(
            HandlerMethod handler, List<InboundTransaction> batch, Endpoint.Outcome outcome, Throwable thrown) {
        if (thrown instanceof Endpoint.HostException host && host.hadNoInstance()) {
            LOG.warning("The server has no endpoint for " + handler
                    + "; is the bean's concurrency above the size of its pool? " + thrown.getMessage());
        } else if (!outcome.reachedBean()) {
            // Payara closes an application's beans before it tells the adapter. Another server can take over.
            LOG.warning("The server did not call " + handler, thrown);
        }
        if (outcome.isCommitted()) {
            LOG.warning(handler
                    + " threw, but its transaction has committed, as the EJB rules have it for a checked exception");
        }
        for (InboundTransaction transaction : batch) {
            if (outcome.isCommitted() && transaction.session() instanceof MutableSession session) {
                session.onCommitted(null);
            }
            if (outcome.reachedBean()) {
                onFailure(handler, transaction, causeOf(thrown));
            } else {
                transaction.refuse(ResultCode.TOO_BUSY, UNAVAILABLE);
            }
        }
        endpoint.release();
    }

    static Throwable causeOf(Throwable thrown) {
        return thrown instanceof InvocationTargetException && thrown.getCause() != null ? thrown.getCause() : thrown;
    }

    private void onFailure(HandlerMethod handler, InboundTransaction transaction, Throwable failure) {
        if (comesFromServer(failure)) {
            transaction.loop().schedule(UNDEPLOYMENT_NOTICE, () -> {
                if (!stopping.getAsBoolean()) {
                    LOG.warning(handler + " failed", failure);
                }
                fail(transaction, FAILED);
            });
        } else {
            LOG.warning(handler + " failed", failure);
            fail(transaction, FAILED);
        }
    }

    private void finish(
            HandlerMethod handler,
            InboundTransaction transaction,
            @Nullable TransitHandle transit,
            @Nullable Object result,
            Endpoint.Outcome outcome) {
        if (!(result instanceof Answer answer)) {
            LOG.warning(handler + " gave no answer");
            fail(transaction, "The application gave no answer");
        } else if (outcome.isRolledBack() && !isRefusal(answer)) {
            Objection objection = transit != null ? null : transaction.objectionTo(answer);
            if (objection != null) {
                transaction.refuse(objection, handler);
            } else {
                LOG.warning("The transaction of " + handler + " was rolled back, so its answer was not sent");
                fail(transaction, "The application's transaction was rolled back");
            }
        } else if (transit != null) {
            transit.answer(answer);
        } else {
            transaction.answer(answer, handler);
        }
    }

    /** Whether the first cause is an exception of Jakarta EE's, and not one of the application's own. */
    private static boolean comesFromServer(Throwable failure) {
        return firstCauseOf(failure).getClass().getName().startsWith("jakarta.");
    }

    static Throwable firstCauseOf(Throwable failure) {
        Throwable first = failure;
        for (int depth = 0; first.getCause() != null && depth < MAX_CAUSES; depth++) {
            first = first.getCause();
        }
        return first;
    }

    /** A refusal promises nothing, so it holds after a rollback too. */
    private static boolean isRefusal(Answer answer) {
        return !answer.isSuccess()
                && answer.find(Avps.RESULT_CODE)
                        .filter(ResultCode::isInformational)
                        .isEmpty();
    }

    private void fail(InboundTransaction transaction, String text) {
        if (stopping.getAsBoolean()) {
            // Payara rolls back and refuses calls as soon as an undeployment begins. Another server can take over.
            transaction.refuse(ResultCode.TOO_BUSY, HandlerDeployment.STOPPING);
        } else {
            transaction.refuse(
                    runtime.node()
                            .local()
                            .rules()
                            .resultPolicy(transaction.request())
                            .failureResult(),
                    text);
        }
    }

    @Override
    public void close() {
        endpoint.release();
    }
}
