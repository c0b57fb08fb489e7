package org.diameterjca.connector;

import java.lang.reflect.InvocationTargetException;
import org.diameterjca.core.support.Log;
import org.jspecify.annotations.Nullable;

/** Works around two faults in Payara's record of the calls on a thread. On other servers it does nothing. */
final class PayaraInvocation {
    private static final Log LOG = new Log("delivery");

    private static final String INVOCATION_MANAGER = "org.glassfish.api.invocation.InvocationManager";

    private PayaraInvocation() {}

    /**
     * The failure of a call to an endpoint, with the bean's own exception as its cause. If a bean whose listener
     * interface has no methods throws, Payara's endpoint fails with "Transaction Attribute not found" and drops the
     * cause. It logs an unchecked exception itself, but not a checked one. Until {@code afterDelivery}, the thread's
     * current invocation still holds the exception.
     */
    static InvocationTargetException withBeansException(InvocationTargetException failure) {
        if (!String.valueOf(failure.getCause()).contains("Transaction Attribute not found")) {
            return failure;
        }
        try {
            Object invocation = current();
            return invocation != null
                            && invocation.getClass().getField("exception").get(invocation) instanceof Throwable own
                    ? new InvocationTargetException(own)
                    : failure;
        } catch (ReflectiveOperationException otherVersion) {
            return failure;
        }
    }

    /** The innermost call on this thread. Null if there is none, or if this is another server. */
    static @Nullable Object current() {
        try {
            return Class.forName(INVOCATION_MANAGER)
                    .getMethod("getCurrentInvocation")
                    .invoke(manager());
        } catch (ReflectiveOperationException | RuntimeException | LinkageError otherServer) {
            return null;
        }
    }

    /**
     * Ends the calls that have begun on this thread since {@code outer} was current. If an undeployment catches a
     * delivery inside another bean, Payara leaves the delivery's invocation on the thread. The thread returns to the
     * server's pool, where it would keep the application and the adapter in memory.
     */
    static void unwindTo(@Nullable Object outer) {
        try {
            for (Object left = current(); left != null && !left.equals(outer); left = current()) {
                Class.forName(INVOCATION_MANAGER)
                        .getMethod("postInvoke", Class.forName("org.glassfish.api.invocation.ComponentInvocation"))
                        .invoke(manager(), left);
            }
        } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
            LOG.debug("The server left an invocation on a worker thread, and it could not be ended: " + e);
        }
    }

    private static Object manager() throws ReflectiveOperationException {
        return Class.forName("org.glassfish.internal.api.Globals")
                .getMethod("get", Class.class)
                .invoke(null, Class.forName(INVOCATION_MANAGER));
    }
}
