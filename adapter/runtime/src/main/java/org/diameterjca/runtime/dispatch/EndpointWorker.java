package org.diameterjca.runtime.dispatch;

import java.lang.reflect.InvocationTargetException;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.diameterjca.api.Answer;
import org.diameterjca.api.Avps;
import org.diameterjca.api.value.ResultCode;
import org.diameterjca.core.peer.config.Timers;
import org.diameterjca.core.pipeline.InboundTransaction;
import org.diameterjca.core.support.Log;
import org.diameterjca.core.support.WorkQueue;
import org.diameterjca.runtime.NodeRuntime;
import org.diameterjca.runtime.client.TransitHandle;
import org.jspecify.annotations.Nullable;

/** One thread's deliveries of requests to a bean. */
final class EndpointWorker implements WorkQueue.Worker<Delivery> {
    private static final Log LOG = new Log("delivery");
    private static final String UNAVAILABLE = "The application is not available";
    private static final int MAX_CAUSES = 32;

    /**
     * Payara fails an application's calls shortly before it tells the adapter of the undeployment. The answer to such a
     * failure waits this long, so that it can be 3004 and the peer fails over.
     */
    private static final Duration UNDEPLOYMENT_NOTICE = Duration.ofMillis(500);

    private final Endpoint endpoint;
    private final NodeRuntime runtime;
    private final DeferredAnswers deferred;
    private final BooleanSupplier stopping;

    EndpointWorker(Endpoint endpoint, NodeRuntime runtime, DeferredAnswers deferred, BooleanSupplier stopping) {
        this.endpoint = endpoint;
        this.runtime = runtime;
        this.deferred = deferred;
        this.stopping = stopping;
    }

    @Override
    public void process(Delivery delivery) {
        delivery.transaction().deliverTo(transaction -> handle(delivery));
    }

    private void handle(Delivery delivery) {
        InboundTransaction transaction = delivery.transaction();
        Duration timeout = runtime.config().get(Timers.REQUEST_TIMEOUT);
        if (delivery.handler().isProxy()) {
            TransitHandle transit = new TransitHandle(runtime, transaction);
            // Its stage waits for a server, which has the whole timeout.
            call(delivery, transit, timeout.multipliedBy(2), transit::answer);
        } else {
            call(delivery, transaction.session(), timeout, answer -> transaction.answer(answer, delivery.handler()));
        }
    }

    private void call(Delivery delivery, @Nullable Object companion, Duration timeout, Consumer<Answer> reply) {
        Endpoint.Outcome outcome = new Endpoint.Outcome();
        HandlerMethod handler = delivery.handler();
        try {
            Object result = endpoint.call(
                    handler.method(),
                    outcome,
                    handler.arguments(delivery.transaction().request(), companion));
            if (result instanceof CompletionStage<?> stage) {
                deferred.add(
                        stage,
                        delivery.transaction().loop(),
                        timeout,
                        (value, failure) -> finish(delivery, value, failure, outcome, reply));
            } else {
                finish(delivery, result, null, outcome, reply);
            }
        } catch (ReflectiveOperationException | Endpoint.HostException | RuntimeException | Error e) {
            if (e instanceof Endpoint.HostException host && host.hadNoInstance()) {
                LOG.warning("The server has no endpoint for " + handler
                        + "; is the bean's concurrency above the size of its pool? " + e.getMessage());
                delivery.transaction().refuse(ResultCode.TOO_BUSY, UNAVAILABLE);
                return;
            }
            if (outcome.reachedBean()) {
                finish(delivery, null, e instanceof InvocationTargetException ? e.getCause() : e, outcome, reply);
            } else {
                // Payara closes an application's beans before it tells the adapter. Another server can take over.
                LOG.warning("The server did not call " + handler, e);
                delivery.transaction().refuse(ResultCode.TOO_BUSY, UNAVAILABLE);
            }
            endpoint.release();
        }
    }

    private void finish(
            Delivery delivery,
            @Nullable Object result,
            @Nullable Throwable failure,
            Endpoint.Outcome outcome,
            Consumer<Answer> reply) {
        if (failure != null && comesFromServer(failure)) {
            delivery.transaction().loop().schedule(UNDEPLOYMENT_NOTICE, () -> {
                if (!stopping.getAsBoolean()) {
                    LOG.warning(delivery.handler() + " failed", failure);
                }
                fail(delivery.transaction(), "The application failed");
            });
        } else if (failure != null) {
            LOG.warning(delivery.handler() + " failed", failure);
            fail(delivery.transaction(), "The application failed");
        } else if (!(result instanceof Answer answer)) {
            LOG.warning(delivery.handler() + " gave no answer");
            fail(delivery.transaction(), "The application gave no answer");
        } else if (outcome.isRolledBack() && !isRefusal(answer)) {
            LOG.warning("The transaction of " + delivery.handler() + " was rolled back, so its answer was not sent");
            fail(delivery.transaction(), "The application's transaction was rolled back");
        } else {
            reply.accept(answer);
        }
    }

    /** Whether the first cause is an exception of Jakarta EE's, and not one of the application's own. */
    private static boolean comesFromServer(Throwable failure) {
        Throwable first = failure;
        for (int depth = 0; first.getCause() != null && depth < MAX_CAUSES; depth++) {
            first = first.getCause();
        }
        return first.getClass().getName().startsWith("jakarta.");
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
