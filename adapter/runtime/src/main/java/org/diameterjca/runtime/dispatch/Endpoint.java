package org.diameterjca.runtime.dispatch;

import java.lang.reflect.Method;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One worker's way into an application's bean. The host provides it, with its transactions and interceptors. */
public interface Endpoint {
    /** A deployed bean. */
    interface Factory {
        Class<?> beanClass();

        /** Called on the worker that will use it. */
        Endpoint newEndpoint();
    }

    /** What a call tells besides its result, also if it throws. */
    final class Outcome {
        private boolean reachedBean;
        private volatile boolean rolledBack;
        private volatile boolean committed;
        private final Predicate<@Nullable Object> acceptsResult;

        public Outcome() {
            this(result -> true);
        }

        Outcome(Predicate<@Nullable Object> acceptsResult) {
            this.acceptsResult = acceptsResult;
        }

        /** A host with a transaction asks this before it commits, and rolls back if the result can't be sent. */
        public boolean mayCommit(@Nullable Object result) {
            return acceptsResult.test(result);
        }

        /** The call had a transaction, which has committed. */
        public void markCommitted() {
            committed = true;
        }

        public boolean isCommitted() {
            return committed;
        }

        public void markReachedBean() {
            reachedBean = true;
        }

        /** The call had a transaction, which has not committed. */
        public void markRolledBack() {
            rolledBack = true;
        }

        public boolean reachedBean() {
            return reachedBean;
        }

        public boolean isRolledBack() {
            return rolledBack;
        }
    }

    /** The host has failed around a call. */
    final class HostException extends Exception {
        private static final long serialVersionUID = 1;

        private final boolean noInstance;

        public HostException(Exception cause, boolean noInstance) {
            super(cause.getMessage(), cause);
            this.noInstance = noInstance;
        }

        /** Whether the host had no instance of the bean to give. */
        public boolean hadNoInstance() {
            return noInstance;
        }
    }

    /** Returns after the transaction has ended. After a failure, {@link #release} it: its state is unknown. */
    @Nullable
    Object call(Method method, Outcome outcome, @Nullable Object... arguments)
            throws ReflectiveOperationException, HostException;

    /** It may be called again afterwards. */
    void release();
}
