package org.diameterjca.connector;

import jakarta.resource.NotSupportedException;
import jakarta.resource.ResourceException;
import jakarta.resource.spi.BootstrapContext;
import jakarta.resource.spi.UnavailableException;
import jakarta.resource.spi.endpoint.MessageEndpoint;
import jakarta.resource.spi.endpoint.MessageEndpointFactory;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import java.util.function.Supplier;
import org.diameterjca.core.support.Log;
import org.diameterjca.runtime.dispatch.Endpoint;
import org.jspecify.annotations.Nullable;

/** One worker's message endpoint. It keeps the server's endpoint, since making one costs more than a call. */
final class ContainerEndpoint implements Endpoint {
    static final String UNREACHABLE =
            "Handler methods need endpoints that have all public methods of the bean, as for a listener interface "
                    + "with no methods in Jakarta Enterprise Beans. In another container, use diameter-embedded";

    private static final Log LOG = new Log("delivery");

    /** How a delivery's transaction has ended. */
    private static final class Completion implements Synchronization {
        private boolean begun;
        private @Nullable Object key;
        private volatile int status = Status.STATUS_ACTIVE;

        @Override
        public void beforeCompletion() {}

        @Override
        public void afterCompletion(int status) {
            this.status = status;
        }
    }

    private final MessageEndpointFactory endpoints;
    private final BootstrapContext context;
    private final IdentityHashMap<Method, Boolean> transacted = new IdentityHashMap<>(4);
    private final @Nullable Object outerInvocation = PayaraInvocation.current();
    private @Nullable MessageEndpoint endpoint;

    ContainerEndpoint(MessageEndpointFactory endpoints, BootstrapContext context) {
        this.endpoints = endpoints;
        this.context = context;
    }

    static Endpoint.Factory factory(MessageEndpointFactory endpoints, BootstrapContext context) {
        return new Endpoint.Factory() {
            @Override
            public Class<?> beanClass() {
                return endpoints.getEndpointClass();
            }

            @Override
            public Endpoint newEndpoint() {
                return new ContainerEndpoint(endpoints, context);
            }
        };
    }

    @Override
    public @Nullable Object call(Method method, Outcome outcome, @Nullable Object... arguments)
            throws ReflectiveOperationException, HostException {
        try {
            return deliver(method, outcome, arguments);
        } catch (ResourceException e) {
            throw new HostException(e, e instanceof UnavailableException);
        }
    }

    private @Nullable Object deliver(Method method, Outcome outcome, @Nullable Object[] arguments)
            throws ReflectiveOperationException, ResourceException {
        Completion transaction = new Completion();
        if (endpoint == null) {
            // Not at activation: some servers block this call until the deployment is complete.
            endpoint = endpoints.createEndpoint(null);
        }
        if (!method.getDeclaringClass().isInstance(endpoint)) {
            throw new NotSupportedException(
                    "The container's endpoint lacks the method " + method.getName() + ". " + UNREACHABLE);
        }
        endpoint.beforeDelivery(method);
        Object result;
        boolean invalid;
        try {
            if (isTransacted(method)) {
                // A method that marks its transaction for rollback returns normally: only a synchronization sees that.
                transaction.begun = true;
                TransactionSynchronizationRegistry registry = context.getTransactionSynchronizationRegistry();
                registry.registerInterposedSynchronization(transaction);
                transaction.key = registry.getTransactionKey();
            }
            outcome.markReachedBean();
            result = invoke(method, endpoint, arguments);
            invalid = transaction.begun && !outcome.mayCommit(result);
            if (invalid) {
                context.getTransactionSynchronizationRegistry().setRollbackOnly();
            }
        } catch (ReflectiveOperationException | RuntimeException | Error failure) {
            finishFailed(endpoint, transaction, outcome);
            throw failure;
        }
        if (invalid) {
            finishFailed(endpoint, transaction, outcome);
        } else {
            finish(endpoint, transaction, outcome);
        }
        return result;
    }

    /** Open Liberty reports the rollback with an exception, which must not hide why the delivery has failed. */
    private void finishFailed(MessageEndpoint called, Completion transaction, Outcome outcome) {
        try {
            finish(called, transaction, outcome);
        } catch (ResourceException | RuntimeException e) {
            LOG.debug("The server failed to end a delivery that had failed: " + e);
        }
    }

    private static @Nullable Object invoke(Method method, MessageEndpoint endpoint, @Nullable Object[] arguments)
            throws ReflectiveOperationException {
        try {
            return method.invoke(endpoint, arguments);
        } catch (InvocationTargetException e) {
            throw PayaraInvocation.withBeansException(e);
        }
    }

    private void finish(MessageEndpoint called, Completion transaction, Outcome outcome) throws ResourceException {
        try {
            called.afterDelivery();
        } finally {
            if (transaction.status == Status.STATUS_COMMITTED) {
                outcome.markCommitted();
            } else if (transaction.begun) {
                outcome.markRolledBack();
                rollBackWhatIsLeftOpen(transaction);
            }
        }
    }

    /**
     * If an undeployment catches a call inside another bean, Payara leaves a transaction open, with its locks. On the
     * thread, every later delivery would join it and never commit; suspended, it would keep the application in memory.
     */
    private void rollBackWhatIsLeftOpen(Completion transaction) {
        rollBack(() -> context.getTransactionSynchronizationRegistry().getTransactionKey());
        if (transaction.status == Status.STATUS_ACTIVE) {
            rollBack(() -> transaction.key);
        }
    }

    /** In Payara, the key is the transaction. */
    private static void rollBack(Supplier<@Nullable Object> key) {
        try {
            if (key.get() instanceof Transaction open) {
                open.rollback();
                LOG.warning("The server left a delivery's transaction open, so the adapter rolled it back");
            }
        } catch (SystemException | RuntimeException e) {
            LOG.warning("The server left a delivery's transaction open, and it could not be rolled back", e);
        }
    }

    private boolean isTransacted(Method method) throws NoSuchMethodException {
        Boolean known = transacted.get(method);
        if (known == null) {
            known = endpoints.isDeliveryTransacted(method);
            transacted.put(method, known);
        }
        return known;
    }

    @Override
    public void release() {
        MessageEndpoint old = endpoint;
        endpoint = null;
        if (old != null) {
            PayaraInvocation.unwindTo(outerInvocation);
            old.release();
        }
    }
}
