package org.diameterjca.connector;

import jakarta.resource.spi.work.Work;
import jakarta.resource.spi.work.WorkException;
import jakarta.resource.spi.work.WorkManager;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import javax.security.auth.Subject;

/**
 * Hands work to the server without leaving it our class loader. Before JDK 24 a new thread keeps the loaders of all
 * code on the stack that started it, and the server's pool starts threads, which outlive us, within {@code
 * scheduleWork}.
 */
final class WorkScheduler {
    private static final boolean THREADS_KEEP_LOADERS = Runtime.version().feature() < 24;

    private WorkScheduler() {}

    static void schedule(WorkManager manager, Work work) throws WorkException {
        if (THREADS_KEEP_LOADERS) {
            callWithoutOurStack(manager, work);
        } else {
            manager.scheduleWork(work);
        }
    }

    /** Only the frames from the privileged call on count. A lambda would be one of ours; a handle's proxy is not. */
    @SuppressWarnings("removal") // not reached on the JDKs that could lack it
    private static void callWithoutOurStack(WorkManager manager, Work work) throws WorkException {
        try {
            MethodHandle call = MethodHandles.publicLookup()
                    .findVirtual(WorkManager.class, "scheduleWork", MethodType.methodType(void.class, Work.class));
            PrivilegedExceptionAction<?> action = MethodHandleProxies.asInterfaceInstance(
                    PrivilegedExceptionAction.class, MethodHandles.insertArguments(call, 0, manager, work));
            Subject.doAsPrivileged(null, action, null);
        } catch (PrivilegedActionException e) {
            throw e.getCause() instanceof WorkException refusal ? refusal : new WorkException(e.getCause());
        } catch (ReflectiveOperationException e) {
            throw new WorkException(e);
        }
    }
}
