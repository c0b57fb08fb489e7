package org.diameterjca.core.support;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Makes bounded caches whose entries each have their own lifetime. They use a loop's clock, and no thread. */
public final class Caches {
    private Caches() {}

    public static <K, V> Cache<K, V> expiring(LongSupplier nanoTime, int maxEntries, Function<V, Duration> lifetime) {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(nanoTime::getAsLong)
                .maximumSize(maxEntries)
                .expireAfter(Expiry.<K, V>writing((key, value) -> lifetime.apply(value)))
                .build();
    }
}
