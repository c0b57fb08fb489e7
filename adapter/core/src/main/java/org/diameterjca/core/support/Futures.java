package org.diameterjca.core.support;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import org.diameterjca.api.DiameterException;
import org.diameterjca.api.RequestInterruptedException;
import org.jspecify.annotations.Nullable;

/** The outcomes of the stack's futures. */
public final class Futures {
    private Futures() {}

    /** What really failed, without the wrapper of a dependent stage. */
    public static @Nullable Throwable cause(@Nullable Throwable failure) {
        return failure instanceof CompletionException ? failure.getCause() : failure;
    }

    /** Waits, and throws a failure as it is. */
    public static <T> T await(CompletableFuture<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new RequestInterruptedException(e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof DiameterException failure) {
                failure.fillInStackTrace(); // the caller's, not the event loop's
                throw failure;
            }
            throw new IllegalStateException(e.getCause());
        }
    }
}
