package org.diameterjca.jcache;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * The asynchronous writes that Hazelcast's {@code ICache} adds to JCache. With them a caller can wait a limited time
 * without handing its call to another thread. They are found by reflection, because the grid belongs to the server.
 */
record AsyncCache(Object cache, Method putIfAbsent, Method replace, Method remove) {
    /** Null for another provider's cache. */
    static @Nullable AsyncCache of(Object cache) {
        try {
            Class<?> type = Class.forName(
                    "com.hazelcast.cache.ICache", false, cache.getClass().getClassLoader());
            return type.isInstance(cache)
                    ? new AsyncCache(
                            cache,
                            type.getMethod("putIfAbsentAsync", Object.class, Object.class),
                            type.getMethod("replaceAsync", Object.class, Object.class, Object.class),
                            type.getMethod("removeAsync", Object.class, Object.class))
                    : null;
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** Compare-and-set, with null for no entry. At most one of the two values is null. */
    Future<Boolean> compareAndSet(String key, @Nullable String expected, @Nullable String next) {
        try {
            Object stage = expected == null
                    ? putIfAbsent.invoke(cache, key, next)
                    : next == null ? remove.invoke(cache, key, expected) : replace.invoke(cache, key, expected, next);
            @SuppressWarnings("unchecked") // as ICache declares them
            CompletionStage<Boolean> result = (CompletionStage<Boolean>) stage;
            return result.toCompletableFuture();
        } catch (InvocationTargetException e) {
            return CompletableFuture.failedFuture(e.getTargetException());
        } catch (IllegalAccessException e) {
            return CompletableFuture.failedFuture(e);
        }
    }
}
