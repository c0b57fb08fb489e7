package org.diameterjca.connector;

import java.lang.reflect.InvocationTargetException;

/**
 * Recovers a bean's exception on Payara. If a bean whose listener interface has no methods throws, Payara's endpoint
 * fails with "Transaction Attribute not found" and drops the cause. It logs an unchecked exception itself, but not a
 * checked one. Until {@code afterDelivery}, the thread's current invocation still holds the exception.
 */
final class PayaraInvocation {
    private PayaraInvocation() {}

    /** The failure of a call to an endpoint, with the bean's own exception as its cause if Payara has hidden that. */
    static InvocationTargetException withBeansException(InvocationTargetException failure) {
        if (!String.valueOf(failure.getCause()).contains("Transaction Attribute not found")) {
            return failure;
        }
        try {
            Class<?> managerType = Class.forName("org.glassfish.api.invocation.InvocationManager");
            Object manager = Class.forName("org.glassfish.internal.api.Globals")
                    .getMethod("get", Class.class)
                    .invoke(null, managerType);
            Object invocation = managerType.getMethod("getCurrentInvocation").invoke(manager);
            return invocation.getClass().getField("exception").get(invocation) instanceof Throwable own
                    ? new InvocationTargetException(own)
                    : failure;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError otherVersion) {
            return failure;
        }
    }
}
